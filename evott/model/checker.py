"""The plain checker: the rules as they are stated, sharing nothing with the kernels."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from evott.model import clock, counting, enrolment, hard_rules, perturbation
from evott.model.costs import STUDENTS, TEACHERS
from evott.model.errors import InputError
from evott.model.hard_rules import Violation
from evott.model.labels import Labels, listing
from evott.model.problem import Problem
from evott.model.rules.relations import are_within
from evott.model.timetable import UNPLACED, Timetable

HARD_KINDS = (
    "student_clash",
    "teacher_clash",
    "room_clash",
    "unsuitable_room",
    "closed_slot",
    "precedence",
)
# Only a problem with the argument has the rule.
_KIND_OF_EXTRA = {"day_sets": "day_set", "together": "together", "max_sizes": "section_size"}
_KIND_OF_EXTRA |= {"configurations": "enrolment", "parents": "enrolment"}
MOST_NAMED = 1000  # of each kind; all are counted


@dataclass(frozen=True)
class Verdict:
    """`hard` and `soft_by_kind` are by kind, the soft ones weighted; `violations` are in words.

    `same_day` counts pairs of one course's meetings that share a day, or the days short of a
    `min_days`. It is no part of `soft`, and is 0 where a row of the costs takes its place.
    `days_short` is the second kind's share of it.
    `moved` and `altered` count the changes since an earlier timetable; see `perturbation`.
    """

    hard: dict[str, int]
    soft_by_kind: dict[str, int]
    unplaced_events: tuple[int, ...]
    distance: int
    same_day: int
    violations: tuple[Violation, ...]
    moved: int = 0
    altered: int = 0
    days_short: int = 0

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
    require_in_range(problem, timetable)
    return _verdict(problem, timetable, None)


def broken_around(problem: Problem, timetable: Timetable, events: list[int]) -> dict[str, int]:
    """A verdict's `hard`, found faster by looking at the students of these events alone."""
    return _verdict(problem, timetable, events).hard


def _verdict(problem: Problem, timetable: Timetable, around: list[int] | None) -> Verdict:
    slots, rooms, labels = timetable.slots.tolist(), timetable.rooms.tolist(), Labels(problem)
    attendance = problem.attendance(timetable.sections)
    needs = counting.seats_needed(problem, attendance)
    seen = attendance
    if around is not None:
        seen = seen[np.isin(seen[:, 1], seen[np.isin(seen[:, 0], around), 1])]
    placed = clock.placed_meetings(problem, timetable)
    occupancy = np.column_stack([np.arange(len(rooms)), rooms])
    students, teachers, occupants = (
        counting.events_by_holder(counting.carried(problem, timetable, pairs), slots)
        for pairs in (seen, problem.teaching, occupancy[timetable.rooms >= 0])
    )
    hard, violations = dict.fromkeys(_hard_kinds(problem), 0), []

    for kind, holders, name in (
        ("student_clash", students if problem.is_hard("clash") else {}, labels.student),
        ("teacher_clash", teachers, labels.teacher),
        ("room_clash", occupants, labels.room),
    ):
        for holder, slot, events, pairs in hard_rules.double_bookings(problem, holders, slots):
            if hard[kind] < MOST_NAMED:
                message = f"{name(holder)} has {labels.events(events)} at {labels.slot(slot)}"
                violations.append(Violation(kind, message))
            hard[kind] += pairs
        for holder, *events in clock.clashing_pairs(problem, placed, holders, kind != "room_clash"):
            hard[kind] += 1
            if hard[kind] <= MOST_NAMED:
                both = listing(f"{labels.event(e)} at {labels.slot(slots[e])}" for e in events)
                is_walk = not are_within(placed[events[0]], placed[events[1]], 0)
                message = f"{name(holder)} has {both}{', with no time to travel' * is_walk}"
                violations.append(Violation(kind, message))
    for violation in chain(
        hard_rules.misplacements(problem, slots, rooms, needs, labels),
        hard_rules.broken_links(problem, slots, rooms, placed, labels),
        enrolment.wrong_enrolments(problem, timetable.sections, labels)
        if "enrolment" in hard
        else (),
        hard_rules.oversized_sections(problem, slots, attendance, labels),
    ):
        hard[violation.kind] += 1
        if hard[violation.kind] <= MOST_NAMED:
            violations.append(violation)

    soft = {rule.name: 0 for rule in problem.costs if not rule.is_hard}
    for charge in chain(
        counting.person_charges(problem, timetable, STUDENTS, students),
        counting.person_charges(problem, timetable, TEACHERS, teachers),
        counting.course_charges(problem, timetable, needs),
    ):
        rule, count = charge.rule, charge.amount * counting.people_in(problem, charge)
        if not rule.is_hard:
            soft[rule.cost] += rule.weight * count
        elif rule.cost in hard:
            if hard[rule.cost] < MOST_NAMED:
                violations.append(Violation(rule.name, _in_words(charge, labels)))
            hard[rule.cost] += count

    for relation in (relation for relation in problem.relations if not relation.is_hard):
        cost = relation.cost_of(clock.excess_of(problem, relation, placed), problem.week.n_weeks)
        soft[relation.kind] = soft.get(relation.kind, 0) + cost

    unplaced = tuple(event for event, slot in enumerate(slots) if slot == UNPLACED)
    distance = sum(int(problem.sizes[event]) for event in unplaced)
    on_one_day, days_short = counting.unpriced_same_day(problem, slots)
    same_day = on_one_day + days_short
    moved = perturbation.moved_by_course(problem, timetable).total()
    altered = perturbation.altered(problem, timetable)
    return Verdict(
        hard, soft, unplaced, distance, same_day, tuple(violations), moved, altered, days_short
    )


def _hard_kinds(problem: Problem) -> Iterator[str]:
    """A hard `clash` is a `student_clash`, and a hard `overfull` an `unsuitable_room`."""
    yield from HARD_KINDS
    yield from (kind for extra, kind in _KIND_OF_EXTRA.items() if extra in problem.extras)
    yield from (r.name for r in problem.costs if r.is_hard and r.cost not in ("clash", "overfull"))
    kinds = (relation.kind for relation in problem.relations if relation.is_hard)
    yield from ("enrolment" if kind == "same_section" else kind for kind in kinds)


def _in_words(charge: counting.Charge, labels: Labels) -> str:
    rule = f"the hard rule {charge.rule.cost!r}"
    if charge.day is None:
        return f"{labels.course(charge.payers[0])} breaks {rule}"
    name = labels.teacher if charge.rule.side == TEACHERS else labels.student
    return f"{labels.day(charge.day)} breaks {rule} for {listing(map(name, charge.payers))}"


def require_in_range(problem: Problem, timetable: Timetable) -> None:
    if len(timetable.slots) != problem.n_events:
        raise InputError(f"a timetable of {len(timetable.slots)} events, not {problem.n_events}")
    places = zip(timetable.slots.tolist(), timetable.rooms.tolist(), strict=True)
    for event, (slot, room) in enumerate(places):
        inside = (
            0 <= slot < problem.n_slots and -int(problem.online[event]) <= room < problem.n_rooms
        )
        if not inside and (slot, room) != (UNPLACED, UNPLACED):
            raise InputError(f"event {event}: there is no slot {slot} with room {room}")
    if timetable.sections.shape != (len(problem.choices),):
        raise InputError(
            f"a timetable of {timetable.sections.size} sections, not {len(problem.choices)}"
        )
    least, sections = -bool(len(problem.configurations)), timetable.sections.tolist()
    for split, student, section in zip(*problem.choices.T.tolist(), sections, strict=True):
        if not least <= section < len(problem.sections[split]):
            raise InputError(f"student {student}: split {split} has no section {section}")
