"""Proposing another time or another room for a meeting."""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.general.board import NONE, UNLIMITED, Board, Prices
from evott.kernels.general.chains import attempt, begin_move
from evott.kernels.general.courses import A_DAY
from evott.kernels.general.days import days_estimate
from evott.kernels.general.placing import is_closed
from evott.kernels.general.scans import cheapest_seat, scan


@inline
def _price_of_sets(board: Board, event: int) -> int:
    price = 0
    for index in range(board.membership_start[event], board.membership_start[event + 1]):
        rule = board.sets[board.memberships[index], 1]
        price += board.price[rule] * board.amount[rule]
    return price


@step
def try_time(board: Board, prices: Prices, event: int, threshold: int, ejection: int) -> bool:
    """It takes a random time that it seems to afford, in the cheapest room there."""
    begin_move(board)
    scan(board, event, ejection)
    first, own = board.option_start[event], board.option[event]
    bound = threshold + board.costs[own - first] + _price_of_sets(board, event)
    bound += cheapest_seat(board, event, own, UNLIMITED >> 1, ejection, board.seat[event])[1]
    slack = 0
    if board.has_days:
        bound += days_estimate(board, prices, event, own)
        slack = board.about[A_DAY]
    if ejection < UNLIMITED:  # the first to be displaced may well gain
        bound += ejection
    n = 0
    for place in range(board.option_start[event + 1] - first):
        board.affordable[n] = first + place
        n += (board.costs[place] <= bound + slack) & (first + place != own)
    for _ in range(min(n, board.tried_times)):
        place, n = scaled(draw(board.chance), n), n - 1
        option, board.affordable[place] = board.affordable[place], board.affordable[n]
        spare = bound - board.costs[option - first]
        if board.has_days:
            spare -= days_estimate(board, prices, event, option)
        if spare >= 0:
            seat, _ = cheapest_seat(board, event, option, spare, ejection, NONE)
            if seat != NONE:
                return attempt(board, prices, event, option, seat, threshold, ejection)
    return False


@inline
def try_room(board: Board, prices: Prices, event: int, threshold: int) -> bool:
    """It takes a random room at its own time, and displaces whoever is there."""
    first, own, option = board.seat_start[event], board.seat[event], board.option[event]
    seat = first + scaled(draw(board.chance), board.seat_start[event + 1] - first)
    if seat == own or is_closed(board, event, option, seat):
        return False
    if board.seat_price[seat] - board.seat_price[own] > threshold + prices.ejection:
        return False
    return attempt(board, prices, event, option, seat, threshold, prices.ejection)
