"""The costs' own definitions as steps of the kernels, each under its number."""

from collections.abc import Callable, Iterable
from types import FunctionType
from typing import Any

from llvmlite import ir
from numba import types

from evott.kernels.common.bits import bit_count, highest_bit
from evott.kernels.common.compiling import inline, intrinsic
from evott.kernels.costs.packing import AnyBoard
from evott.model.rules.course_costs import COURSE_COSTS
from evott.model.rules.day_costs import DAY_COSTS, Day
from evott.model.rules.definition import helpers_of
from evott.model.rules.periods import last_of, size_of

# The numbers of a user's cost. Its limit is its place in `user_costs`, which has its count for each
# set of busy periods, or else the address of its compiled function and the day.
TABULATED, COMPILED = -1, -2
_INSTRUCTIONS = {size_of: bit_count, last_of: highest_bit}

Function = Callable[..., Any]


def with_helpers(function: Any, compile_one: Callable[[Function], Function]) -> Function:
    """Compile a plain function, and the plain functions that it calls."""
    if function in _INSTRUCTIONS:
        return _INSTRUCTIONS[function]
    helpers = {name: with_helpers(one, compile_one) for name, one in helpers_of(function).items()}
    scope = {**function.__globals__, **helpers}
    parts = function.__name__, function.__defaults__, function.__closure__
    return compile_one(FunctionType(function.__code__, scope, *parts))


def as_step(function: Function) -> Function:
    return with_helpers(function, inline)


def by_number(steps: Iterable[Function], number: int = 0) -> Function:
    """A step that calls the one of a given number, with a tuple of its arguments."""
    counts, *others = steps
    if not others:
        return inline(lambda cost, arguments: int(counts(*arguments)))
    later = by_number(others, number + 1)
    return inline(
        lambda cost, arguments: (
            int(counts(*arguments)) if cost == number else later(cost, arguments)
        )
    )


_count_built_in = by_number(as_step(cost.counts) for cost in DAY_COSTS.values())
count_course = by_number(as_step(cost.counts) for cost in COURSE_COSTS.values())


@intrinsic
def _call(typer: Any, address: Any, busy: Any, day: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        word = args[0].type
        pointer = builder.inttoptr(args[0], ir.FunctionType(word, [word, word]).as_pointer())
        return builder.call(pointer, args[1:])

    return types.int64(types.int64, types.int64, types.int64), generate


@inline
def count_day(board: AnyBoard, cost: int, limit: int, day: Day) -> int:
    """A compiled cost that fails counts nothing, and `user_fault` gets its place and the day."""
    if cost >= 0:
        return _count_built_in(cost, (day, limit))
    if cost == TABULATED:
        return board.user_costs[limit + day.busy]
    count = _call(board.user_costs[limit], day.busy, board.user_costs[limit + 1])
    if count < 0:
        board.user_fault[0], board.user_fault[1] = limit, day.busy
    return max(count, 0)
