"""Laying a timetable's days on the calendar: a week, or a cycle of several."""

import re
import warnings
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import accumulate, pairwise
from math import lcm

from evott.model.errors import InputNote
from evott.model.weekdays import weekdays_of

WORKING_DAYS = 5
Cycle = list[int | None]  # the timetable's day on each date from the first, until they repeat


def cycle_of(names: Sequence[str], first_day: date) -> Cycle:
    """By the weekdays in the days' names, if they have them. The term starts in its first week."""
    if (weekdays := _weekdays_in(tuple(names))) is None:
        return _in_turn(names, first_day)
    places = [(weekday - weekdays[0]) % 7 for weekday in weekdays]
    if len(set(places)) < len(places):
        steps = ((later - earlier - 1) % 7 + 1 for earlier, later in pairwise(weekdays))
        places = _by_occurrence(places) or list(accumulate(steps, initial=0))
    day_at, length = {place: day for day, place in enumerate(places)}, max(places) // 7 * 7 + 7
    start = (first_day.weekday() - weekdays[0]) % 7
    if start > max(place for place in places if place < 7):  # the weekend before the first week
        start -= 7
    cycle = [day_at.get((start + later) % length) for later in range(length)]
    if length > 7:
        later, day = next((later, day) for later, day in enumerate(cycle) if day is not None)
        note = (
            f"the days' names are read as a cycle of {length // 7} weeks, "
            f"in which {first_day + timedelta(later)} is {names[day]!r}."
        )
        warnings.warn(note, InputNote, stacklevel=1)
    return cycle


def _by_occurrence(places: list[int]) -> list[int] | None:
    """For days that are listed as `Mon A`, `Mon B`, `Tue A`, and not in the calendar's order."""
    if places != sorted(places):
        return None
    return [place + 7 * places[:day].count(place) for day, place in enumerate(places)]


def _weekdays_in(names: tuple[str, ...]) -> list[int] | None:
    """Of names such as `Mon`, `Mon A`, `Week 2 Tue` or `Wed2`."""
    words = [re.findall(r"[^\W\d_]+", name) for name in names]
    readings = [names] + [
        tuple(own[place] for own in words)
        for place in (0, -1)
        if all(words) and len(set(map(tuple, words))) > 1
    ]
    for reading in readings:
        known = [weekday for weekday in weekdays_of(reading) if weekday is not None]
        if len(known) == len(names):
            return known
    return None


def _in_turn(names: Sequence[str], first_day: date) -> Cycle:
    """Up to seven follow one another in each week. More go round on working days."""
    count, cause = len(names), "The days' names are not known as weekdays, so they follow"
    if count <= 7:
        cycle: Cycle = [day if day < count else None for day in range(7)]
        guess = f"from {first_day}. That puts {names[0]!r} on a {first_day:%A}"
    else:
        working = next((days for days in (5, 6, 7) if count % days == 0), WORKING_DAYS)
        turns = iter(range(total := lcm(count, working)))
        weekdays = ((first_day.weekday() + later) % 7 for later in range(total // working * 7))
        cycle = [next(turns) % count if weekday < working else None for weekday in weekdays]
        last = ("Friday", "Saturday", "Sunday")[working - WORKING_DAYS]
        guess = (
            f"from {first_day}, on Monday to {last}. "
            "Names such as 'Mon A' and 'Mon B' would say otherwise"
        )
    warnings.warn(f"{cause} one another {guess}.", InputNote, stacklevel=1)
    return cycle
