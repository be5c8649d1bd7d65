"""The plain checker: the rules as the competition states them, sharing nothing with the kernels."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

from evott.model.errors import InputError
from evott.model.labels import Labels
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable

HARD_KINDS = (
    "student_clash",
    "teacher_clash",
    "room_clash",
    "unsuitable_room",
    "closed_slot",
    "precedence",
)
SOFT_KINDS = ("in_a_row", "single_event", "last_period")
MOST_NAMED = 1000  # of each kind; all are counted


class Violation(NamedTuple):
    kind: str
    message: str


@dataclass(frozen=True)
class Verdict:
    """`hard` and `soft_by_kind` are counts by kind; `violations` puts the hard ones in words.

    `same_day` counts pairs of one course's meetings that share a day. It is no part of `soft`.
    """

    hard: dict[str, int]
    soft_by_kind: dict[str, int]
    unplaced_events: tuple[int, ...]
    distance: int
    same_day: int
    violations: tuple[Violation, ...]

    @property
    def unplaced(self) -> int:
        return len(self.unplaced_events)

    @property
    def soft(self) -> int:
        return sum(self.soft_by_kind.values())

    @property
    def feasible(self) -> bool:
        return not self.unplaced and not any(self.hard.values())

    def as_dict(self) -> dict[str, Any]:
        names = ("feasible", "soft", "unplaced", "distance", "same_day", "hard", "soft_by_kind")
        return {name: getattr(self, name) for name in names}


def check(problem: Problem, timetable: Timetable) -> Verdict:
    """Judge a timetable. Raises InputError if it is not one of this problem."""
    _require_in_range(problem, timetable)
    slots, rooms = timetable.slots.tolist(), timetable.rooms.tolist()
    placed = [event for event, slot in enumerate(slots) if slot != UNPLACED]
    unplaced = tuple(event for event, slot in enumerate(slots) if slot == UNPLACED)
    labels = Labels(problem)
    students = _events_by_holder(problem.enrolments.tolist(), slots)
    teachers = _events_by_holder(problem.teaching.tolist(), slots)
    occupants = _events_by_holder([[event, rooms[event]] for event in placed], slots)

    hard, violations = dict.fromkeys(HARD_KINDS, 0), []
    for kind, holders, name in (
        ("student_clash", students, labels.student),
        ("teacher_clash", teachers, labels.teacher),
        ("room_clash", occupants, labels.room),
    ):
        for holder, slot, events in _double_bookings(holders, slots):
            if hard[kind] < MOST_NAMED:
                message = f"{name(holder)} has {labels.events(events)} at {labels.slot(slot)}"
                violations.append(Violation(kind, message))
            hard[kind] += len(events) * (len(events) - 1) // 2
    for violation in _misplacements(problem, slots, rooms, placed, labels):
        hard[violation.kind] += 1
        if hard[violation.kind] <= MOST_NAMED:
            violations.append(violation)

    return Verdict(
        hard,
        _soft_costs(problem, students, slots),
        unplaced,
        sum(int(problem.sizes[event]) for event in unplaced),
        _same_day_pairs(problem, placed, slots),
        tuple(violations),
    )


def _require_in_range(problem: Problem, timetable: Timetable) -> None:
    if len(timetable.slots) != problem.n_events:
        raise InputError(f"a timetable of {len(timetable.slots)} events, not {problem.n_events}")
    places = zip(timetable.slots.tolist(), timetable.rooms.tolist(), strict=True)
    for event, (slot, room) in enumerate(places):
        inside = 0 <= slot < problem.n_slots and 0 <= room < problem.n_rooms
        if not inside and (slot, room) != (UNPLACED, UNPLACED):
            raise InputError(f"event {event}: there is no slot {slot} with room {room}")


def _events_by_holder(pairs: list[list[int]], slots: list[int]) -> dict[int, list[int]]:
    """The placed events of each student, teacher or room."""
    events = defaultdict(list)
    for event, holder in pairs:
        if slots[event] != UNPLACED:
            events[holder].append(event)
    return events


def _double_bookings(
    holders: dict[int, list[int]], slots: list[int]
) -> Iterator[tuple[int, int, list[int]]]:
    for holder, events in sorted(holders.items()):
        if len({slots[event] for event in events}) < len(events):
            by_slot = defaultdict(list)
            for event in events:
                by_slot[slots[event]].append(event)
            yield from ((holder, slot, held) for slot, held in by_slot.items() if len(held) > 1)


def _misplacements(
    problem: Problem, slots: list[int], rooms: list[int], placed: list[int], labels: Labels
) -> Iterator[Violation]:
    for event in placed:
        name, slot, room = labels.event(event), slots[event], rooms[event]
        if fault := _room_fault(problem, event, room, labels):
            yield Violation("unsuitable_room", f"{name} is in {labels.room(room)}, {fault}")
        if problem.pinned_slots[event] not in (UNPLACED, slot):
            pin = labels.slot(problem.pinned_slots[event])
            yield Violation("closed_slot", f"{name} is at {labels.slot(slot)}, but pinned to {pin}")
        elif not problem.available[event, slot]:
            yield Violation("closed_slot", f"{name} is not available at {labels.slot(slot)}")
    for first, second in problem.precedences.tolist():
        if slots[first] >= slots[second] != UNPLACED:
            earlier, later = (
                f"{labels.event(e)} ({labels.slot(slots[e])})" for e in (first, second)
            )
            yield Violation("precedence", f"{earlier} must come before {later}")


def _room_fault(problem: Problem, event: int, room: int, labels: Labels) -> str | None:
    if problem.sizes[event] > problem.seats[room]:
        return f"which seats {problem.seats[room]} of its {problem.sizes[event]} students"
    lacking = (problem.event_features[event] & ~problem.room_features[room]).nonzero()[0]
    if len(lacking):
        return f"which lacks {labels.features(lacking)}"
    if problem.pinned_rooms[event] not in (UNPLACED, room):
        return f"but pinned to {labels.room(problem.pinned_rooms[event])}"
    return None


def _soft_costs(
    problem: Problem, students: dict[int, list[int]], slots: list[int]
) -> dict[str, int]:
    day_of, last_slots = problem.week.day_of.tolist(), set(problem.week.last_slots.tolist())
    costs = dict.fromkeys(SOFT_KINDS, 0)
    for events in students.values():
        busy = {slots[event] for event in events}
        days = [day_of[slot] for slot in busy]
        costs["last_period"] += len(busy & last_slots)
        costs["single_event"] += sum(days.count(day) == 1 for day in set(days))
        costs["in_a_row"] += sum(
            slot - 1 in busy and slot - 2 in busy and day_of[slot - 2] == day_of[slot]
            for slot in busy
        )
    return costs


def _same_day_pairs(problem: Problem, placed: list[int], slots: list[int]) -> int:
    days = defaultdict(list)
    for event in placed:
        days[int(problem.courses[event])].append(int(problem.week.day_of[slots[event]]))
    return sum(one == other for held in days.values() for one, other in combinations(held, 2))
