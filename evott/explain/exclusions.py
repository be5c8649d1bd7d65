"""Events that find no place even in an empty week."""

from collections.abc import Iterator

import numpy as np

from evott.model.arrays import BoolArray
from evott.model.costs import TEACHERS
from evott.model.labels import Labels, counted, listing
from evott.model.problem import Problem
from evott.model.week import LONGEST_PAUSE
from evott.model.weekdays import longest_run


def teachers_of(problem: Problem, event: int) -> list[int]:
    return list(problem.teaching[problem.teaching[:, 0] == event, 1].tolist())


def rooms_open_from(problem: Problem, event: int) -> BoolArray:
    """Rooms x slots: it suits the event, and stays open from that start to its end."""
    is_open = problem.room_available & problem.suitable_rooms[event][:, None]
    for _ in range(problem.lengths[event] - 1):
        is_open[:, :-1] &= is_open[:, 1:].copy()
    return is_open


def possible_starts(problem: Problem) -> BoolArray:
    """Events x slots: open to it, and to some room that suits it, if any does."""
    starts = problem.open_slots.copy()
    closes = ~problem.room_available.all(axis=1)
    suits = problem.suitable_rooms
    for event in np.flatnonzero(suits.any(axis=1) & ~suits[:, ~closes].any(axis=1)).tolist():
        starts[event] &= rooms_open_from(problem, event).any(axis=0)
    return starts


def why_no_room(problem: Problem, event: int, labels: Labels) -> str:
    needs, size = problem.event_features[event], problem.sizes[event]
    wanted, allowed = labels.features(np.flatnonzero(needs)), problem.allowed_rooms[event]
    if (pin := problem.pinned_rooms[event]) >= 0:
        if not allowed[pin]:
            return f"it is pinned to {labels.room(pin)}, which it may not use"
        lacking = labels.features(np.flatnonzero(needs & ~problem.room_features[pin]))
        fault = (
            f"lacks {lacking}" if lacking else f"seats {problem.seats[pin]} of its {size} students"
        )
        return f"it is pinned to {labels.room(pin)}, which {fault}"
    if not allowed.any():
        return "it may use no room"
    room = "room" if allowed.all() else "room that it may use"
    equipped = allowed & ~(needs & ~problem.room_features).any(axis=1)
    if not equipped.any():
        return f"no {room} has {wanted}"
    largest = f"the largest {room} with {wanted}" if wanted else f"the largest {room}"
    return f"it has {counted(size, 'student')}, and {largest} seats {problem.seats[equipped].max()}"


def why_no_slot(problem: Problem, event: int, labels: Labels) -> str:
    length, longest = int(problem.lengths[event]), longest_run(problem.week)
    if length > longest:
        pause = f" with no break of over {LONGEST_PAUSE} minutes"
        pause *= longest < max(problem.week.day_lengths)
        return f"its length fits no day: the longest has {counted(longest, 'period')}{pause}"
    closed = {"it is unavailable": ~problem.available[event]}
    for teacher in teachers_of(problem, event):
        closed[f"{labels.teacher(teacher)} is unavailable"] = ~problem.teacher_available[teacher]
    closed["it is to be avoided, which is a hard rule"] = problem.avoided[event] & problem.is_hard(
        "avoided"
    )
    suits = np.flatnonzero(problem.suitable_rooms[event]).tolist()
    shut = f"{labels.room(suits[0])} is closed" if len(suits) == 1 else "its rooms are closed"
    if (pin := problem.pinned_slots[event]) >= 0:
        taken, pinned = slice(pin, pin + length), f"it is pinned to {labels.slot(pin)}"
        if taken.stop > problem.n_slots or not problem.week.follows_on[taken][1:].all():
            return f"{pinned}, from where its {length} periods run into a break or the day's end"
        return f"{pinned}, when {next((why for why in closed if closed[why][taken].any()), shut)}"
    if problem.open_slots[event].any():
        return f"{shut} whenever it could be held"
    if whole := next((why for why, slots in closed.items() if slots.all()), None):
        return f"{whole} all week"
    causes = " or ".join(why for why, slots in closed.items() if slots.any())
    return f"in every {'period' if length == 1 else f'run of {length} periods'}, {causes}"


def roomless(problem: Problem, labels: Labels) -> Iterator[str]:
    for event in np.flatnonzero(~problem.suitable_rooms.any(axis=1) & ~problem.online).tolist():
        yield f"No room suits {labels.event(event)}: {why_no_room(problem, event, labels)}."


def slotless(problem: Problem, labels: Labels) -> Iterator[str]:
    for event in np.flatnonzero(~possible_starts(problem).any(axis=1)).tolist():
        yield f"No slot is open to {labels.event(event)}: {why_no_slot(problem, event, labels)}."


def too_long_for_hard_costs(problem: Problem, labels: Labels) -> Iterator[str]:
    for rule in (r for r in problem.costs if r.is_hard and r.cost in ("in_a_row", "long_day")):
        attended = (
            problem.teaching[:, 0] if rule.side == TEACHERS else np.flatnonzero(problem.enrolled)
        )
        for event in np.unique(attended[problem.lengths[attended] > rule.limit]).tolist():
            yield (
                f"{labels.event(event)} takes {counted(problem.lengths[event], 'period')}, "
                f"but the hard rule {rule.cost!r} allows {rule.side} {rule.limit}."
            )


def short_of_seats(problem: Problem, labels: Labels) -> Iterator[str]:
    """A section holds as many as its limit and its largest room allow."""
    for split, courses in problem.sections.items():
        firsts = [problem.meetings[course][0] for course in courses]
        choosers = problem.choices[problem.choices[:, 0] == split, 1]
        students = int(problem.group_sizes[choosers].sum() + problem.enrolled[firsts].sum())
        limits = np.where(problem.max_sizes[firsts] > 0, problem.max_sizes[firsts], students)
        seats = (problem.suitable_rooms[firsts] * problem.seats).max(axis=1)
        is_bound = problem.is_hard("overfull") & (seats > 0) & (seats < limits)
        if (places := int(np.where(is_bound, seats, limits).sum())) < students:
            advice = "; no room that suits them is larger, so lower `max_size`" * bool(
                is_bound.any()
            )
            sections = listing(map(labels.course, courses), 3)
            yield f"{sections} have {counted(places, 'place')} for {students} students{advice}."
