"""The kinds of relation as steps of the kernels, each under its number."""

from collections.abc import Callable
from typing import Any

from evott.kernels.common.compiling import inline
from evott.kernels.costs.definitions import as_step, by_number
from evott.kernels.general.board import BREAK_END, DAYS, END, ROOM, START, WEEKS, Board
from evott.model.rules.relations import RELATIONS, Over, Placed, is_earlier_in_week, start_together
from evott.model.rules.relations import are_within as _are_within

Function = Callable[..., Any]


def _functions(*overs: Over) -> list[Function]:
    return [kind.function for kind in RELATIONS.values() if kind.over in overs]


OF_PAIRS = [*_functions(Over.PAIRS, Over.NEIGHBOURS), is_earlier_in_week, start_together]
OF_DAYS, OF_DATES = _functions(Over.DAYS), _functions(Over.DATES)
DAY_SET = -1  # a course's sets of days; its two limits are a stretch of `day_sets`

_PAIR_STEPS = list(map(as_step, OF_PAIRS))
holds = by_number(_PAIR_STEPS)
excess_of_days, excess_on_date = by_number(map(as_step, OF_DAYS)), by_number(map(as_step, OF_DATES))
are_within = as_step(_are_within)


@inline
def placed(board: Board, event: int) -> Placed:
    at = board.at[event]
    return Placed(at[DAYS], at[START], at[END], at[WEEKS], at[ROOM], at[BREAK_END])


@inline
def placed_at(board: Board, option: int, room: int) -> Placed:
    time = board.times[board.option_time[option]]
    return Placed(time[DAYS], time[START], time[END], time[WEEKS], room, time[BREAK_END])


@inline
def travel(board: Board, a: Placed, b: Placed) -> int:
    return board.travel[a.room + 1, b.room + 1]


@inline
def breaks(board: Board, kind: int, limit: int, ours: Placed, theirs: Placed) -> bool:
    """The kind is as `edges` has it."""
    a, b = (theirs, ours) if kind & 1 else (ours, theirs)
    return not holds(kind >> 1, (a, b, limit, travel(board, a, b)))


def _pricing(kept: Function) -> Function:
    """A loop of its own for each kind, so that none asks for the kind at each option."""

    @inline
    def add(
        board: Board, event: int, theirs: Placed, is_second: int, limit: int, price: int
    ) -> int:
        first = board.option_start[event]
        for option in range(first, board.option_start[event + 1]):
            ours = placed_at(board, option, theirs.room)
            a, b = (theirs, ours) if is_second else (ours, theirs)
            board.costs[option - first] += price * (not kept(a, b, limit, 0))
        return 0

    return add


price_options = by_number(map(_pricing, _PAIR_STEPS))
