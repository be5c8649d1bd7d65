"""Annealing over the order of whole slots, whose events stay together.

Where clashes are dense they decide which events share a slot, long before the soft cost has a say.
No move of single events then leads to another order of those slots.
"""

from typing import NamedTuple

import numpy as np

from evott.kernels.common.chance import draw, exponential, scaled
from evott.kernels.common.compiling import inline, kernel
from evott.kernels.common.raw import raw
from evott.kernels.common.simd import SET_WORDS
from evott.kernels.post_enrolment.board import APART, Array, Board
from evott.kernels.post_enrolment.slots import barred_slots
from evott.kernels.post_enrolment.students import exchange_busy, weigh_day


class Order(NamedTuple):
    """A *class* is the events that a slot had at the start, and goes by that slot's number."""

    class_in: Array  # [slot]
    slot_of: Array  # [class]; the bin stays where it is
    students: Array  # [class]
    fits: Array  # [class, slot]: it is open to all of them


def new_order(board: Board) -> Order:
    slots = board.n_slots
    numbers = np.arange(slots + 1)
    return Order(numbers, numbers.copy(), 0 * numbers, np.ones((slots + 1, slots), np.bool_))


@inline
def _day_cost(board: Board, order: Order, day: int) -> int:
    late = order.students[order.class_in[board.day_start[day + 1] - 1]]
    return weigh_day(board, day) + board.late_weight * late


@inline
def _trade(board: Board, order: Order, one: int, other: int, length: int, step: int) -> bool:
    """Two rows of slots trade classes, the second taken by `step`. True if all fit there."""
    fits = True
    for index in range(length):
        here, there = one + index, other + index * step
        going, coming = order.class_in[here], order.class_in[there]
        order.class_in[here], order.class_in[there] = coming, going
        order.slot_of[going], order.slot_of[coming] = there, here
        fits &= order.fits[going, there] & order.fits[coming, here]
        exchange_busy(board, here, there)
    return fits


@inline
def _broken_links(board: Board, order: Order) -> tuple[int, int]:
    """Of precedences, and of meetings that should lie on different days."""
    disorder = repeats = 0
    for event in range(board.n_events if board.link_to.shape[0] else 0):
        slot = order.slot_of[board.slot[event]]
        for link in range(board.link_start[event], board.link_start[event + 1]):
            if slot < board.n_slots:
                first, end = barred_slots(board, link, slot)
                is_broken = first <= order.slot_of[board.slot[board.link_to[link]]] < end
                disorder += is_broken and board.link_kind[link] != APART
                repeats += is_broken and board.link_kind[link] == APART
    return disorder, repeats


@inline
def _propose(board: Board, bits: int) -> tuple[int, int, int, int]:
    """Half of the trades are of single slots. The others keep neighbours together."""
    one, other = scaled(bits >> 12, board.n_slots), scaled(bits >> 32, board.n_slots)
    one, other = min(one, other), max(one, other)
    longest = min(board.day_start[board.day_of[one] + 1] - one, other - one)
    longest = min(board.day_start[board.day_of[other] + 1] - other, longest)
    length = min(1 + (bits & 1) * (bits >> 1 & 15), longest)
    is_reversed = bits >> 5 & 1
    return one, other + is_reversed * max(length - 1, 0), length, 1 - 2 * is_reversed


@kernel
def reorder(board: Board, order: Order, hot: int, cold: int, work: int, best: Array) -> int:
    """Writes each class's slot in the best order to `best`, and returns the soft cost saved.

    It breaks no more links of either kind than were broken. Lay out afresh afterwards.
    """
    board, order = raw(board), raw(order)
    for event in range(board.n_events):
        order.students[board.slot[event]] += board.size[event]
        for slot in range(board.n_slots):
            order.fits[board.slot[event], slot] &= board.is_open[event, slot]
    for day in range(board.day_cost.shape[0]):
        board.day_cost[day] = _day_cost(board, order, day)
    most_disorder, most_repeats = _broken_links(board, order)
    try_work = 35 + 25 * -(-board.attends.shape[1] // SET_WORDS) + 2 * board.periods.shape[1]
    links = board.link_to.shape[0]
    link_work = 2 * (board.n_events + links) if links else 0
    left, saved, most_saved = work, 0, 0
    while left > 0:
        left -= try_work
        one, other, length, step = _propose(board, draw(board.chance))
        days = board.day_of[one], board.day_of[other]
        if _trade(board, order, one, other, length, step) and length:
            first, second = _day_cost(board, order, days[0]), _day_cost(board, order, days[1])
            gain = board.day_cost[days[0]] - first
            gain += (board.day_cost[days[1]] - second) * (days[0] != days[1])
            heat = cold + (hot - cold) * left // work
            if gain >> board.fineness >= -(exponential(draw(board.chance), heat) >> 8):
                disorder, repeats = _broken_links(board, order)
                left -= link_work
                if disorder <= most_disorder and repeats <= most_repeats:
                    board.day_cost[days[0]], board.day_cost[days[1]] = first, second
                    saved += gain
                    if saved > most_saved:
                        most_saved = saved
                        for group in range(board.n_slots):
                            best[group] = order.slot_of[group]
                    continue
        _trade(board, order, one, other, length, step)
    return most_saved
