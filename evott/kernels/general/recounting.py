"""Bringing up to date what more than two meetings decide, once a move is complete."""

from evott.kernels.common.compiling import inline, step
from evott.kernels.general.board import (
    ALTERED,
    DAYS,
    MOVED,
    NONE,
    PENALTY,
    SAME_DAY,
    SOFT,
    Board,
    Prices,
)
from evott.kernels.general.courses import recount_course
from evott.kernels.general.days import recount_days
from evott.kernels.general.sets import recount_set


@inline
def cost_in_ticks(board: Board, prices: Prices) -> int:
    ledger = board.ledger
    changes = prices.moved_price * ledger[MOVED] + prices.altered_price * ledger[ALTERED]
    return prices.soft_weight * ledger[SOFT] + prices.same_day_price * ledger[SAME_DAY] + changes


@inline
def priced(board: Board, prices: Prices) -> int:
    return cost_in_ticks(board, prices) + board.ledger[PENALTY]


@step
def recount_around(board: Board, event: int) -> None:
    """Its sets, its courses, and its groups' days where it was and where it is."""
    for index in range(board.membership_start[event], board.membership_start[event + 1]):
        recount_set(board, board.memberships[index])
    before, option = board.counted[event], board.option[event]
    board.counted[event] = NONE if option == NONE else board.option_time[option]
    if board.has_course_costs or min(before, option) == NONE:
        for index in range(board.carried_start[event], board.carried_start[event + 1]):
            recount_course(board, board.carried[index])
    if board.has_days and (board.has_buildings or before != board.counted[event]):
        days = board.at[event, DAYS] | (0 if before == NONE else board.times[before, DAYS])
        for index in range(board.member_start[event], board.member_end[event]):
            recount_days(board, board.members[index], days)


@inline
def recount_block(board: Board, leader: int) -> None:
    for index in range(board.block_start[leader], board.block_start[leader + 1]):
        recount_around(board, board.blocks[index])
