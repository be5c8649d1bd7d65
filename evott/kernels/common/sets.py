"""Long sets, such as the students of an event, taken `SET_STEP` words at a time.

The step suits the processor. What is counted over a whole set does not depend on it.
"""

from typing import Any

from numba import types
from numba.core import cgutils

from evott.kernels.common.compiling import intrinsic
from evott.kernels.common.instruction_sets import Native, call
from evott.kernels.common.raw import Raw, address, tagged
from evott.kernels.common.simd import Vector, read_vector

SET_STEP = Native.set_words

_SET = Vector(64, SET_STEP)


@intrinsic
def empty_set(typer: Any) -> Any:
    return _SET(), lambda context, builder, signature, args: _SET.llvm(None)


@intrinsic
def load_set(typer: Any, array: Any, word: Any) -> Any:
    """The part of a set that starts at `array[word]`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return read_vector(context, builder, _SET, array, *args)

    return _SET(array, types.int64), generate


def _place(context: Any, builder: Any, table: Raw, value: Any, row: Any, word: Any) -> Any:
    address(context, builder, table, value, row, word)  # only for its check of the bounds
    array = context.make_helper(builder, table, value)
    earlier_words = builder.mul(word, builder.extract_value(array.shape, 0))
    parts = builder.gep(array.data, [earlier_words], inbounds=True)
    return builder.gep(builder.bitcast(parts, _SET.llvm.as_pointer()), [row], inbounds=True)


@intrinsic
def load_row(typer: Any, table: Any, row: Any, word: Any) -> Any:
    """A part of a set that `store_row` wrote."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return tagged(builder, table, builder.load(_place(context, builder, table, *args), align=1))

    return _SET(table, types.int64, types.int64), generate


@intrinsic
def store_row(typer: Any, table: Any, row: Any, word: Any, members: Any) -> Any:
    """Write to a table of sets, which only `load_row` can read.

    The same part of all rows lies together, so a neighbouring row needs no address of its own.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        pointer = _place(context, builder, table, *args[:3])
        tagged(builder, table, builder.store(args[3], pointer, align=1))

    return types.void(table, types.int64, types.int64, _SET), generate


@intrinsic
def any_set(typer: Any, members: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return Native(builder).any_set(*args)

    return types.boolean(_SET), generate


@intrinsic
def count_bits(typer: Any, members: Any) -> Any:
    """Each word's count of members, to be added up by `total`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return Native(builder).count_bits(args)

    return _SET(_SET), generate


@intrinsic
def count_all(typer: Any, sets: Any) -> Any:
    """The sum of `count_bits` over a tuple of a few sets, which is quicker taken at once."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return Native(builder).count_bits(cgutils.unpack_tuple(builder, args[0]))

    return _SET(sets), generate


@intrinsic
def total(typer: Any, counts: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return call(builder, f"llvm.vector.reduce.add.v{SET_STEP}i64", _SET.llvm.element, *args)

    return types.int64(_SET), generate
