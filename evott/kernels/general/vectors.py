"""Pricing sixteen of a meeting's times at once, against all its rivals."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from evott.kernels.common.compiling import intrinsic
from evott.kernels.common.raw import address
from evott.kernels.general.board import LANES

_I32, _I64 = ir.IntType(32), ir.IntType(64)
_VECTOR = ir.VectorType(_I32, LANES)


@intrinsic
def add_up_conflicts(typer: Any, lanes: Any, row: Any, rivals: Any, n: Any, sums: Any) -> Any:
    """`sums` gets, for each lane of the four rows from `row` on, the prices of those of the first
    `n` rivals that it overlaps."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def vector_at(place: int, *indices: Any) -> Any:
            first = address(context, builder, signature.args[place], args[place], *indices)
            return builder.bitcast(first, _VECTOR.as_pointer())

        def spread(rival: Any, column: int) -> Any:
            number = builder.load(address(context, builder, rivals, args[2], rival, _I64(column)))
            first = builder.insert_element(_VECTOR(ir.Undefined), number, _I32(0))
            return builder.shuffle_vector(first, _VECTOR(ir.Undefined), _VECTOR(None))

        rows = (builder.add(args[1], _I64(offset)) for offset in range(4))
        starts, ends, days, weeks = (builder.load(vector_at(0, r, _I64(0)), align=4) for r in rows)
        zero = _VECTOR(None)
        total = cgutils.alloca_once_value(builder, zero)
        with cgutils.for_range(builder, args[3]) as loop:
            start, end, their_days, their_weeks, price = (spread(loop.index, c) for c in range(5))
            overlap = builder.icmp_signed("<", starts, end)
            for also in (
                builder.icmp_signed("<", start, ends),
                builder.icmp_signed("!=", builder.and_(days, their_days), zero),
                builder.icmp_signed("!=", builder.and_(weeks, their_weeks), zero),
            ):
                overlap = builder.and_(overlap, also)
            added = builder.select(overlap, price, zero)
            builder.store(builder.add(builder.load(total), added), total)
        builder.store(builder.load(total), vector_at(4, _I64(0)), align=4)
        return context.get_dummy_value()

    return types.none(lanes, types.int64, rivals, types.int64, sums), generate
