"""Ejection chains: a meeting moves, and each that it displaces takes its own best place."""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.general.board import (
    BROKEN,
    MOVERS,
    NONE,
    OTHER,
    ROOM,
    RULE,
    STAMP,
    UNLIMITED,
    WORK,
    Board,
    Prices,
)
from evott.kernels.general.courses import A_DAY
from evott.kernels.general.days import days_estimate
from evott.kernels.general.kinds import are_within, placed
from evott.kernels.general.placing import lift_block, put_block
from evott.kernels.general.recounting import priced, recount_block
from evott.kernels.general.scans import cheapest_seat, is_moving, scan


@inline
def begin_move(board: Board) -> None:
    board.ledger[MOVERS] = 0
    board.ledger[STAMP] += 1


@step
def take_up(board: Board, event: int) -> None:
    board.movers[board.ledger[MOVERS]], board.stamp[event] = event, board.ledger[STAMP]
    board.old_option[event], board.old_seat[event] = board.option[event], board.seat[event]
    board.ledger[MOVERS] += 1
    lift_block(board, event)


@inline
def _may_displace(board: Board, other: int) -> bool:
    return board.ledger[MOVERS] < board.longest_chain and not is_moving(board, other)


@inline
def _displace(board: Board, event: int) -> None:
    """Take up those with which it breaks a hard rule."""
    first, end = board.edge_start[3 * event], board.edge_start[3 * event + 3]
    for index in range(first, end):
        edge = board.edges[index]
        is_broken = edge[RULE] < board.n_hard and board.amount[edge[RULE]] > 0
        if is_broken and _may_displace(board, edge[OTHER]):
            take_up(board, board.leader[edge[OTHER]])
    ours, room = placed(board, event), board.at[event, ROOM]
    if room != NONE and board.amount[board.room_rule + room]:
        for index in range(board.occupant_end[room] - 1, board.occupant_start[room] - 1, -1):
            other = board.occupants[index]
            if are_within(ours, placed(board, other), 0) and _may_displace(board, other):
                take_up(board, board.leader[other])
    board.ledger[WORK] += 20 + (end - first >> 1)


@step
def best_place(
    board: Board, prices: Prices, event: int, bound: int, ejection: int
) -> tuple[int, int]:
    """The option and seat that seem cheapest for an unplaced meeting, within the bound; or NONE."""
    scan(board, event, ejection)
    first = board.option_start[event]
    options = board.option_start[event + 1] - first
    best = best_seat = NONE
    lowest, place, estimates = bound + 1, scaled(draw(board.chance), options), 0
    is_forced = board.target[event] != NONE
    for _ in range(1 if is_forced else options):
        following = place + 1 if place + 1 < options else 0
        place = board.target[event] - first if is_forced else following
        if board.costs[place] < lowest and estimates < board.tried_times:
            spare = lowest - 1 - board.costs[place]
            seat, price = cheapest_seat(board, event, first + place, spare, ejection, NONE)
            if seat != NONE and board.has_days:
                price += days_estimate(board, prices, event, first + place)
                estimates += best != NONE
            if seat != NONE and price <= spare:
                best, best_seat, lowest = first + place, seat, board.costs[place] + price
    return best, best_seat


@inline
def _recount(board: Board) -> None:
    for index in range(board.ledger[MOVERS]):
        recount_block(board, board.movers[index])


@inline
def _take_back(board: Board) -> None:
    for index in range(board.ledger[MOVERS]):
        lift_block(board, board.movers[index])
    for index in range(board.ledger[MOVERS]):
        event = board.movers[index]
        if board.old_option[event] != NONE:
            put_block(board, event, board.old_option[event], board.old_seat[event])


@inline
def relief_of(board: Board, prices: Prices, event: int) -> int:
    """About the most that its sets, its course and its groups' days could save if it moved."""
    course = board.course[event]
    paid, rule = board.course_paid[course], board.course_rule + course
    relief = prices.soft_weight * paid[0] + prices.same_day_price * paid[1]
    relief += prices.moved_price * paid[2] + prices.altered_price * paid[3]
    relief += board.price[rule] * board.amount[rule]
    for index in range(board.membership_start[event], board.membership_start[event + 1]):
        rule = board.sets[board.memberships[index], 1]
        relief += board.price[rule] * board.amount[rule]
    return relief


@step
def attempt(
    board: Board, prices: Prices, event: int, option: int, seat: int, threshold: int, ejection: int
) -> bool:
    """Move it there, unless the whole chain raises the priced cost by more than the threshold."""
    limit, broken, relief, done = priced(board, prices) + threshold, board.ledger[BROKEN], 0, 0
    begin_move(board)
    take_up(board, event)
    while option != NONE:
        before = board.ledger[BROKEN]
        put_block(board, event, option, seat)
        if board.ledger[BROKEN] > before and ejection < UNLIMITED:
            for index in range(board.block_start[event], board.block_start[event + 1]):
                _displace(board, board.blocks[index])
        done += 1
        if done == board.ledger[MOVERS]:
            _recount(board)
            breaks = prices.strict and board.ledger[BROKEN] > broken
            if priced(board, prices) <= limit and not breaks:
                return True
            _take_back(board)
            _recount(board)
            return False
        relief += relief_of(board, prices, event)
        event = board.movers[done]
        spare = limit + relief + relief_of(board, prices, event) - priced(board, prices)
        if board.has_days:  # its groups' days still have it where it was
            spare += (
                days_estimate(board, prices, event, board.old_option[event]) + board.about[A_DAY]
            )
        has_room = board.ledger[MOVERS] < board.longest_chain
        option, seat = best_place(board, prices, event, spare, ejection if has_room else UNLIMITED)
    _take_back(board)
    return False
