"""Setting the board up for a timetable, and reading a timetable off it."""

from evott.kernels.common.compiling import inline, kernel, step
from evott.kernels.costs.packing import Array
from evott.kernels.faculty.board import NO_ROOM, NOWHERE, WORK, Board
from evott.kernels.faculty.clashes import post
from evott.kernels.faculty.courses import charge_course
from evott.kernels.faculty.days import count_all_days, tally
from evott.kernels.faculty.rooms import is_free, lift, put_by_matching, put_party
from evott.kernels.faculty.sections import attend


@step
def write_state(board: Board, state: Array) -> None:
    """The cells, the rooms and the sections, one after another."""
    events = board.n_events
    for event in range(events):
        state[event], state[events + event] = board.slot[event], board.room[event]
    for choice in range(board.section.shape[0]):
        state[2 * events + choice] = board.section[choice]
    board.ledger[WORK] += events + board.section.shape[0] >> 1


@step
def put_block(board: Board, block: int) -> bool:
    """Put those of its events that are not yet in their new cells there, or else none of it."""
    first, end = board.block_start[block], board.block_start[block + 1]
    for index in range(first, end):
        event = board.block_events[index]
        if board.slot[event] == NOWHERE and not put_by_matching(board, event):
            for other in range(first, end):
                lift(board, board.block_events[other])
            return False
    return True


@inline
def _house(board: Board) -> None:
    for event in range(board.n_events):
        waits = board.new_slot[event] != board.slot[event] and board.new_room[event] != NO_ROOM
        if waits and is_free(board, event, board.new_room[event]):
            put_party(board, event, board.new_room[event])
    for index in range(board.largest_first.shape[0]):
        block = board.largest_first[index]
        if board.new_slot[board.block_events[board.block_start[block]]] != NOWHERE:
            put_block(board, block)


@kernel
def lay_out(board: Board) -> None:
    """Fill a cleared board from `new_slot`, `new_room` and `section`.

    Each block must be at one of its options, or nowhere. An event whose room is taken or does not
    suit it gets another, and where there is none its block stays unplaced.
    """
    for choice in range(board.section.shape[0]):
        attend(board, choice, 1, False)
    _house(board)
    for event in range(board.n_events):
        cell = board.slot[event]
        if cell != NOWHERE:
            post(board, event, cell, 1)
            tally(board, event, cell, 1, board.member_start[event], board.member_end[event])
    for course in range(board.counts.shape[0]):
        charge_course(board, course)
    count_all_days(board)
