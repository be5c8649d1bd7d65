"""Making a move, whichever way it was proposed, and taking it back if it costs too much.

A move is a list of movers, each with a new cell and the room that it wishes for. It holds whole
parties, and whole blocks where a cell changes. It is made in three stages, the cheapest first.
"""

from typing import NamedTuple

from evott.kernels.common.compiling import inline, step
from evott.kernels.faculty.board import (
    ALTERED,
    BROKEN,
    MOVED,
    MOVERS,
    NO_ROOM,
    NOWHERE,
    PENALTY,
    SAME_DAY,
    SOFT,
    STAMP,
    TOUCHED,
    Board,
)
from evott.kernels.faculty.clashes import post
from evott.kernels.faculty.courses import charge_course
from evott.kernels.faculty.days import recount, show_touched, take_back_costs, tally
from evott.kernels.faculty.rooms import best_room, is_free, lift, put, put_party


class Prices(NamedTuple):
    """What a stretch of search accepts, in ticks."""

    heat: int  # the mean of the worsening that a visit accepts
    soft_weight: int  # TICKS, or 0 to mind nothing but the rules
    same_day_price: int
    moved_price: int  # where no weight is given for it
    altered_price: int
    rule_price: int  # of a broken rule, before surcharges
    surcharge: int  # of 256: how much dearer a rule gets each time that it is found broken
    strict: bool  # break no further rule, whatever it would gain


class Estimate(NamedTuple):
    """The changes in price that the proposer expects of the later stages, at best."""

    days: int
    clashes: int


@inline
def cost_in_ticks(board: Board, prices: Prices) -> int:
    ledger = board.ledger
    changes = prices.moved_price * ledger[MOVED] + prices.altered_price * ledger[ALTERED]
    return prices.soft_weight * ledger[SOFT] + prices.same_day_price * ledger[SAME_DAY] + changes


@inline
def priced(board: Board, prices: Prices) -> int:
    return cost_in_ticks(board, prices) + board.ledger[PENALTY]


@inline
def begin_move(board: Board) -> None:
    board.ledger[MOVERS] = 0
    board.ledger[STAMP] += 1


@inline
def is_moving(board: Board, event: int) -> bool:
    return board.stamp[event] == board.ledger[STAMP]


@inline
def add_mover(board: Board, event: int, cell: int, room: int) -> None:
    board.movers[board.ledger[MOVERS]], board.stamp[event] = event, board.ledger[STAMP]
    board.new_slot[event], board.new_room[event] = cell, room
    board.ledger[MOVERS] += 1


@step
def add_block(board: Board, block: int, option: int) -> None:
    """The option NOWHERE unplaces it."""
    first, end = board.block_start[block], board.block_start[block + 1]
    cells = board.first_option[block] + option * (end - first) - first
    for index in range(first, end):
        event = board.block_events[index]
        cell = NOWHERE if option == NOWHERE else board.options[cells + index]
        add_mover(board, event, cell, board.room[event])


@inline
def _awaits_room(board: Board, event: int) -> bool:
    return board.slot[event] != board.new_slot[event]


@inline
def _rehouse(board: Board) -> bool:
    """Wishes are served first. Returns whether all found a room."""
    movers, left = board.ledger[MOVERS], False
    for index in range(movers):
        event = board.movers[index]
        board.old_slot[event], board.old_room[event] = board.slot[event], board.room[event]
        lift(board, event)
    for index in range(movers):
        event = board.movers[index]
        if _awaits_room(board, event):
            if board.is_online[event] or is_free(board, event, board.new_room[event]):
                put_party(board, event, board.new_room[event])
            else:
                left = True
    for index in range(movers if left else 0):
        event = board.movers[index]
        if _awaits_room(board, event):
            room = best_room(board, event)
            if room == NO_ROOM:
                return False
            put_party(board, event, room)
    return True


@step
def _charge_courses(board: Board) -> None:
    for index in range(board.ledger[MOVERS]):
        charge_course(board, board.course[board.movers[index]])


@inline
def _return_home(board: Board) -> None:
    for index in range(board.ledger[MOVERS]):
        lift(board, board.movers[index])
    for index in range(board.ledger[MOVERS]):
        event = board.movers[index]
        put(board, event, board.old_slot[event], board.old_room[event])
    _charge_courses(board)


@step
def _shift_days(board: Board, sign: int) -> None:
    for index in range(board.ledger[MOVERS]):
        event = board.movers[index]
        first, end = board.member_start[event], board.member_end[event]
        before, after = board.old_slot[event], board.new_slot[event]
        if before != after and before != NOWHERE:
            tally(board, event, before, -sign, first, end)
        if before != after and after != NOWHERE:
            tally(board, event, after, sign, first, end)


@inline
def _leaves_building(board: Board, event: int) -> bool:
    before, after = board.old_room[event], board.room[event]
    return before != after and board.building[before] != board.building[after]


@inline
def _recount_days(board: Board) -> None:
    board.ledger[TOUCHED] = 0
    for index in range(board.ledger[MOVERS]):
        event = board.movers[index]
        before, after = board.old_slot[event], board.new_slot[event]
        if before != after or (board.has_buildings and _leaves_building(board, event)):
            first, end = board.member_start[event], board.member_end[event]
            left = board.day_of[before] if before != NOWHERE else -1
            if left >= 0:
                recount(board, left, first, end)
            if after != NOWHERE and board.day_of[after] != left:
                recount(board, board.day_of[after], first, end)


@step
def _shift_clashes(board: Board, back: bool) -> None:
    for index in range(board.ledger[MOVERS]):
        event = board.movers[index]
        before, after = board.old_slot[event], board.new_slot[event]
        if back:
            before, after = after, before
        if before != after and before != NOWHERE:
            post(board, event, before, -1)
        if before != after and after != NOWHERE:
            post(board, event, after, 1)


@step
def attempt(board: Board, prices: Prices, threshold: int, estimate: Estimate) -> bool:
    """Make the move at hand, unless it raises the priced cost by more than the threshold."""
    limit, broken = priced(board, prices) + threshold, board.ledger[BROKEN]
    if _rehouse(board):
        _charge_courses(board)
        if priced(board, prices) + estimate.days + estimate.clashes <= limit:
            _shift_days(board, 1)
            _recount_days(board)
            if priced(board, prices) + estimate.clashes <= limit:
                _shift_clashes(board, False)
                breaks = prices.strict and board.ledger[BROKEN] > broken
                if priced(board, prices) <= limit and not breaks:
                    show_touched(board)
                    return True
                _shift_clashes(board, True)
            _shift_days(board, -1)
            take_back_costs(board)
    _return_home(board)
    return False
