"""Rules between events that no timetable can keep together."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from evott.explain.exclusions import teachers_of
from evott.model.labels import Labels, counted, listing
from evott.model.orders import MOST_MATCHED, first_matching, order_cycles
from evott.model.problem import Problem


def cycles(problem: Problem, labels: Labels) -> Iterator[str]:
    for cycle in order_cycles(problem):
        chain = " before ".join(map(labels.event, [*cycle, cycle[0]]))
        yield f"The precedences form a cycle: {chain}."


def impossible_orders(problem: Problem, labels: Labels) -> Iterator[str]:
    is_open = problem.open_slots
    earliest, latest = is_open.argmax(axis=1), problem.n_slots - 1 - is_open[:, ::-1].argmax(axis=1)
    first, second = problem.precedences.T
    is_late = earliest[first] + problem.lengths[first] > latest[second]
    for one, other in problem.precedences[is_late & is_open[first].any(axis=1)].tolist():
        yield (
            f"{labels.event(one)} must come before {labels.event(other)}, but cannot lie before "
            f"{labels.slot(earliest[one])}, nor the other after {labels.slot(latest[other])}."
        )


def day_sets_of(problem: Problem, course: int) -> list[list[int]]:
    masks = problem.day_sets[problem.day_sets[:, 0] == course, 1].tolist()
    return [[day for day in range(problem.week.n_days) if mask >> day & 1] for mask in masks]


def layouts_of(problem: Problem, course: int) -> Iterator[list[int]]:
    """For each of its sets of days and each start, a slot for each meeting, if all are open."""
    week, events = problem.week, problem.meetings[course]
    is_open = problem.open_slots[events]
    slot_at = {
        pair: slot
        for slot, pair in enumerate(zip(week.day_of.tolist(), week.start_of.tolist(), strict=True))
    }
    for days in day_sets_of(problem, course):
        for start in week.start_of[week.day_of == days[0]].tolist():
            slots = [slot_at[day, start] for day in days if (day, start) in slot_at]
            if order := first_matching(is_open[:, slots]):
                yield [slots[column] for column in order]


def why_no_day_set(problem: Problem, course: int, labels: Labels) -> str | None:
    week, events, sets = problem.week, problem.meetings[course], day_sets_of(problem, course)
    suits = problem.suitable_rooms[events]
    if not sets or len(events) > MOST_MATCHED or not problem.open_slots[events].any(axis=1).all():
        return None
    if suits.any(axis=1).all() and not suits.all(axis=0).any():
        return "meetings on a set of days share their room, but no room is right for them all"
    if next(layouts_of(problem, course), None):
        return None
    named = "; ".join(" ".join(map(labels.day, days)) for days in sets)
    pins = [slot for slot in problem.pinned_slots[events].tolist() if slot >= 0]
    pinned, days = f"it is pinned to {listing(map(labels.slot, pins))}", week.day_of[pins].tolist()
    if len(set(days)) < len(days) or not any(set(days) <= set(own) for own in sets):
        return f"{pinned}, but its days are {named}"
    if len(set(week.start_of[pins].tolist())) > 1:
        return f"{pinned}, but meetings on a set of days share their start"
    if pins:
        return f"{pinned}, but that start is not open to it on the other days of {named}"
    return f"no start is open to it and its teachers on all days of {named}"


def impossible_day_sets(problem: Problem, labels: Labels) -> Iterator[str]:
    for course in sorted(set(problem.day_sets[:, 0].tolist())):
        if why := why_no_day_set(problem, course, labels):
            yield f"No set of days suits {labels.course(course)}: {why}."


def impossible_companions(problem: Problem, labels: Labels) -> Iterator[str]:
    ordered = set(map(frozenset, problem.precedences.tolist())) if len(problem.together) else set()
    pairs = {(min(pair), max(pair)) for pair in problem.together.tolist() if pair[0] != pair[1]}
    for pair in map(list, sorted(pairs)):
        opening, is_open = f"{labels.events(pair)} must start together", problem.open_slots[pair]
        if is_open.any(axis=1).all() and not is_open.all(axis=0).any():
            yield f"{opening}, but no start is open to both."
        elif frozenset(pair) in ordered:
            yield f"{opening}, but one must come after the other."
        elif shared := _shared(problem, pair[0], pair[1], labels):
            yield f"{opening}, but share {shared}."


def collisions(problem: Problem, labels: Labels) -> Iterator[str]:
    """Of events that have only one start open to them."""
    starts, fixed = problem.open_slots.argmax(axis=1).tolist(), defaultdict(list)
    for event in np.flatnonzero(problem.open_slots.sum(axis=1) == 1).tolist():
        for later in range(problem.lengths[event]):
            fixed[starts[event] + later].append(event)

    def held(event: int) -> str:
        bound = "is pinned to" if problem.pinned_slots[event] >= 0 else "can only start at"
        return f"{labels.event(event)} {bound} {labels.slot(starts[event])}"

    for slot, events in sorted(fixed.items()):
        for one, other in _sharing(problem, events):
            if slot != max(starts[one], starts[other]):
                continue
            if not (shared := _shared(problem, one, other, labels)):
                continue
            if starts[one] == starts[other] and min(problem.pinned_slots[[one, other]]) >= 0:
                pair = labels.events([one, other])
                yield f"{pair} are both pinned to {labels.slot(slot)}, but share {shared}."
            else:
                yield f"{held(one)} and {held(other)}, so they overlap, but they share {shared}."


def _sharing(problem: Problem, events: list[int]) -> Iterator[tuple[int, int]]:
    holders = {event: _holders(problem, event) for event in events}
    for one, other in combinations(events, 2):
        if any(a & b for a, b in zip(holders[one], holders[other], strict=True)):
            yield one, other


def _holders(problem: Problem, event: int) -> tuple[set[int], set[int], set[int]]:
    """The teachers, the students and the only room that it keeps from other events."""
    students = problem.students_of(event).tolist() if problem.is_hard("clash") else []
    rooms = np.flatnonzero(problem.suitable_rooms[event]).tolist()
    return set(teachers_of(problem, event)), set(students), set(rooms if len(rooms) == 1 else ())


def _shared(problem: Problem, one: int, other: int, labels: Labels) -> str:
    if not problem.weeks[one] & problem.weeks[other]:
        return ""
    holders = zip(_holders(problem, one), _holders(problem, other), strict=True)
    teachers, students, rooms = (sorted(a & b) for a, b in holders)
    people = [counted(int(problem.group_sizes[students].sum()), "student")] * bool(students)
    return listing([*map(labels.teacher, teachers), *people, *map(labels.room, rooms)])
