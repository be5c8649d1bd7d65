"""The arrays that kernels work on: one problem, and one timetable with its running tables.

Columns are the events, then one *hole* for each slot, then padding. A hole is a partner with no
students that never leaves its slot, so moving an event is swapping it with a hole. Unplaced
events and the padding lie in the *bin*, the slot after the last.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evott.kernels.common.sets import SET_STEP
from evott.kernels.common.simd import LOOKUP_ENTRIES, PRICE_LANES, aligned_zeros

Array = NDArray[Any]

BLOCK = 2 * PRICE_LANES  # columns whose flags fill one word
CLOSED = 8000  # the price of a slot that is not open to an event
NO_ROOM = NOBODY = -1
FEW_ROOMS = 15  # as many as fit a 16-bit lane beside ANY_ROOM
ANY_ROOM = 1 << FEW_ROOMS  # the room that a hole needs, and that every slot has
BEFORE, AFTER, APART = range(3)  # how an event must lie to the other end of a link
DAY_GAP = 2  # empty rows of `busy` around each day, so that neighbours need no bounds check
SURCHARGES = 1 << 16
CANDIDATES = 48  # a visit stops looking for partners once it has this many


class Weights(NamedTuple):
    """Of the three costs. A price for soft cost is for 2 to the power `fineness` of these units."""

    in_a_row: int = 1
    single_event: int = 1
    last_period: int = 1
    fineness: int = 0


class Board(NamedTuple):
    n_events: int
    n_slots: int
    n_rooms: int
    run_weight: int
    single_surplus: int  # of the weight of a single event over that of a run
    late_weight: int
    fineness: int
    has_own_costs: bool

    day_start: Array  # [day]: its first slot
    day_of: Array  # [slot]
    is_last: Array  # [slot]
    size: Array  # [column]
    attends: Array  # [column]: a set of students
    student_start: Array  # [column]: where in `students` its own begin
    students: Array
    own_costs: Array  # [day, set of periods]: what users' costs come to for one student
    is_open: Array  # [column, slot]
    suits: Array  # [event]: a set of rooms, in words of 64
    needs: Array  # [column]: `suits` in one lane; ANY_ROOM where there are not few rooms
    link_start: Array  # [event]: where its links begin; each link is listed from both ends
    link_to: Array
    link_kind: Array
    link_twin: Array  # the same link from its other end

    clash_price: Array  # [event, column]: above 0 exactly where the two cannot share a slot
    link_price: Array
    surcharges: Array  # a ring of (event, other event or ~link, amount, round)
    ledger: Array  # the ring's oldest entry, its end, the round, the events' turns in it

    slot: Array  # [column]
    members: Array  # [slot]: its events, `n_members[slot]` of them
    n_members: Array
    position: Array  # [event]: its place among the members

    room: Array  # [event]; each slot's rooms are a maximum matching
    owner: Array  # [slot, room]
    vacant: Array  # [slot]: a set of rooms
    owner_needs: Array  # [slot, room]: `needs` of the owner, with the room itself
    offers: Array  # [column]: the rooms that its slot could give a newcomer in its place
    crowded: Array  # [slot]: the set of rooms that its roomless events compete for

    busy: Array  # [slot + gaps]: the students who have an event
    twice: Array  # [slot]: those who have more than one
    day_sets: Array  # [3 * day + 0..2]: the students busy in any, just one, just two periods
    day_cost: Array  # [day]: its runs and single events, unweighted
    periods: Array  # [day, student]: a set of them; like `load`, only for `own_costs`
    load: Array  # [slot, student]: their events

    price: Array  # [slot, column]: what it would pay there, given all the others
    pays: Array  # [column]: what its leaving would save
    base_price: Array  # [slot, column]: the part of `price` that is for no broken rule
    late_price: Array  # [column]: the part of that which stands for a last period

    chance: Array  # the generator's state
    slot_prices: Array  # scratch from here on
    swap_prices: Array
    candidates: Array
    reached: Array
    queue: Array
    came_from: Array


def round_up(count: int, step: int) -> int:
    return -(-count // step) * step


def new_board(
    day_lengths: Array, n_students: int, enrolments: Array, suits: Array, is_open: Array,
    links: Array, weights: Weights, own_costs: Array,
) -> Board:  # fmt: skip
    """An empty board with no clash prices yet. `links` has rows of (event, other, kind)."""
    (events, rooms), slots, days = suits.shape, int(day_lengths.sum()), len(day_lengths)
    columns = round_up(events + slots, BLOCK)
    words = round_up(max(n_students, 1), 64 * SET_STEP) // 64
    room_words = round_up(rooms, 64) // 64
    slot_lanes = round_up(slots + 1, LOOKUP_ENTRIES)

    day_start = np.cumsum([0, *day_lengths])
    attends = aligned_zeros((columns, words), np.int64)
    event, student = enrolments.T
    np.bitwise_or.at(attends, (event, student >> 6), 1 << (student & 63))
    all_open = np.zeros((columns, slots + 1), np.bool_)
    all_open[:events, :slots], all_open[events : events + slots, :slots] = is_open, True

    mirrored = np.column_stack(
        [links[:, 1], links[:, 0], np.array([AFTER, BEFORE, APART])[links[:, 2]]]
    )
    both = np.concatenate([links, mirrored])
    order = np.argsort(both[:, 0], kind="stable")
    both = both[order]

    by_event, has_own_costs = np.argsort(event, kind="stable"), own_costs.size > 0
    slot = aligned_zeros(columns, np.uint16)
    slot[:], slot[events : events + slots] = slots, np.arange(slots)
    board = Board(
        events,
        slots,
        rooms,
        run_weight=weights.in_a_row,
        single_surplus=weights.single_event - weights.in_a_row,
        late_weight=weights.last_period,
        fineness=weights.fineness,
        has_own_costs=has_own_costs,
        day_start=day_start.astype(np.uint16),
        day_of=np.repeat(np.arange(days + 1), [*day_lengths, 1]).astype(np.uint16),
        is_last=np.isin(np.arange(slots + 1), day_start[1:] - 1).astype(np.uint8),
        size=np.bincount(event, minlength=columns).astype(np.int32),
        attends=attends,
        student_start=np.searchsorted(event[by_event], np.arange(columns + 1)).astype(np.uint32),
        students=student[by_event].astype(np.uint32),
        own_costs=own_costs,
        is_open=all_open,
        suits=np.zeros((events, room_words), np.int64),
        needs=aligned_zeros(columns, np.uint16),
        link_start=np.searchsorted(both[:, 0], np.arange(events + 1)).astype(np.uint32),
        link_to=both[:, 1].astype(np.uint16),
        link_kind=both[:, 2].astype(np.uint8),
        link_twin=np.argsort(order)[(order + len(links)) % max(len(both), 1)].astype(np.uint32),
        clash_price=aligned_zeros((events, columns), np.int16),
        link_price=np.zeros(len(both), np.int16),
        surcharges=np.zeros((SURCHARGES, 4), np.int32),
        ledger=np.zeros(4, np.int64),
        slot=slot,
        members=np.zeros((slots + 1, events), np.uint16),
        n_members=np.zeros(slots + 1, np.uint16),
        position=np.zeros(events, np.uint16),
        room=np.full(events, NO_ROOM, np.int16),
        owner=np.full((slots, rooms), NOBODY, np.int16),
        vacant=np.zeros((slots, room_words), np.int64),
        owner_needs=aligned_zeros((slots, PRICE_LANES), np.uint16),
        offers=aligned_zeros(columns, np.uint16),
        crowded=np.zeros((slots, room_words), np.int64),
        busy=aligned_zeros((slots + DAY_GAP * (days + 1), words), np.int64),
        twice=aligned_zeros((slots, words), np.int64),
        day_sets=aligned_zeros((3 * days, words), np.int64),
        day_cost=np.zeros(days, np.int64),
        periods=np.zeros((days, n_students * has_own_costs), np.uint16),
        load=np.zeros((slots, n_students * has_own_costs), np.uint16),
        price=aligned_zeros((slots + 1, columns + PRICE_LANES), np.int16),
        pays=aligned_zeros(columns, np.int16),
        base_price=np.zeros((slots + 1, columns), np.int16),
        late_price=np.zeros(columns, np.int16),
        chance=np.zeros(1, np.uint64),
        slot_prices=aligned_zeros(slot_lanes, np.int16),
        swap_prices=aligned_zeros(columns, np.int16),
        candidates=np.zeros(CANDIDATES + BLOCK + 2, np.uint16),
        reached=np.zeros(room_words, np.int64),
        queue=np.zeros(rooms, np.uint16),
        came_from=np.zeros(rooms, np.int16),
    )
    padded = np.zeros((events, 64 * room_words), np.bool_)
    padded[:, :rooms] = suits
    board.suits[:] = np.packbits(padded, axis=1, bitorder="little").view("<i8")
    board.needs[:] = ANY_ROOM
    if rooms <= FEW_ROOMS:
        board.needs[:events] = board.suits[:, 0]
    return board
