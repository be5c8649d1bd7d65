"""Courses whose meetings must take one of some sets of days, at one time and in one room."""

from collections.abc import Iterator

from evott.model.labels import Labels, listing
from evott.model.orders import MOST_MATCHED, first_matching
from evott.model.problem import Problem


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
