"""What a block would pay at another option, without moving it.

It is taken off its groups' days first, so that each option only has to be added to them.
"""

from evott.kernels.common.compiling import inline, step
from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS
from evott.kernels.faculty.board import UNLIMITED, WORK, Board
from evott.kernels.faculty.clashes import count_in, event_in, in_the_way, own_entry, price_in
from evott.kernels.faculty.courses import (
    A_MOVE,
    AN_AVOIDED_PERIOD,
    AVOIDED,
    PAID_BROKEN,
    PAID_SAME_DAY,
    PAID_SOFT,
)
from evott.kernels.faculty.days import cost_with, span_of, tally
from evott.kernels.faculty.moves import Prices
from evott.kernels.faculty.rooms import is_out_of_order


@inline
def day_price(board: Board, prices: Prices, group: int, cost: int) -> int:
    soft = prices.soft_weight * board.people[group] * (cost & SOFT_BITS)
    return soft + board.group_price[group] * (cost >> HARD_SHIFT)


@inline
def cell_price(board: Board, event: int, cell: int) -> int:
    kind = board.kind[event]
    price = board.about[AN_AVOIDED_PERIOD] * board.avoided[kind, cell] - board.pull[kind, cell]
    return price - board.about[A_MOVE] * board.is_kept[kind, cell] if board.has_kept else price


@step
def tally_block(board: Board, block: int, sign: int) -> None:
    for index in range(board.block_start[block], board.block_start[block + 1]):
        event = board.block_events[index]
        tally(
            board,
            event,
            board.slot[event],
            sign,
            board.member_start[event],
            board.member_end[event],
        )


@inline
def relief(board: Board, prices: Prices, block: int) -> tuple[int, int, int]:
    """What leaving saves it in clashes and in its groups' days, and what else it might."""
    clashes = days = rest = 0
    for index in range(board.block_start[block], board.block_start[block + 1]):
        event = board.block_events[index]
        day, counts = board.day_of[board.slot[event]], board.counts[board.course[event]]
        clashes += in_the_way(board, event)[1]
        days += cell_price(board, event, board.slot[event])
        for place in range(board.member_start[event], board.member_end[event]):
            group = board.members[place]
            days += day_price(board, prices, group, board.day_cost[group, day])
            days -= day_price(board, prices, group, cost_with(board, group, day, 0))
            rest += day_price(board, prices, group, board.day_cost[group, board.n_days])
        rest += (
            prices.soft_weight * counts[PAID_SOFT]
            - board.about[AN_AVOIDED_PERIOD] * counts[AVOIDED]
        )
        rest += prices.same_day_price * counts[PAID_SAME_DAY]
        rest += board.course_price[board.course[event]] * counts[PAID_BROKEN]
        for place in range(board.link_start[event], board.link_start[event + 1]):
            link = board.links[place]
            rest += board.link_price[link] * is_out_of_order(board, link)
        board.ledger[WORK] += 8 + 4 * (board.member_end[event] - board.member_start[event])
    return clashes, days, rest


@inline
def days_at(board: Board, prices: Prices, block: int, option: int, bound: int) -> int:
    """About what its groups' days and its cells cost it there. It gives up well past the bound."""
    first, end = board.block_start[block], board.block_start[block + 1]
    cells = board.first_option[block] + option * (end - first) - first
    price = left = to_come = 0
    for index in range(first, end):
        event = board.block_events[index]
        price += cell_price(board, event, board.options[cells + index])
        left |= 1 << board.day_of[board.slot[event]]
        to_come += board.member_end[event] - board.member_start[event]
    for index in range(first, end):
        event, cell = board.block_events[index], board.options[cells + index]
        day, span = board.day_of[cell], span_of(board, event, cell)
        for place in range(board.member_start[event], board.member_end[event]):
            if price > bound + (to_come * prices.soft_weight >> 1):
                return UNLIMITED
            group, to_come = board.members[place], to_come - 1
            before = (
                cost_with(board, group, day, 0) if left >> day & 1 else board.day_cost[group, day]
            )
            price += day_price(board, prices, group, cost_with(board, group, day, span))
            price -= day_price(board, prices, group, before)
            board.ledger[WORK] += 3
    return price


@step
def clashes_at(board: Board, block: int, option: int) -> tuple[int, int]:
    """The price of what is in its way there, and an event that alone is in a cell, or -1."""
    first, end = board.block_start[block], board.block_start[block + 1]
    cells = board.first_option[block] + option * (end - first) - first
    price, rival = 0, -1
    for index in range(first, end):
        event, start = board.block_events[index], board.options[cells + index]
        for cell in range(start, start + board.length[event]):
            entry = board.clash[board.kind[event], cell]
            for place in range(first, end if entry else first):
                twin = board.block_events[place]
                covers = board.slot[twin] >= 0 and 0 <= cell - board.slot[twin] < board.length[twin]
                if covers and board.kind[twin] == board.kind[event]:
                    entry -= own_entry(board, twin)
            price += price_in(entry)
            rival = event_in(entry) if count_in(entry) == 1 else rival
        board.ledger[WORK] += 4 + board.length[event]
    return price, rival
