"""Arrays as bare pointers, for the inner loops.

numba lets an index be negative and assumes that any store may change any array. Both cost
instructions at every access. A raw array allows neither, and hands out every number as int64,
so that no expression slides into floats. `NUMBA_BOUNDSCHECK=1` checks each index.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils, config
from numba.extending import (
    lower_builtin,
    make_attribute_wrapper,
    models,
    register_model,
    type_callable,
)

from evott.kernels.common.compiling import intrinsic


class Raw(types.Type):
    """A C-ordered array of one or two dimensions, which overlaps none with another `field`."""

    def __init__(self, dtype: Any, ndim: int, field: str) -> None:
        self.dtype, self.ndim, self.field = dtype, ndim, field
        super().__init__(f"raw({dtype}, {ndim}, {field})")

    def indexed(self, index: Any) -> Any:
        if self.ndim == 2 and isinstance(index, types.Integer):
            return Raw(self.dtype, 1, self.field)
        return types.boolean if self.dtype == types.boolean else types.int64


@register_model(Raw)
class _RawModel(models.StructModel):
    def __init__(self, manager: Any, array: Raw) -> None:
        shape = types.UniTuple(types.int64, array.ndim)
        super().__init__(manager, array, [("data", types.CPointer(array.dtype)), ("shape", shape)])


make_attribute_wrapper(Raw, "shape", "shape")


def make_raw(context: Any, builder: Any, array_type: Raw, data: Any, shape: Any) -> Any:
    array = context.make_helper(builder, array_type)
    array.data, array.shape = data, shape
    return array._getvalue()


@intrinsic
def raw(typer: Any, fields: Any) -> Any:
    """The named tuple, with each of its arrays made raw."""
    kinds = [
        Raw(kind.dtype, kind.ndim, name) if isinstance(kind, types.Array) else kind
        for name, kind in zip(fields.fields, fields.types, strict=True)
    ]

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        values = cgutils.unpack_tuple(builder, args[0])
        for index, kind in enumerate(kinds):
            if isinstance(kind, Raw):
                array = context.make_array(fields[index])(context, builder, values[index])
                values[index] = make_raw(context, builder, kind, array.data, array.shape)
        return context.make_tuple(builder, signature.return_type, values)

    return types.NamedTuple(kinds, fields.instance_class)(fields), generate


def address(context: Any, builder: Any, array_type: Raw, value: Any, *indices: Any) -> Any:
    array = context.make_helper(builder, array_type, value)
    shape = cgutils.unpack_tuple(builder, array.shape)
    if config.BOUNDSCHECK:
        for index, length in zip(indices, shape, strict=False):
            # Marked as unlikely, these checks would keep LLVM unswitching loops for minutes.
            with builder.if_then(builder.icmp_unsigned(">=", index, length)):
                context.call_conv.return_user_exc(builder, IndexError, (array_type.field,))
    offsets = [builder.mul(indices[0], shape[1]), *indices[1:]] if len(shape) == 2 else indices
    pointer = array.data
    for offset in offsets:
        pointer = builder.gep(pointer, [offset], inbounds=True)
    return pointer


def tagged(builder: Any, array_type: Raw, access: Any) -> Any:
    """Tell LLVM which field a load or store touches."""
    note, zero = builder.module.add_metadata, ir.IntType(64)(0)
    field = note([array_type.field, note(["evott"]), zero])
    access.set_metadata("tbaa", note([field, field, zero]))
    return access


def _element(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array_type, index_type = signature.args[:2]
    indices = [(args[1], index_type)]
    if isinstance(index_type, types.Tuple | types.UniTuple):
        indices = list(zip(cgutils.unpack_tuple(builder, args[1]), index_type.types, strict=True))
    whole = [context.cast(builder, index, kind, types.int64) for index, kind in indices]
    return address(context, builder, array_type, args[0], *whole)


@type_callable(operator.getitem)
def _type_get(context: Any) -> Any:
    return lambda array, index: array.indexed(index) if isinstance(array, Raw) else None


@type_callable(operator.setitem)
def _type_set(context: Any) -> Any:
    return lambda array, index, value: types.none if isinstance(array, Raw) else None


@lower_builtin(operator.getitem, Raw, types.Any)
def _get(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array_type, result = signature.args[0], signature.return_type
    pointer = _element(context, builder, signature, args)
    if isinstance(result, Raw):
        width = builder.extract_value(context.make_helper(builder, array_type, args[0]).shape, 1)
        return make_raw(context, builder, result, pointer, cgutils.pack_array(builder, [width]))
    stored = tagged(builder, array_type, builder.load(pointer))
    value = context.data_model_manager[array_type.dtype].from_data(builder, stored)
    return context.cast(builder, value, array_type.dtype, result)


@lower_builtin(operator.setitem, Raw, types.Any, types.Any)
def _set(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array_type = signature.args[0]
    value = context.cast(builder, args[2], signature.args[2], array_type.dtype)
    stored = context.data_model_manager[array_type.dtype].as_data(builder, value)
    tagged(builder, array_type, builder.store(stored, _element(context, builder, signature, args)))
    return context.get_dummy_value()
