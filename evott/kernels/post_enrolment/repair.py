"""The feasibility search: a tabu search over partial timetables that break no hard rule.

Each step takes an event from the bin and places it where it ejects the least weight. Events
that keep waiting grow heavier, so the hard ones come to stay and the easy ones make way.
Here `board.price[slot, event]` is the weight of the slot's members that clash with the event.
"""

from typing import NamedTuple

import numpy as np

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, kernel
from evott.kernels.common.raw import raw
from evott.kernels.common.simd import PRICE_LANES, load, splat, store, where
from evott.kernels.post_enrolment.board import APART, NO_ROOM, NOBODY, Array, Board
from evott.kernels.post_enrolment.rooms import find_room, search_rooms
from evott.kernels.post_enrolment.slots import (
    barred_slots,
    clear,
    conflicts_in,
    enter,
    is_broken,
    leave,
    write_slots,
)

FORBIDDEN = 1 << 30


class Tabu(NamedTuple):
    """The search's own arrays. Only `weight` need last from one call to the next."""

    weight: Array  # [event]
    usable: Array  # [event, slot]
    hopeless: Array  # [event]: it has no usable slot or no room, and stays in the bin
    barred_until: Array  # [event, slot]: the step before which it may not return
    link_weight: Array  # [slot]: scratch
    lightest: int
    heaviest: int  # when one event weighs this much, all move halfway back to the lightest
    sample: int  # waiting events that a step compares
    steps_per_gain: int  # for each waiting event


def new_tabu(usable: Array, hopeless: Array, lightest: int, *numbers: int) -> Tabu:
    events, slots = usable.shape
    weight, barred_until = np.full(events, lightest, np.int16), np.zeros(usable.shape, np.int32)
    scratch = np.zeros(slots, np.int32)
    return Tabu(weight, usable, hopeless, barred_until, scratch, lightest, *numbers)


@inline
def _weigh(board: Board, event: int, slot: int, weight: int) -> None:
    prices, clashes = board.price[slot], board.clash_price[event]
    for column in range(0, board.n_events, PRICE_LANES):
        price = load(prices, column)
        store(prices, column, where(load(clashes, column), price + splat(weight), price))


@inline
def _reweigh_all(board: Board, tabu: Tabu) -> None:
    for slot in range(board.n_slots):
        for column in range(0, board.n_events, PRICE_LANES):
            store(board.price[slot], column, splat(0))
        for index in range(board.n_members[slot]):
            member = board.members[slot, index]
            _weigh(board, member, slot, tabu.weight[member])


@inline
def _room_victim(board: Board, tabu: Tabu, event: int, slot: int, bits: int) -> int:
    """Who must leave, besides those that clash, for the event to get a room; or -1."""
    vacant, found = search_rooms(board, slot, event)
    if vacant != NO_ROOM:
        return -1
    victim, lightest = -1, FORBIDDEN
    index = scaled(bits, found)
    for _ in range(found):
        owner = board.owner[slot, board.queue[index]]
        if board.clash_price[event, owner] > 0:
            return -1
        if tabu.weight[owner] < lightest:
            victim, lightest = owner, tabu.weight[owner]
        index = index + 1 if index + 1 < found else 0
    return victim


@inline
def _weigh_links(board: Board, tabu: Tabu, event: int) -> None:
    for slot in range(board.n_slots):
        tabu.link_weight[slot] = 0
    for link in range(board.link_start[event], board.link_start[event + 1]):
        other = board.link_to[link]
        if board.link_kind[link] != APART and board.slot[other] < board.n_slots:
            first, end = barred_slots(board, board.link_twin[link], board.slot[other])
            for slot in range(first, end):
                tabu.link_weight[slot] += tabu.weight[other]


@inline
def _best_slot(board: Board, tabu: Tabu, event: int, step: int, to_beat: int) -> tuple[int, int]:
    """The slot where the event ejects the least weight, if that is below `to_beat`, or -1."""
    _weigh_links(board, tabu, event)
    bits = draw(board.chance)
    best, slot = -1, scaled(bits, board.n_slots)
    for _ in range(board.n_slots):
        slot = slot + 1 if slot + 1 < board.n_slots else 0
        cost = (board.price[slot, event] & 0xFFFF) + tabu.link_weight[slot]
        if cost < to_beat and tabu.usable[event, slot]:
            if tabu.barred_until[event, slot] > step and cost > 0:
                continue
            victim = _room_victim(board, tabu, event, slot, bits >> 20)
            cost += tabu.weight[victim] if victim >= 0 else 0
            if cost < to_beat and (tabu.barred_until[event, slot] <= step or cost == 0):
                best, to_beat = slot, cost
    return best, to_beat


@inline
def _eject(board: Board, tabu: Tabu, event: int, until: int) -> int:
    slot = board.slot[event]
    tabu.barred_until[event, slot] = until
    _weigh(board, event, slot, -tabu.weight[event])
    leave(board, event)
    enter(board, event, board.n_slots)
    return board.size[event]


@inline
def _place(board: Board, tabu: Tabu, event: int, slot: int, until: int) -> int:
    """Place a waiting event, ejecting what is in its way. Returns the change in distance."""
    change = -board.size[event]
    for index in range(board.n_members[slot] - 1, -1, -1):
        member = board.members[slot, index]
        if board.clash_price[event, member] > 0:
            change += _eject(board, tabu, member, until)
    for link in range(board.link_start[event], board.link_start[event + 1]):
        if board.link_kind[link] != APART and is_broken(board, link, slot):
            change += _eject(board, tabu, board.link_to[link], until)
    leave(board, event)
    if not find_room(board, slot, event):
        victim = _room_victim(board, tabu, event, slot, draw(board.chance))
        change += _eject(board, tabu, victim, until)
        find_room(board, slot, event)
    enter(board, event, slot)
    _weigh(board, event, slot, tabu.weight[event])
    return change


@inline
def _fits(board: Board, event: int, slot: int) -> bool:
    return not conflicts_in(board, event, slot, NOBODY) and find_room(board, slot, event)


@inline
def _keep_what_fits(board: Board, tabu: Tabu, slots: Array, order: Array) -> int:
    """Lay out the timetable without what breaks a rule. Returns the distance."""
    clear(board)
    distance = 0
    for index in range(board.n_events):
        event = order[index]
        slot = slots[event]
        for other in range(board.n_slots):
            tabu.barred_until[event, other] = 0
        if tabu.hopeless[event]:
            continue
        if slot < 0 or not tabu.usable[event, slot] or not _fits(board, event, slot):
            slot, distance = board.n_slots, distance + board.size[event]
        enter(board, event, slot)
    return distance


@inline
def _best_move(board: Board, tabu: Tabu, step: int) -> tuple[int, int]:
    """Of a few waiting events, the one whose placing gains most weight, and its slot; or -1."""
    waiting = board.n_members[board.n_slots]
    chosen, target, loss, index = -1, -1, FORBIDDEN, scaled(draw(board.chance), waiting)
    for _ in range(min(waiting, tabu.sample)):
        index = index + 1 if index + 1 < waiting else 0
        event = board.members[board.n_slots, index]
        slot, cost = _best_slot(board, tabu, event, step, loss + tabu.weight[event])
        if slot >= 0:
            chosen, target, loss = event, slot, cost - tabu.weight[event]
    return chosen, target


@inline
def _let_one_gain_weight(board: Board, tabu: Tabu) -> None:
    waiting, bits = board.n_members[board.n_slots], draw(board.chance)
    if scaled(bits, tabu.steps_per_gain * min(waiting, 30)) == 0:
        event = board.members[board.n_slots, scaled(bits >> 20, waiting)]
        tabu.weight[event] += 1
        if tabu.weight[event] >= tabu.heaviest:
            for other in range(board.n_events):
                tabu.weight[other] = (tabu.weight[other] + tabu.lightest) // 2
            _reweigh_all(board, tabu)


@kernel
def repair(board: Board, tabu: Tabu, slots: Array, order: Array, work: int, tenure: int) -> None:
    """Turn `slots` into the best partial timetable that `work` finds.

    Earlier in `order` wins the conflicts that it starts with. An ejected event stays out of its
    slot for a few steps, and `tenure` more for every 100 that wait. The board is left where the
    search stands.
    """
    board, tabu = raw(board), raw(tabu)
    bin_slot, distance = board.n_slots, _keep_what_fits(board, tabu, slots, order)
    best, step = (distance, board.n_members[bin_slot]), 0
    write_slots(board, slots)
    _reweigh_all(board, tabu)
    while work > 0 and board.n_members[bin_slot]:
        step, waiting = step + 1, board.n_members[bin_slot]
        work -= min(waiting, tabu.sample) * (2 * board.n_slots + 40) + 100 + board.n_events // 8
        _let_one_gain_weight(board, tabu)
        event, slot = _best_move(board, tabu, step)
        if event >= 0:
            until = step + 1 + scaled(draw(board.chance), 10) + waiting * tenure // 100
            distance += _place(board, tabu, event, slot, until)
            if (distance, board.n_members[bin_slot]) < best:
                best = (distance, board.n_members[bin_slot])
                write_slots(board, slots)
