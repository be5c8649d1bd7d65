"""Adding up a problem's costs for a timetable, each by its function in `costs`."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evott.model.arrays import IntArray
from evott.model.costs import (
    COURSE_COSTS,
    PERSON_COSTS,
    STUDENTS,
    TEACHERS,
    CostRule,
    Course,
    Day,
    Meeting,
)
from evott.model.perturbation import moved_by_course
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable
from evott.model.weekdays import labelled


class Charge(NamedTuple):
    """A rule's count, not yet weighted, for some people on a day, or for a course."""

    rule: CostRule
    amount: int
    payers: list[int]  # students or teachers who each have that count, or one course
    day: int | None = None


def events_by_holder(pairs: IntArray, slots: list[int]) -> dict[int, list[int]]:
    """The placed events of each student, teacher or room."""
    events = defaultdict(list)
    for event, holder in pairs.tolist():
        if slots[event] != UNPLACED:
            events[holder].append(event)
    return events


def seats_needed(problem: Problem, attendance: IntArray) -> list[int]:
    event, student = attendance.T
    attending = np.bincount(event, problem.group_sizes[student], problem.n_events).astype(np.int64)
    return list(np.where(problem.head_counts < 0, attending, problem.head_counts).tolist())


def person_charges(
    problem: Problem, timetable: Timetable, who: str, events: dict[int, list[int]]
) -> Iterator[Charge]:
    """A hard `clash` is left out: the checker names each."""
    rules = [rule for rule in problem.costs if rule.cost in PERSON_COSTS and rule.who == who]
    rules = [rule for rule in rules if not (rule.cost == "clash" and rule.is_hard)]
    if not rules:
        return
    if who == STUDENTS and "group_sizes" in problem.extras:
        events = {student: own for student, own in events.items() if problem.group_sizes[student]}
    week = labelled(problem.week)
    first_slots = week.day_starts.tolist()
    times = [week.times[first_slots[day] : first_slots[day + 1]] for day in range(week.n_days)]
    after_break: list[set[int]] = [set() for _ in times]
    for slot in np.flatnonzero(~week.follows_on).tolist():
        after_break[week.day_of[slot]].add(int(week.period_of[slot]))

    for (day, earlier_days, meetings), people in _alike_days(problem, timetable, events).items():
        busy = sorted({period for m in meetings for period in range(m.start, m.end)})
        held = Day(meetings, busy, times[day], after_break[day], earlier_days)
        for rule in rules:
            if count := PERSON_COSTS[rule.cost].counts(held, rule.limit):
                yield Charge(rule, int(count), people, day)


def _alike_days(
    problem: Problem, timetable: Timetable, events: dict[int, list[int]]
) -> dict[tuple[int, int, tuple[Meeting, ...]], list[int]]:
    """Who has each day, by its number, the person's earlier days, and its meetings."""
    starts = problem.week.period_of[timetable.slots]
    buildings = np.where(timetable.rooms < 0, -1, problem.buildings[timetable.rooms])
    columns = (starts, starts + problem.lengths, problem.weeks, buildings)
    meetings = list(map(Meeting._make, np.column_stack(columns).tolist()))
    day_of = problem.week.day_of[timetable.slots].tolist()
    # The competition counts busy periods, so to it two events that clash are one meeting.
    gather = list if problem.extras else set
    people = defaultdict(list)
    for person, own in events.items():
        days = defaultdict(list)
        for event in own:
            days[day_of[event]].append(meetings[event])
        for earlier_days, day in enumerate(sorted(days)):
            people[day, earlier_days, tuple(sorted(gather(days[day])))].append(person)
    return people


def course_charges(problem: Problem, timetable: Timetable, needs: list[int]) -> Iterator[Charge]:
    rules = [rule for rule in problem.costs if rule.cost in COURSE_COSTS]
    slots, rooms = timetable.slots.tolist(), timetable.rooms.tolist()
    moved = moved_by_course(problem, timetable)
    for course, events in problem.meetings.items() if rules else ():
        placed = [event for event in events if slots[event] != UNPLACED]
        held = Course(
            [int(problem.week.day_of[slots[e]]) for e in placed],
            [rooms[e] for e in placed],
            [max(needs[e] - int(problem.seats[rooms[e]]), 0) * (rooms[e] >= 0) for e in placed],
            [int(problem.avoided[e, slots[e] :][: problem.lengths[e]].sum()) for e in placed],
            problem.wanted_days[course],
            moved[course],
        )
        # A day that an unplaced meeting could bring, or that none could, breaks no hard rule.
        binding = min(held.min_days, len(events)) - (len(events) - len(placed))
        for rule in rules:
            seen = held._replace(min_days=binding) if rule.is_hard else held
            if count := COURSE_COSTS[rule.cost](seen):
                yield Charge(rule, count, [course])


def people_in(problem: Problem, charge: Charge) -> int:
    """How many times the charge counts."""
    if charge.day is None or charge.rule.who == TEACHERS:
        return len(charge.payers)
    return int(problem.group_sizes[charge.payers].sum())


def unpriced_same_day(problem: Problem, slots: list[int]) -> tuple[int, int]:
    """Pairs of a course's meetings on one day, and the days short of those that have `min_days`."""
    if any(rule.cost == "same_day" for rule in problem.costs):
        return 0, 0
    day_of, pairs, days_short = problem.week.day_of.tolist(), 0, 0
    for events in problem.meetings.values():
        days = Counter(day_of[slots[event]] for event in events if slots[event] != UNPLACED)
        if (wanted := int(problem.min_days[events[0]])) < 0:
            pairs += sum(meetings * (meetings - 1) // 2 for meetings in days.values())
        else:
            days_short += max(wanted - len(days), 0)
    return pairs, days_short
