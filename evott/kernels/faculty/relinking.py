"""Taking over, chain by chain, those parts of another timetable that lower the priced cost."""

from evott.kernels.common.compiling import inline, kernel
from evott.kernels.costs.packing import Array
from evott.kernels.faculty.board import MOVERS, NOWHERE, UNLIMITED, Board
from evott.kernels.faculty.clashes import rival_of
from evott.kernels.faculty.moves import Estimate, Prices, add_mover, attempt, begin_move

LONGEST_CHAIN = 24


@inline
def _add_if_it_differs(board: Board, block: int, target: Array) -> bool:
    first, end = board.block_start[block], board.block_start[block + 1]
    differs = False
    for index in range(first, end):
        event = board.block_events[index]
        if min(board.slot[event], target[event]) == NOWHERE:
            return False
        differs |= board.slot[event] != target[event]
    for index in range(first, end if differs else first):
        event = board.block_events[index]
        add_mover(board, event, target[event], board.room[event])
    return differs


@kernel
def relink(board: Board, prices: Prices, target: Array, starts: Array) -> None:
    """Move each block of `starts` to the target's cells, then whatever is in its way, and so on."""
    for start in starts:
        begin_move(board)
        is_open, done = _add_if_it_differs(board, start, target), 0
        while is_open and done < board.ledger[MOVERS] <= LONGEST_CHAIN:
            event = board.movers[done]
            rival = rival_of(board, event, target[event])
            if rival < 0 or not _add_if_it_differs(board, board.block[rival], target):
                done += 1
        if is_open and done == board.ledger[MOVERS]:
            attempt(board, prices, -1, Estimate(-UNLIMITED, -UNLIMITED))
