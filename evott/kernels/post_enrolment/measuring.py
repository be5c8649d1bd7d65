"""Putting a timetable on the board, and counting what it breaks without regard to prices."""

from evott.kernels.common.compiling import kernel
from evott.kernels.common.raw import raw
from evott.kernels.post_enrolment.board import APART, NO_ROOM, Array, Board
from evott.kernels.post_enrolment.rooms import is_surplus, rematch
from evott.kernels.post_enrolment.slots import clear, enter, is_broken
from evott.kernels.post_enrolment.students import (
    costs_shared_by,
    gather_students,
    plain_counts,
    single_events,
    tally_day,
)


@kernel
def lay_out(board: Board, slots: Array) -> None:
    """Events in no open slot go to the bin."""
    board = raw(board)
    clear(board)
    for event in range(board.n_events):
        slot = slots[event]
        enter(board, event, slot if slot >= 0 and board.is_open[event, slot] else board.n_slots)
    for slot in range(board.n_slots):
        gather_students(board, slot)
        rematch(board, slot)
    for day in range(board.day_cost.shape[0]):
        tally_day(board, day)


@kernel
def measure(board: Board) -> tuple[int, int, int, int, int, int, int, int]:
    """Distance, unplaced events, clashing pairs and broken precedences, roomless events, pairs
    that should lie on different days, and the counts of runs, single events, last periods.
    """
    board = raw(board)
    distance = conflicts = roomless = repeats = 0
    for event in range(board.n_events):
        slot = board.slot[event]
        if slot == board.n_slots:
            distance += board.size[event]
            continue
        roomless += board.room[event] == NO_ROOM
        for index in range(board.n_members[slot]):
            conflicts += board.clash_price[event, board.members[slot, index]] > 0
        for link in range(board.link_start[event], board.link_start[event + 1]):
            if is_broken(board, link, slot):
                repeats += board.link_kind[link] == APART
                conflicts += board.link_kind[link] != APART
    single, (both, late) = single_events(board), plain_counts(board)
    unplaced = board.n_members[board.n_slots]
    return distance, unplaced, conflicts // 2, roomless, repeats // 2, both - single, single, late


@kernel
def measure_events(board: Board, hard: Array, soft: Array) -> None:
    """Add to each event's entries the broken rules and the soft costs that it takes part in."""
    board = raw(board)
    for event in range(board.n_events):
        slot = board.slot[event]
        if slot == board.n_slots:
            hard[event] += 1
            continue
        soft[event] += costs_shared_by(board, event)
        hard[event] += is_surplus(board, slot, event)
        for index in range(board.n_members[slot]):
            hard[event] += board.clash_price[event, board.members[slot, index]] > 0
        for link in range(board.link_start[event], board.link_start[event + 1]):
            hard[event] += board.link_kind[link] != APART and is_broken(board, link, slot)
