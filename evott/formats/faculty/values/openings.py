"""The columns `unavailable`, `available` and `avoid`, on a grid or on patterns.

The times of a cell are a number with a bit for each period, or on patterns for each minute of the
week. So those of several rows add up, and a pattern can be held against them.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from evott.formats.faculty.values.lists import SURE, items
from evott.formats.faculty.values.times import Time, slots_of, times_in
from evott.formats.spreadsheets.cells import count_in, is_nothing, yes_or_no
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Place, Row
from evott.model.limits import MAX_PENALTY
from evott.model.week import WHOLE_DAY, Week, minutes_of

Grades = dict[int, int]  # how much each period is avoided
_ALWAYS = -1
_GRADED = re.compile(r"(.*\S)\s*=\s*(\S+)")


def closed_slots(rows: Iterable[Row], week: Week | None) -> set[int]:
    """The rows' closed times add up, and so do their open ones."""
    if week is None:
        return set()
    closed, opened = 0, None
    for row in rows:
        for cell in row.every("unavailable"):
            closed |= _times(cell, week, row.at("unavailable"))
        for cell in (cell for cell in row.every("available") if not is_nothing(cell)):
            opened = (opened or 0) | _times(cell, week, row.at("available"))
    return _touching(closed if opened is None else closed | ~opened, _masks(week))


def grades_at(row: Row, week: Week | None) -> Grades:
    """Of the periods in `Fri; Mon 09:00 = 3`. `yes`, or a number alone, is for the whole week."""
    grades: Grades = {}
    place = row.at("avoid")
    for item in (item for cell in row.every("avoid") if week for item in items(cell, SURE)):
        assert week
        graded = _GRADED.fullmatch(item)
        if len(item) < 3 and item.isdigit():  # a longer one is a time, as 900 is
            times, grade = _ALWAYS, grade_in(item, place)
        else:
            times = _times(graded[1] if graded else item, week, place)
            grade = grade_in(graded[2], place) if graded else 1
        periods = _touching(times, _masks(week, of_periods=True))
        grades = highest(grades, dict.fromkeys(periods if grade else (), grade))
    return grades


def grade_in(cell: str, place: Place) -> int:
    """`yes` is 1."""
    answer = False if is_nothing(cell) else cell.casefold() == "avoid" or yes_or_no(cell)
    grade = count_in(cell) if answer is None else int(answer)
    if grade is None or grade > MAX_PENALTY:
        place.fault(f"{quoted(cell)} is neither yes nor no, nor a number up to {MAX_PENALTY:,}")
        return 0
    return grade


def highest(*several: Grades) -> Grades:
    return dict(sorted(pair for grades in several for pair in grades.items()))


def patterns_touching(periods: Iterable[int], week: Week) -> set[int]:
    masks = _masks(week, of_periods=True)
    return _touching(sum(masks[period] for period in periods), _masks(week))


def _touching(times: int, masks: list[int]) -> set[int]:
    return {slot for slot, mask in enumerate(masks) if mask & times} if times else set()


def _times(cell: str, week: Week, place: Place) -> int:
    if (answer := None if cell.isdigit() else yes_or_no(cell)) is not None:
        return _ALWAYS * answer
    times = 0
    for text, named in times_in(cell, week, place):
        if not week.patterns:
            times |= sum(1 << slot for slot in slots_of(text, named, week, place))
        elif named.start or slots_of(text, named, week.grid, place):
            times |= _by_the_clock(named, week)
    return times


def _by_the_clock(named: Time, week: Week) -> int:
    """A start stands for its period, or else for that minute."""
    if named.start and (periods := named.slots(week.grid)):
        return sum(_masks(week, of_periods=True)[period] for period in periods)
    days = sum(1 << day for day in (range(week.n_days) if named.days is None else named.days))
    if named.start:
        return _minutes(days, minutes_of(named.start), minutes_of(named.start) + 1)
    start, end = map(minutes_of, named.span) if named.span else (0, WHOLE_DAY)
    return _minutes(days, start, end)


@lru_cache(maxsize=8)
def _masks(week: Week, of_periods: bool = False) -> list[int]:
    if not week.patterns:
        return [1 << slot for slot in range(week.n_slots)]
    slots = week.grid if of_periods else week
    return [
        _minutes(days, minutes_of(start), minutes_of(end))
        for days, (start, end) in zip(slots.days_of.tolist(), slots.times, strict=True)
    ]


def _minutes(days: int, start: int, end: int) -> int:
    on_days = (day for day in range(days.bit_length()) if days >> day & 1)
    return sum((1 << end) - (1 << start) << day * WHOLE_DAY for day in on_days)
