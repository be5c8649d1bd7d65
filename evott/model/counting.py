"""Adding up a problem's costs for a timetable, each by its function in `rules`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import combinations
from operator import or_
from typing import NamedTuple

import numpy as np

from evott.model import clock
from evott.model.arrays import IntArray
from evott.model.costs import STUDENTS, TEACHERS, CostRule
from evott.model.perturbation import moved_by_course
from evott.model.problem import Problem
from evott.model.rules.course_costs import Course
from evott.model.rules.day_costs import Day
from evott.model.rules.definition import Per
from evott.model.rules.periods import last_of
from evott.model.timetable import UNPLACED, Timetable
from evott.model.weekdays import labelled


class Charge(NamedTuple):
    """A rule's count, not yet weighted, for some people on a day, or for a course."""

    rule: CostRule
    amount: int
    payers: list[int]  # students or teachers who each have that count, or one course
    day: int | None = None


class _Meeting(NamedTuple):
    start: int
    end: int  # the period after its last
    weeks: int  # a bit for each week in which it is held
    building: int  # or -1


def events_by_holder(pairs: IntArray, slots: list[int]) -> dict[int, list[int]]:
    """The placed events of each student, teacher or room."""
    events = defaultdict(list)
    for event, holder in zip(*pairs.T.tolist(), strict=True):
        if slots[event] != UNPLACED:
            events[holder].append(event)
    return events


def carried(problem: Problem, timetable: Timetable, pairs: IntArray) -> IntArray:
    """Rows of (event, holder), in which cross-listed events that lie together are one."""
    carriers, own = problem.carriers, np.arange(problem.n_events)
    if (carriers == own).all():
        return pairs
    places = np.column_stack([timetable.slots, timetable.rooms])
    carriers = np.where((places == places[carriers]).all(axis=1), carriers, own)
    return np.unique(np.column_stack([carriers[pairs[:, 0]], pairs[:, 1]]), axis=0)


def seats_needed(problem: Problem, attendance: IntArray) -> list[int]:
    event, student = attendance.T
    attending = np.bincount(event, problem.group_sizes[student], problem.n_events).astype(np.int64)
    needs = np.where(problem.head_counts < 0, attending, problem.head_counts)
    return list(problem.seated_together(needs).tolist())


def person_charges(
    problem: Problem, timetable: Timetable, who: str, events: dict[int, list[int]]
) -> Iterator[Charge]:
    """A hard `clash` is left out: the checker names each."""
    rules = [rule for rule in problem.costs if rule.is_of_people and rule.side == who]
    rules = [rule for rule in rules if not (rule.cost == "clash" and rule.is_hard)]
    clashes = [rule for rule in rules if rule.cost == "clash"]
    if clashes and not {"patterns", "travel"}.isdisjoint(problem.extras):
        placed = clock.placed_meetings(problem, timetable)
        for student, one, other in clock.clashing_pairs(problem, placed, events, walks=True):
            days = placed[one].days & placed[other].days
            yield from (Charge(rule, 1, [student], last_of(days & -days)) for rule in clashes)
    rules = [rule for rule in rules if not (rule.cost == "clash" and problem.week.patterns)]
    if not rules:
        return
    week = labelled(problem.week.grid)
    meant = {rule: set(rule.members) for rule in rules if rule.members}
    if has_free_days := any(rule.counts_free_days(week) for rule in rules):
        everyone = range(problem.n_students if who == STUDENTS else problem.n_teachers)
        events = {person: events.get(person, []) for person in everyone}
    if who == STUDENTS and "group_sizes" in problem.extras:
        events = {student: own for student, own in events.items() if problem.group_sizes[student]}
    after_break: list[set[int]] = [set() for _ in week.day_lengths]
    for slot in np.flatnonzero(~week.follows_on).tolist():
        after_break[week.day_of[slot]].add(int(week.period_of[slot]))
    on_day = [
        [
            (rule, limit, rule.definition.per == Per.WEEK)
            for rule in rules
            if (limit := rule.limit_on(week, day)) is not None
        ]
        for day in range(week.n_days)
    ]
    has_week_costs = any(rule.definition.per == Per.WEEK for rule in rules)

    alike = _alike_days(problem, timetable, events, has_free_days, has_week_costs)
    for (day, earlier_days, meetings), people in alike.items():
        held = _day_of(meetings, week.day_lengths[day], after_break[day])
        for rule, limit, is_of_week in on_day[day]:
            if is_of_week:  # each day is charged what it adds to the days before it
                up_to = Day(week.n_days, earlier_days | bool(meetings) << day)
                before = Day(week.n_days, earlier_days)
                count = rule.count_on(up_to, day, limit) - rule.count_on(before, day, limit)
            else:
                count = rule.count_on(held, day, limit)
            payers = [p for p in people if p in meant[rule]] if count and rule.members else people
            if count and payers:
                yield Charge(rule, count, payers, day)


def _alike_days(
    problem: Problem,
    timetable: Timetable,
    events: dict[int, list[int]],
    with_free_days: bool,
    with_earlier_days: bool,
) -> dict[tuple[int, int, tuple[_Meeting, ...]], list[int]]:
    """Who has each day, by its number, the set of the person's earlier days, and its meetings."""
    times = clock.clock_times(
        problem.week, timetable.slots, problem.lengths, problem.weeks, problem.minutes
    )
    buildings = np.where(timetable.rooms < 0, -1, problem.buildings[timetable.rooms]).tolist()
    spans, weeks = (
        clock.period_spans(problem.week, timetable.slots, problem.lengths),
        times[:, 3].tolist(),
    )
    meetings = defaultdict(list)
    for event, day, span in np.column_stack([*spans.nonzero(), spans[spans > 0]]).tolist():
        first, end = last_of(span & -span), last_of(span) + 1
        meetings[event].append((day, _Meeting(first, end, weeks[event], buildings[event])))
    # The competition counts busy periods, so to it two events that clash are one meeting.
    gather = list if problem.extras else set
    people = defaultdict(list)
    for person, own in events.items():
        days, earlier_days = defaultdict(list), 0
        for event in own:
            for day, meeting in meetings[event]:
                days[day].append(meeting)
        for day in range(problem.week.n_days) if with_free_days else sorted(days):
            people[day, earlier_days, tuple(sorted(gather(days[day])))].append(person)
            earlier_days |= (with_earlier_days and bool(days[day])) << day
    return people


def _day_of(meetings: tuple[_Meeting, ...], periods: int, after_break: set[int]) -> Day:
    taken = [period for meeting in meetings for period in range(meeting.start, meeting.end)]
    busy, housed = set(taken), [meeting for meeting in meetings if meeting.building >= 0]
    return Day(
        periods,
        busy=sum(1 << period for period in busy),
        meetings=len(meetings),
        clashes=_clashes(meetings, busy) if len(taken) > len(busy) else 0,
        isolated=sum(m.start - 1 not in busy and m.end not in busy for m in meetings),
        last_meetings=sum(meeting.end == periods for meeting in meetings),
        building_changes=sum(
            any(one.end == meeting.start and one.building != meeting.building for one in housed)
            for meeting in housed
            if meeting.start not in after_break
        ),
    )


def _clashes(meetings: tuple[_Meeting, ...], busy: set[int]) -> int:
    def in_worst_week(held: list[int]) -> int:
        return max(sum(weeks >> week & 1 for weeks in held) for week in range(63))

    periods = ([m.weeks for m in meetings if m.start <= period < m.end] for period in busy)
    return sum(in_worst_week(held) - 1 for held in periods if len(held) > 1)


def course_charges(
    problem: Problem, timetable: Timetable, needs: list[int], courses: Iterable[int] | None = None
) -> Iterator[Charge]:
    """Of these courses, or of all."""
    rules = [rule for rule in problem.costs if not rule.is_of_people]
    slots, rooms = timetable.slots.tolist(), timetable.rooms.tolist()
    moved, days_of = moved_by_course(problem, timetable), problem.week.days_of.tolist()
    of_times = penalties_paid(problem.time_penalties, timetable.slots)
    of_rooms = penalties_paid(problem.room_penalties, timetable.rooms)
    is_carrier = (problem.carriers == np.arange(problem.n_events)).tolist()
    for course in (courses or problem.meetings) if rules else ():
        events = problem.meetings[course]
        placed = [event for event in events if slots[event] != UNPLACED]
        held = Course(
            sum(
                max(needs[e] - int(problem.seats[rooms[e]]), 0)
                for e in placed
                if rooms[e] >= 0 and is_carrier[e]
            ),
            sum(
                int(problem.avoided[e, slots[e] :][: problem.lengths[e]].sum()) + of_times[e]
                for e in placed
            ),
            reduce(or_, (days_of[slots[e]] for e in placed), 0).bit_count(),
            len({rooms[e] for e in placed} - {UNPLACED}),
            problem.wanted_days[course],
            moved[course],
            sum(of_rooms[e] for e in placed),
        )
        # A day that an unplaced meeting could bring, or that none could, breaks no hard rule.
        binding = min(held.min_days, len(events)) - (len(events) - len(placed))
        for rule in rules:
            seen = held._replace(min_days=binding) if rule.is_hard else held
            if count := int(rule.definition.counts(seen)):
                yield Charge(rule, count, [course])


def penalties_paid(rows: IntArray, places: IntArray) -> list[int]:
    """By each event, for its slot or its room."""
    event, _, penalty = rows[places[rows[:, 0]] == rows[:, 1]].T
    return list(np.bincount(event, penalty, len(places)).astype(np.int64).tolist())


def people_in(problem: Problem, charge: Charge) -> int:
    """How many times the charge counts."""
    if charge.day is None or charge.rule.side == TEACHERS:
        return len(charge.payers)
    return int(problem.group_sizes[charge.payers].sum())


def unpriced_same_day(
    problem: Problem, slots: list[int], courses: Iterable[int] | None = None
) -> tuple[int, int]:
    """Pairs of a course's meetings on one day, and the days short of those that have `min_days`."""
    if any(rule.cost == "same_day" for rule in problem.costs):
        return 0, 0
    days_of, pairs, days_short = problem.week.days_of.tolist(), 0, 0
    for events in (problem.meetings[course] for course in courses or problem.meetings):
        days = [days_of[slots[event]] for event in events if slots[event] != UNPLACED]
        if (wanted := int(problem.min_days[events[0]])) < 0:
            pairs += sum(ours & theirs > 0 for ours, theirs in combinations(days, 2))
        else:
            days_short += max(wanted - reduce(or_, days, 0).bit_count(), 0)
    return pairs, days_short
