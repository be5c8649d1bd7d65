"""Meetings by the clock, on a grid or on patterns, and the rules that go by it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.model.relation import Relation
from evott.model.rules.relations import Over, Placed, are_within
from evott.model.timetable import Timetable
from evott.model.week import LONGEST_PAUSE, Week
from evott.model.weekdays import labelled


def clock_times(
    week: Week, slots: IntArray, lengths: IntArray, weeks: IntArray, minutes: IntArray
) -> IntArray:
    """A row for each meeting: its days, start, end, weeks, and the end of its break.

    On a grid that break lasts until the next period, and on patterns under half an hour.
    """
    week = labelled(week)
    ends, weeks = week.end_of, weeks & week.weeks_of[slots]
    if week.patterns:
        end, break_end = ends[slots], ends[slots] + LONGEST_PAUSE - 1
    else:
        last_of_day = week.last_slots[week.day_of[slots]]
        last = np.minimum(slots + lengths - 1, last_of_day)
        end = ends[last]
        break_end = np.maximum(week.start_of[np.minimum(last + 1, last_of_day)], end)
        end = np.where(minutes > 0, np.minimum(week.start_of[slots] + minutes, end), end)
    return np.column_stack([week.days_of[slots], week.start_of[slots], end, weeks, break_end])


def period_spans(week: Week, slots: IntArray, lengths: IntArray) -> IntArray:
    """For each meeting and each day, the set of periods that it touches."""
    if not week.patterns:
        spans = np.zeros((len(slots), week.n_days), np.int64)
        spans[np.arange(len(slots)), week.day_of[slots]] = (1 << lengths) - 1 << week.period_of[
            slots
        ]
        return spans
    times = np.array(week.patterns)[slots]
    grid = labelled(week.grid)
    days, start, end = times[:, 0, None], times[:, 1, None], times[:, 2, None]
    touches = (days >> grid.day_of & 1 > 0) & (start < grid.end_of) & (grid.start_of < end)
    return np.add.reduceat(touches.astype(np.int64) << grid.period_of, grid.day_starts[:-1], axis=1)


def placed_meetings(problem: Problem, timetable: Timetable) -> dict[int, Placed]:
    events = np.flatnonzero(timetable.slots >= 0)
    slots, rooms = timetable.slots[events], timetable.rooms[events].tolist()
    times = clock_times(
        problem.week, slots, problem.lengths[events], problem.weeks[events], problem.minutes[events]
    )
    return dict(zip(events.tolist(), map(placed_in, rooms, times.tolist()), strict=True))


def placed_in(room: int, time: Sequence[int]) -> Placed:
    """At a row of `clock_times`."""
    days, start, end, weeks, break_end = time
    return Placed(days, start, end, weeks, room, break_end)


def travel_between(problem: Problem, a: Placed, b: Placed) -> int:
    return int(problem.travel[a.room, b.room]) if min(a.room, b.room) >= 0 else 0


def clashing_pairs(
    problem: Problem, placed: Mapping[int, Placed], holders: Mapping[int, list[int]], walks: bool
) -> Iterator[tuple[int, int, int]]:
    """A holder, and two of its meetings that overlap or, if it `walks`, are too close for that.

    On a grid overlaps are counted by the period, so only the others come here.
    """
    known: dict[tuple[int, int], bool] = {}
    walks, counts_overlaps = walks and "travel" in problem.extras, bool(problem.week.patterns)
    for holder, events in sorted(holders.items()) if walks or counts_overlaps else ():
        for pair in combinations(sorted(events), 2):
            if (clashes := known.get(pair)) is None:
                a, b = placed[pair[0]], placed[pair[1]]
                clashes = are_within(a, b, walks and travel_between(problem, a, b))
                known[pair] = clashes = clashes and (counts_overlaps or not are_within(a, b, 0))
            if clashes:
                yield holder, *pair


def broken_pairs(
    problem: Problem, relation: Relation, placed: Mapping[int, Placed]
) -> Iterator[tuple[int, int]]:
    holds, limit = relation.definition.function, relation.limits[0]
    for one, other in relation.pairs():
        a, b = placed.get(one), placed.get(other)
        if a and b and not holds(a, b, limit, travel_between(problem, a, b)):
            yield one, other


def excess_of(problem: Problem, relation: Relation, placed: Mapping[int, Placed]) -> int:
    """By how much it is broken. Unplaced meetings are left out."""
    kind, own = relation.definition, [placed[e] for e in relation.events if e in placed]
    if kind.over == Over.DAYS:
        days = int(np.bitwise_or.reduce([0, *(meeting.days for meeting in own)]))
        return int(kind.function(days, relation.limits[0]))
    if kind.over == Over.DATES:
        return sum(
            kind.function(
                [m.start for m in held], [m.end for m in held], len(held), *relation.limits
            )
            for held in _dates(sorted(own, key=lambda meeting: meeting.start), problem.week)
        )
    return sum(1 for _ in broken_pairs(problem, relation, placed))


def _dates(meetings: Sequence[Placed], week: Week) -> Iterator[list[Placed]]:
    for day in range(week.n_days):
        on_day = [meeting for meeting in meetings if meeting.days >> day & 1]
        for number in range(week.n_weeks) if on_day else ():
            if held := [meeting for meeting in on_day if meeting.weeks >> number & 1]:
                yield held
