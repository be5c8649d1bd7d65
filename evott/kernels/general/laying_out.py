"""Setting the board up for a timetable, filling its gaps, and making it break no rule."""

from evott.kernels.common.compiling import inline, kernel, step
from evott.kernels.costs.packing import Array
from evott.kernels.general.board import BROKEN, NONE, UNLIMITED, Board, Prices
from evott.kernels.general.chains import attempt, begin_move, best_place
from evott.kernels.general.courses import recount_course
from evott.kernels.general.days import recount_days
from evott.kernels.general.enrolling import attend, share_with_agenda
from evott.kernels.general.measuring import part_of
from evott.kernels.general.placing import is_closed, lift_block, put_block
from evott.kernels.general.recounting import recount_block
from evott.kernels.general.scans import cheapest_seat, scan
from evott.kernels.general.sets import recount_set

ANY_PRICE = UNLIMITED >> 1


@step
def _seat_at(board: Board, event: int, option: int, ejection: int) -> int:
    begin_move(board)
    scan(board, event, ejection)
    return cheapest_seat(board, event, option, ANY_PRICE, ejection, NONE)[0]


@inline
def _enrol(board: Board) -> None:
    for event in range(board.n_events):
        for index in range(board.partner_start[event], board.partner_end[event]):
            board.partner_place[event, board.partners[index, 0]] = 0
        board.partner_end[event] = board.partner_start[event]
    if board.clash_rule >= board.n_hard:  # or else edges stand for the meetings that never change
        for group in range(board.people.shape[0]):
            for index in range(board.agenda_start[group], board.agenda_fixed[group]):
                share_with_agenda(board, group, board.agenda[index], index, 1)
    for choice in range(board.section.shape[0]):
        attend(board, choice, 1)


@kernel
def lay_out(board: Board, options: Array, seats: Array) -> None:
    """Fill a cleared board, which has its `section`. A meeting with no seat gets the cheapest."""
    _enrol(board)
    for has_seat in (True, False):
        for event in range(board.n_events):
            option, seat = options[event], seats[event]
            if option != NONE and (seat != NONE) == has_seat and board.leader[event] == event:
                seat = seat if has_seat else _seat_at(board, event, option, UNLIMITED)
                put_block(board, event, option, seat)
    for event in range(board.n_events):
        if board.option[event] != NONE:
            board.counted[event] = board.option_time[board.option[event]]
    for number in range(board.sets.shape[0]):
        recount_set(board, number)
    for course in range(board.size.shape[0]):
        recount_course(board, course)
    for group in range(board.people.shape[0] * board.has_days):
        recount_days(board, group, (1 << board.n_days) - 1)


@kernel
def fill_gaps(board: Board, prices: Prices, order: Array) -> None:
    """Each unplaced leader takes its cheapest place; if strict, only one that breaks nothing."""
    for event in order:
        if board.option[event] == NONE:
            begin_move(board)
            option, seat = best_place(board, prices, event, ANY_PRICE, UNLIMITED)
            if option != NONE:
                attempt(board, prices, event, option, seat, ANY_PRICE, UNLIMITED)


@inline
def _offence(board: Board, event: int) -> int:
    """Small meetings that break much go first."""
    if board.option[event] == NONE:
        return 0
    return -(-(part_of(board, event, True)[0] << 20) // (board.distance[event] + 1))


@kernel
def mend(board: Board) -> None:
    """Unplace meetings until no rule is broken."""
    while board.ledger[BROKEN]:
        worst = 0
        for event in range(board.n_events):
            worst = max(worst, _offence(board, event))
        for event in range(board.n_events):
            if 4 * _offence(board, event) > 3 * worst:
                lift_block(board, board.leader[event])
                recount_block(board, board.leader[event])


@kernel
def relink(board: Board, prices: Prices, order: Array) -> None:
    """Move each meeting to its `target` with all that it displaces, where that lowers the price."""
    for event in order:
        option = board.target[event]
        if min(option, board.option[event]) != NONE and option != board.option[event]:
            seat = _seat_at(board, event, option, prices.ejection)
            attempt(board, prices, event, option, seat, -1, prices.ejection)


@kernel
def take_smaller_rooms(board: Board, prices: Prices, order: Array) -> None:
    """Each meeting takes the first of its rooms that costs no more. They are sorted by size."""
    for event in order:
        option = board.option[event]
        for seat in range(board.seat_start[event], board.seat[event] if option != NONE else 0):
            is_vacant = board.load[board.seat_room[seat], board.option_time[option]] == 0
            is_vacant = is_vacant and not is_closed(board, event, option, seat)
            if is_vacant and attempt(board, prices, event, option, seat, 0, UNLIMITED):
                break
