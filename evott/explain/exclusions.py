"""Events that find no place even in an empty week."""

from collections.abc import Iterator

import numpy as np

from evott.model.arrays import BoolArray, IntArray
from evott.model.clock import clock_times, period_spans
from evott.model.costs import TEACHERS
from evott.model.labels import Labels, counted
from evott.model.problem import Problem
from evott.model.week import LONGEST_PAUSE
from evott.model.weekdays import longest_run


def teachers_of(problem: Problem, event: int) -> list[int]:
    first, end = np.searchsorted(problem.teaching[:, 0], (event, event + 1))
    return list(problem.teaching[first:end, 1].tolist())


def rooms_open_from(problem: Problem, event: int) -> BoolArray:
    """The rooms that suit the event x slots: it stays open from that start to the event's end."""
    is_open: BoolArray = problem.room_available[problem.suitable_rooms[event]]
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


def times_at(problem: Problem, event: int, slots: IntArray) -> IntArray:
    """The event's row of `clock_times` for each of these starts."""
    own = (of_all[[event]] for of_all in (problem.lengths, problem.weeks, problem.minutes))
    return clock_times(problem.week, slots, *own)


def why_no_room(problem: Problem, event: int, labels: Labels) -> str:
    needs, size = problem.event_features[event], problem.seated_together(problem.sizes)[event]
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
    students = counted(size, "student") + " with its cross-listings" * int(
        size > problem.sizes[event]
    )
    return f"it has {students}, and {largest} seats {problem.seats[equipped].max()}"


def why_no_slot(problem: Problem, event: int, labels: Labels) -> str:
    length, longest = int(problem.lengths[event]), longest_run(problem.week)
    if length > longest:
        pause = f" with no break of over {LONGEST_PAUSE} minutes"
        pause *= longest < max(problem.week.day_lengths)
        return f"its length fits no day: the longest has {counted(longest, 'period')}{pause}"
    closed = {"it is unavailable": ~problem.available[event]}
    for teacher in teachers_of(problem, event):
        closed[f"{labels.teacher(teacher)} is unavailable"] = ~problem.teacher_available[teacher]
    if problem.is_hard("avoided"):
        avoided = problem.avoided[event].copy()
        avoided[problem.time_penalties[problem.time_penalties[:, 0] == event, 1]] = True
        closed["it is to be avoided, which is a hard rule"] = avoided
    closed["the pattern has none of its weeks"] = problem.week.weeks_of & problem.weeks[event] == 0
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
        return f"in every pattern, {whole}" if problem.week.patterns else f"{whole} all week"
    causes = " or ".join(why for why, slots in closed.items() if slots.any())
    slot = "pattern" if problem.week.patterns else "period"
    return f"in every {slot if length == 1 else f'run of {length} periods'}, {causes}"


def roomless(problem: Problem, labels: Labels) -> Iterator[str]:
    for event in np.flatnonzero(~problem.suitable_rooms.any(axis=1) & ~problem.online).tolist():
        yield f"No room suits {labels.event(event)}: {why_no_room(problem, event, labels)}."


def slotless(problem: Problem, labels: Labels) -> Iterator[str]:
    for event in np.flatnonzero(~possible_starts(problem).any(axis=1)).tolist():
        yield f"No slot is open to {labels.event(event)}: {why_no_slot(problem, event, labels)}."


def too_long_for_hard_costs(problem: Problem, labels: Labels) -> Iterator[str]:
    for rule in (r for r in problem.costs if r.is_hard and r.cost in ("in_a_row", "long_day")):
        event, person = (problem.teaching if rule.side == TEACHERS else problem.enrolments).T
        counts = np.isin(person, rule.members or person)
        counts &= rule.side == TEACHERS or problem.group_sizes[person] > 0
        periods = _fewest_periods(problem)
        for one in np.unique(event[counts & (periods[event] > rule.limit)]).tolist():
            yield (
                f"{labels.event(one)} takes {counted(periods[one], 'period')}, "
                f"but the hard rule {rule.cost!r} allows {labels.people(rule)} {rule.limit}."
            )


def _fewest_periods(problem: Problem) -> IntArray:
    """That each event takes of one day."""
    if not problem.week.patterns:
        return problem.lengths
    slots = np.arange(problem.n_slots)
    spans = period_spans(problem.week, slots, np.ones_like(slots)).tolist()
    periods = np.array([max(map(int.bit_count, days)) for days in spans])
    return np.array([min(periods[is_open], default=0) for is_open in problem.open_slots])
