"""The hard rules that every problem has, each broken one put in words."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from evott.model import clock
from evott.model.arrays import IntArray
from evott.model.labels import Labels, counted
from evott.model.problem import Problem
from evott.model.rules.relations import Over, Placed, is_earlier_in_week, start_together
from evott.model.timetable import UNPLACED


class Violation(NamedTuple):
    kind: str
    message: str


def double_bookings(
    problem: Problem, holders: dict[int, list[int]], slots: list[int]
) -> Iterator[tuple[int, int, list[int], int]]:
    """A holder, a slot, its events then, and how many pairs of those share a week.

    A clash of several periods comes once, with the pairs of them all.
    """
    lengths, weeks = problem.lengths.tolist(), problem.weeks.tolist()
    taken = [range(slot, slot + length) for slot, length in zip(slots, lengths, strict=True)]
    for holder, events in () if problem.week.patterns else sorted(holders.items()):
        periods = [slot for event in events for slot in taken[event]]
        if len(set(periods)) == len(periods):
            continue
        by_slot = defaultdict(list)
        for event in events:
            for slot in taken[event]:
                by_slot[slot].append(event)
        clashes = {}
        for slot, held in by_slot.items():
            if "weeks" not in problem.extras:
                pairs = len(held) * (len(held) - 1) // 2
            else:
                pairs = sum(weeks[one] & weeks[two] > 0 for one, two in combinations(held, 2))
            if pairs:
                clashes[slot] = pairs
        totals: Counter[int] = Counter()
        for slot, pairs in clashes.items():
            same = (other for other in clashes if set(by_slot[slot]) <= set(by_slot[other]))
            totals[min(same, key=lambda other: (-len(by_slot[other]), other))] += pairs
        for slot, pairs in totals.items():
            yield holder, min(slot, problem.n_slots - 1), by_slot[slot], pairs


def misplacements(
    problem: Problem, slots: list[int], rooms: list[int], needs: list[int], labels: Labels
) -> Iterator[Violation]:
    for event, (slot, room) in enumerate(zip(slots, rooms, strict=True)):
        if slot == UNPLACED:
            continue
        if fault := _room_fault(problem, event, slot, room, needs[event], labels):
            message = f"{labels.event(event)} is in {labels.room(room)}, {fault}"
            yield Violation("unsuitable_room", message)
        if not problem.open_slots[event, slot] and (
            fault := slot_fault(problem, event, slot, labels)
        ):
            yield Violation("closed_slot", f"{labels.event(event)} {fault}")


def slot_fault(problem: Problem, event: int, slot: int, labels: Labels) -> str | None:
    here, taken = labels.slot(slot), slice(slot, slot + problem.lengths[event])
    if problem.pinned_slots[event] not in (UNPLACED, slot):
        return f"is at {here}, but pinned to {labels.slot(problem.pinned_slots[event])}"
    if taken.stop > problem.n_slots or not problem.week.follows_on[taken][1:].all():
        length = counted(problem.lengths[event], "period")
        return f"is at {here}, from where its {length} run into a break or the end of the day"
    if problem.week.patterns and not problem.weeks[event] & problem.week.patterns[slot].weeks:
        return f"is at {here}, which is in none of its weeks"
    if not (is_open := problem.available[event, taken]).all():
        return f"is not available at {labels.slot(slot + int(is_open.argmin()))}"
    for teacher in problem.teaching[problem.teaching[:, 0] == event, 1].tolist():
        if not (is_open := problem.teacher_available[teacher, taken]).all():
            then = labels.slot(slot + int(is_open.argmin()))
            return f"is at {here}, but {labels.teacher(teacher)} is not available at {then}"
    return None


def _room_fault(
    problem: Problem, event: int, slot: int, room: int, needed: int, labels: Labels
) -> str | None:
    if room == UNPLACED:
        return None
    if problem.online[event]:
        return "but held online"
    if needed > problem.seats[room] and problem.is_hard("overfull"):
        return f"which seats {problem.seats[room]} of its {needed} students"
    lacking = (problem.event_features[event] & ~problem.room_features[room]).nonzero()[0]
    if len(lacking):
        return f"which lacks {labels.features(lacking)}"
    if problem.pinned_rooms[event] not in (UNPLACED, room):
        return f"but pinned to {labels.room(problem.pinned_rooms[event])}"
    if not problem.allowed_rooms[event, room]:
        return "which it may not use"
    if not (is_open := problem.room_available[room, slot : slot + problem.lengths[event]]).all():
        return f"which is closed at {labels.slot(slot + int(is_open.argmin()))}"
    return None


def broken_links(
    problem: Problem, slots: list[int], rooms: list[int], placed: dict[int, Placed], labels: Labels
) -> Iterator[Violation]:
    """Rules between events. None binds an event that is unplaced."""

    def where(event: int) -> str:
        return f"{labels.event(event)} ({labels.slot(slots[event])})"

    for first, second in problem.precedences.tolist():
        a, b = placed.get(first), placed.get(second)
        if a and b and not is_earlier_in_week(a, b, 0, 0):
            yield Violation("precedence", f"{where(first)} must come before {where(second)}")
    for one, other in problem.together.tolist():
        a, b = placed.get(one), placed.get(other)
        if a and b and not start_together(a, b, 0, 0):
            yield Violation("together", f"{where(one)} must start with {where(other)}")
    for relation in (relation for relation in problem.relations if relation.is_hard):
        for one, other in clock.broken_pairs(problem, relation, placed):
            message = f"{where(one)} and {where(other)} break {relation.in_words()}"
            yield Violation(relation.kind, message)
        is_of_set = relation.definition.over in (Over.DAYS, Over.DATES)
        if is_of_set and clock.excess_of(problem, relation, placed):
            message = f"{labels.events(relation.events)} break {relation.in_words()}"
            yield Violation(relation.kind, message)
    day_sets = defaultdict(list)
    for course, days in problem.day_sets.tolist():
        day_sets[course].append(days)
    for course, allowed in day_sets.items():
        if fault := day_set_fault(problem, course, allowed, slots, rooms, labels):
            yield Violation("day_set", fault)


def day_set_fault(
    problem: Problem,
    course: int,
    allowed: list[int],
    slots: list[int],
    rooms: list[int],
    labels: Labels,
) -> str | None:
    held = [event for event in problem.meetings[course] if slots[event] != UNPLACED]
    days = sum({1 << int(problem.week.day_of[slots[event]]) for event in held})
    if days.bit_count() < len(held) or not any(days & ~ours == 0 for ours in allowed):
        return f"{labels.course(course)} is on none of its sets of days"
    if len({(problem.week.start_of[slots[event]], rooms[event]) for event in held}) > 1:
        return f"the meetings of {labels.course(course)} must share their start and room"
    return None


def oversized_sections(
    problem: Problem, slots: list[int], attendance: IntArray, labels: Labels
) -> Iterator[Violation]:
    event, student = attendance.T
    attending = np.bincount(event, problem.group_sizes[student], problem.n_events).astype(np.int64)
    for course, events in problem.meetings.items():
        most = problem.section_limits[events[0]]
        if attending[events].max() > most and any(slots[e] != UNPLACED for e in events):
            found = counted(attending[events].max(), "student")
            yield Violation(
                "section_size", f"{labels.course(course)} has {found}, not {most} at most"
            )
