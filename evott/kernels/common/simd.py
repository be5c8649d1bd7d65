"""512-bit vectors as numba values: 32 prices of 16 bits, or eight words.

LLVM splits them to suit the processor, so results are the same on all. `+ - * & | ^ ~` work
lane by lane and wrap around.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike, NDArray

from evott.kernels.common.compiling import intrinsic
from evott.kernels.common.instruction_sets import Native
from evott.kernels.common.raw import Raw, address, tagged

VECTOR_BYTES = 64
PRICE_LANES = 32
SET_WORDS = 8
LOOKUP_ENTRIES = 2 * PRICE_LANES
SHORT_LOOKUP_ENTRIES = 48

_I32, _I64 = ir.IntType(32), ir.IntType(64)


class Vector(types.Type):
    def __init__(self, width: int, lanes: int | None = None) -> None:
        self.llvm = ir.VectorType(ir.IntType(width), lanes or 8 * VECTOR_BYTES // width)
        super().__init__(f"vector{self.llvm.count}x{width}")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, vector.llvm)


def aligned_zeros(shape: int | tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that start on a cache line; a vector that straddles two takes twice as long."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + VECTOR_BYTES, np.uint8)
    start = -raw.ctypes.data % VECTOR_BYTES
    return raw[start : start + size].view(dtype).reshape(shape)


def _define(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def _type(context: Any) -> Any:
        return lambda left, right: left if isinstance(left, Vector) and left == right else None

    @lower_builtin(operation, Vector, Vector)
    def _lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return getattr(builder, instruction)(*args)


for _name in ("add", "sub", "mul", "and_", "or_", "xor"):
    _define(getattr(operator, _name), _name)
    _define(getattr(operator, f"i{_name.rstrip('_')}"), _name)


@type_callable(operator.invert)
def _type_invert(context: Any) -> Any:
    return lambda vector: vector if isinstance(vector, Vector) else None


@lower_builtin(operator.invert, Vector)
def _lower_invert(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.not_(args[0])


def read_vector(
    context: Any, builder: Any, vector: Vector, array: Raw, value: Any, index: Any
) -> Any:
    first = address(context, builder, array, value, index)
    pointer = builder.bitcast(first, vector.llvm.as_pointer())
    return tagged(builder, array, builder.load(pointer, align=1))


def _broadcast(builder: Any, value: Any, vector: Vector) -> Any:
    blank = vector.llvm(None)
    first = builder.insert_element(blank, builder.trunc(value, vector.llvm.element), _I32(0))
    return builder.shuffle_vector(first, blank, ir.VectorType(_I32, vector.llvm.count)(None))


def _as_bits(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, ir.IntType(flags.type.count)), _I64)


@intrinsic
def load(typer: Any, array: Any, index: Any) -> Any:
    """The vector that starts at `array[index]`."""
    vector = Vector(array.dtype.bitwidth)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return read_vector(context, builder, vector, array, *args)

    return vector(array, types.int64), generate


@intrinsic
def store(typer: Any, array: Any, index: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        pointer = address(context, builder, array, *args[:2])
        pointer = builder.bitcast(pointer, vector.llvm.as_pointer())
        tagged(builder, array, builder.store(args[2], pointer, align=1))

    return types.void(array, types.int64, vector), generate


@intrinsic
def splat(typer: Any, value: Any) -> Any:
    """The value in all 32 lanes."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _broadcast(builder, args[0], signature.return_type)

    return Vector(16)(types.int64), generate


@intrinsic
def spread(typer: Any, vector: Any, lane: Any) -> Any:
    """One lane's value in all lanes."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _broadcast(builder, builder.extract_element(*args), vector)

    return vector(vector, types.int64), generate


@intrinsic
def lanes_at_most(typer: Any, prices: Any, bounds: Any) -> Any:
    """A bit for each lane whose signed value is within its bound."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _as_bits(builder, builder.icmp_signed("<=", *args))

    return types.int64(prices, bounds), generate


@intrinsic
def lanes_set(typer: Any, vector: Any) -> Any:
    """A bit for each lane that is not zero."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _as_bits(builder, builder.icmp_signed("!=", args[0], vector.llvm(None)))

    return types.int64(vector), generate


@intrinsic
def where(typer: Any, condition: Any, if_set: Any, if_zero: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(builder.icmp_signed("!=", args[0], condition.llvm(None)), *args[1:])

    return if_set(condition, if_set, if_zero), generate


def _gathered(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    found = signature.return_type.llvm(None)
    for lane in map(_I32, range(PRICE_LANES)):
        index = builder.zext(builder.extract_element(args[1], lane), _I64)
        value = builder.load(address(context, builder, signature.args[0], args[0], index))
        found = builder.insert_element(found, value, lane)
    return found


@intrinsic
def gather(typer: Any, array: Any, indices: Any) -> Any:
    """`array[indices]`, a lane at a time."""
    return indices(array, indices), _gathered


def _looking_up(entries: int) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if not Native.has_look_up:
            return _gathered(context, builder, signature, args)
        table = (context, builder, signature.return_type, signature.args[0], args[0])
        low, high = (read_vector(*table, _I64(start)) for start in (0, PRICE_LANES))
        return Native(builder).look_up(low, high, args[1], entries)

    return generate


@intrinsic
def look_up(typer: Any, array: Any, indices: Any) -> Any:
    """`gather` by shuffles, for indices under 64. The array has that many entries at least."""
    return indices(array, indices), _looking_up(LOOKUP_ENTRIES)


@intrinsic
def look_up_short(typer: Any, array: Any, indices: Any) -> Any:
    """`look_up` for indices under 48, which spares narrower processors a quarter of the work."""
    return indices(array, indices), _looking_up(SHORT_LOOKUP_ENTRIES)


@intrinsic
def lowest_bit(typer: Any, word: Any) -> Any:
    """The position of the lowest set bit, or 64."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], cgutils.false_bit)

    return types.int64(types.int64), generate


@intrinsic
def load_eight(typer: Any, array: Any, index: Any) -> Any:
    """Eight signed numbers of any width, from `array[index]` on, as 64-bit lanes."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        stored = tagged(
            builder, array, builder.load(_eight(context, builder, array, *args), align=1)
        )
        return builder.sext(stored, Vector(64).llvm)

    return Vector(64)(array, types.int64), generate


@intrinsic
def add_eight(typer: Any, array: Any, index: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        pointer = _eight(context, builder, array, *args[:2])
        stored = tagged(builder, array, builder.load(pointer, align=1))
        summed = builder.add(stored, builder.trunc(args[2], stored.type))
        tagged(builder, array, builder.store(summed, pointer, align=1))

    return types.void(array, types.int64, vector), generate


@intrinsic
def eight_of(typer: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _broadcast(builder, args[0], signature.return_type)

    return Vector(64)(types.int64), generate


def _eight(context: Any, builder: Any, array: Raw, value: Any, index: Any) -> Any:
    lanes = ir.VectorType(ir.IntType(array.dtype.bitwidth), SET_WORDS)
    return builder.bitcast(address(context, builder, array, value, index), lanes.as_pointer())
