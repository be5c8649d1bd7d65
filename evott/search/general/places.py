"""Each meeting's own times and rooms, as options and seats."""

from typing import Any

import numpy as np

from evott.kernels.general.board import CLOSED, DAYS, END, LANES, NONE, START, WEEKS
from evott.model.arrays import BoolArray, IntArray
from evott.model.clock import clock_times, period_spans
from evott.model.problem import Problem
from evott.search.common.day_sets import day_set_options
from evott.search.common.facts import usable_starts
from evott.search.common.lists import Lists

Fields = dict[str, Any]
_TIMES_AT_ONCE = 512


class Places:
    """A meeting with no option is hopeless, and stays unplaced. So does one that is carried."""

    def __init__(self, problem: Problem) -> None:
        self._problem, n_events = problem, problem.n_events
        self._rooms = np.append(NONE, np.argsort(problem.seats, kind="stable"))
        self._rank = np.argsort(self._rooms % (problem.n_rooms + 1))  # the last is of no room
        suits, self.leader = self._jointly(_suitable_rooms(problem)), np.arange(n_events)
        blocks = blocks_of(problem)
        for events in blocks.values():
            suits[events], self.leader[events] = suits[events].all(axis=0), events[0]
        is_open = self._jointly(_usable_slots(problem, suits))
        self.is_single = np.bincount(self.leader, minlength=n_events)[self.leader] == 1
        self.option_event, slot = _options(problem, blocks, is_open, suits)
        self.option_start = np.searchsorted(self.option_event, np.arange(n_events + 1))
        self.is_hopeless = np.diff(self.option_start)[problem.carriers] == 0
        self.option_slot = np.append(slot, NONE)
        keys = self.option_event * problem.n_slots + slot
        self._option_keys, self._first_option, self.key_of = np.unique(keys, True, True)
        self._joint = np.flatnonzero(~self.is_single[self.option_event])
        self.option_penalty = self._time_penalties()
        self._list_times()

        has_seat = np.column_stack([~suits.any(axis=1), suits[:, self._rooms[1:]]])
        self._seat_keys = np.flatnonzero(has_seat)
        self.seat_event, rank = np.divmod(self._seat_keys, has_seat.shape[1])
        self.seat_start = np.searchsorted(self.seat_event, np.arange(n_events + 1))
        self.seat_room = self._rooms[rank]
        event, room, penalty = problem.room_penalties.T
        self.seat_penalty = _sums(self.seats_of(event, room), penalty, len(rank))

    def summed(self, events: IntArray, slots: IntArray, amounts: Any) -> IntArray:
        """For each option, the amounts that are for its meeting and its slot."""
        return _sums(self._keys_of(events, slots), amounts, len(self._option_keys))[self.key_of]

    def options_of(self, slots: IntArray) -> IntArray:
        """For each leader, the option that has most of its block's slots; or NONE."""
        events = np.arange(len(slots))
        keys = self._keys_of(events, np.where(self._problem.carriers == events, slots, NONE))
        options = np.where(self.is_single, np.append(self._first_option, NONE)[keys], NONE)
        hits = self._joint[self.option_slot[self._joint] == slots[self.option_event[self._joint]]]
        event = self.option_event[hits]
        of_leaders = hits - self.option_start[event] + self.option_start[self.leader[event]]
        found, counts = np.unique(of_leaders, return_counts=True)
        best_last = found[np.argsort(counts, kind="stable")]
        options[self.option_event[best_last]] = best_last
        return options

    def seats_of(self, events: IntArray, rooms: IntArray) -> IntArray:
        keys = self._problem.carriers[events] * len(self._rooms) + self._rank[rooms]
        return _places_of(keys, self._seat_keys)

    def is_closed(self, options: IntArray, seats: IntArray) -> BoolArray:
        """For each leader, whether that room is closed for any of its block."""
        leader, rooms = self.leader, self.seat_room[seats[self.leader]]
        events = np.flatnonzero((options[leader] != NONE) & (rooms != NONE))
        own = (options[leader] - self.option_start[leader] + self.option_start[:-1])[events]
        is_closed = np.zeros(len(options), bool)
        is_closed[leader[events[self.closed[rooms[events], self.option_time[own]]]]] = True
        return is_closed

    def fields(self) -> Fields:
        problem, overlaps = self._problem, _overlaps(self.times)
        may_use = np.bincount(self.seat_room + 1, minlength=problem.n_rooms + 1)[1:]
        blocks = Lists.by_owner(
            self.leader[::-1], np.arange(problem.n_events)[::-1], problem.n_events
        )
        occupant_start = np.cumsum(may_use) - may_use
        return {
            **self._lanes(),
            "leader": self.leader,
            "block_start": blocks.start,
            "blocks": blocks.items,
            "times": self.times,
            "time_slot": self.time_slot,
            "spans": self.spans,
            "overlap_start": overlaps.start,
            "overlaps": overlaps.items,
            "option_start": self.option_start,
            "option_time": self.option_time,
            "option_penalty": self.option_penalty,
            "seat_start": self.seat_start,
            "seat_room": self.seat_room,
            "seat_penalty": self.seat_penalty,
            "capacity": problem.seats,
            "building": np.append(NONE, problem.buildings),
            "travel": np.pad(problem.travel, (1, 0)),
            "longest_travel": problem.travel.max(),
            "option": np.full(problem.n_events, NONE),
            "seat": self.seat_start[:-1],
            "load": CLOSED * self.closed.astype(np.int16),
            "occupant_start": occupant_start,
            "occupant_end": occupant_start,
            "occupants": np.zeros(may_use.sum(), np.int64),
        }

    def _keys_of(self, events: IntArray, slots: IntArray) -> IntArray:
        keys = self._problem.carriers[events] * self._problem.n_slots + slots
        return np.where(slots < 0, NONE, _places_of(keys, self._option_keys))

    def _jointly(self, flags: BoolArray) -> BoolArray:
        """What holds for a carrier and all that it carries. The others' rows are cleared."""
        carriers = self._problem.carriers
        for event in np.flatnonzero(carriers != np.arange(len(carriers))).tolist():
            flags[carriers[event]] &= flags[event]
            flags[event] = False
        return flags

    def _time_penalties(self) -> IntArray:
        problem = self._problem
        penalties = self.summed(*problem.time_penalties.T)
        event, slot = np.nonzero(problem.avoided)
        for earlier in range(int(problem.lengths.max())):
            lasts = problem.lengths[event] > earlier
            penalties += self.summed(event, slot - earlier, lasts)
        return penalties

    def _list_times(self) -> None:
        problem = self._problem
        shapes = np.column_stack([problem.lengths, problem.weeks, problem.minutes])
        shapes, shape = np.unique(shapes, axis=0, return_inverse=True)
        keys = shape.ravel()[self.option_event] * problem.n_slots + self.option_slot[:-1]
        keys, self.option_time = np.unique(keys, return_inverse=True)
        self.time_slot = slots = keys % problem.n_slots
        lengths, weeks, minutes = shapes[keys // problem.n_slots].T
        self.times = clock_times(problem.week, slots, lengths, weeks, minutes)
        self.spans = period_spans(problem.week, slots, lengths)
        closures = np.pad((~problem.room_available).cumsum(axis=1), ((0, 0), (1, 0)))
        self.closed = closures[:, slots + lengths] > closures[:, slots]

    def _lanes(self) -> Fields:
        blocks = -(-np.diff(self.option_start) // LANES)
        first = np.cumsum(blocks) - blocks
        place = np.arange(len(self.option_event)) - self.option_start[self.option_event]
        columns = self.times[:, [START, END, DAYS, WEEKS]]
        columns[:, -1] = (columns[:, -1] | columns[:, -1] >> 31) & (1 << 31) - 1
        lanes = np.zeros((blocks.sum(), 4, LANES), np.int32)
        lanes[first[self.option_event] + place // LANES, :, place % LANES] = columns[
            self.option_time
        ]
        return {"first_lanes": 4 * first, "lanes": lanes.reshape(-1, LANES)}


def blocks_of(problem: Problem) -> dict[int, list[int]]:
    """The courses with sets of days, and their meetings. Rules hold any that others carry."""
    courses = np.unique(problem.day_sets[:, 0]).tolist()
    blocks = {course: problem.meetings[course] for course in courses}
    return {c: events for c, events in blocks.items() if (problem.carriers[events] == events).all()}


def _options(
    problem: Problem, blocks: dict[int, list[int]], is_open: BoolArray, suits: BoolArray
) -> tuple[IntArray, IntArray]:
    """Their meetings, in ascending order, and their slots."""
    day_sets, rows = Lists.of_pairs(problem.day_sets, problem.n_events), []
    closures = np.pad((~problem.room_available).cumsum(axis=1), ((0, 0), (1, 0)))
    for course, events in blocks.items():
        options = day_set_options(problem.week, day_sets.of(course).tolist(), is_open[events])[0]
        if not problem.online[events[0]]:
            closed = closures[suits[events[0]]]
            lasts = closed[:, options + problem.lengths[events]] == closed[:, options]
            options = options[lasts.all(axis=2).any(axis=0)]
        rows.append(np.column_stack([np.tile(events, len(options)), options.ravel()]))
        is_open[events] = False
    event, slot = np.concatenate([np.argwhere(is_open), *rows]).T
    order = np.argsort(event, kind="stable")
    return event[order], slot[order]


def _suitable_rooms(problem: Problem) -> BoolArray:
    suits = problem.suitable_rooms.copy()
    if problem.is_hard("room_penalty"):
        suits[problem.room_penalties[:, 0], problem.room_penalties[:, 1]] = False
    return suits


def _usable_slots(problem: Problem, suits: BoolArray) -> BoolArray:
    is_usable = usable_starts(problem, suits[problem.carriers])
    first, second = problem.carriers[problem.precedences].T
    is_usable[first[first == second]] = False
    for course in np.unique(problem.day_sets[:, 0]).tolist():
        carriers, counts = np.unique(problem.carriers[problem.meetings[course]], return_counts=True)
        is_usable[carriers[counts > 1]] = False  # it would have to be on two days
    is_usable[problem.enrolled > problem.section_limits] = False
    return is_usable


def _places_of(keys: IntArray, listed: IntArray) -> IntArray:
    places = np.searchsorted(listed, keys)
    is_within = places < len(listed)
    places[~is_within] = NONE
    places[is_within] = np.where(
        listed[places[is_within]] == keys[is_within], places[is_within], NONE
    )
    return places


def _sums(places: IntArray, amounts: Any, n_places: int) -> IntArray:
    return np.bincount(places + 1, amounts, n_places + 1)[1:].astype(np.int64)


def _overlaps(times: IntArray) -> Lists:
    days, start, end, weeks = times[:, [DAYS, START, END, WEEKS]].T
    found = [np.zeros((0, 2), np.int64)]
    for first in range(0, len(times), _TIMES_AT_ONCE):
        some = slice(first, first + _TIMES_AT_ONCE), None
        share_a_date = (days[some] & days > 0) & (weeks[some] & weeks > 0)
        pairs = np.argwhere(share_a_date & (start[some] < end) & (start < end[some]))
        found.append(pairs + np.array([first, 0]))
    return Lists.of_pairs(np.concatenate(found), len(times))
