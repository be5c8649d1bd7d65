"""The `week` table, and the times that other tables name."""

import re
from datetime import time
from itertools import pairwise
from typing import NamedTuple

from evott.formats.tables.cells import CLOCK_TIME, name_key, time_in
from evott.formats.tables.faults import nearest, quoted
from evott.formats.tables.table import Table
from evott.model import limits
from evott.model.week import Week
from evott.model.weekdays import labelled, weekday

_DAY_AND_START = re.compile(rf"(?P<day>.+?)(?:\s+|(?<=\D))(?P<start>{CLOCK_TIME})", re.IGNORECASE)


class _Period(NamedTuple):
    start: time
    end: time
    row: int


def read_week(table: Table | None) -> Week | None:
    """None where the table is too faulty to judge other tables' times by."""
    if table is None:
        return labelled(Week())
    days: dict[str, list[_Period]] = {}
    sound = True
    for row, (day, *cells) in table:
        start, end = times = [time_in(cell) for cell in cells]
        for column, cell, found in zip(("start", "end"), cells, times, strict=True):
            if found is None:
                table.fault(row, column, f"{quoted(cell)} is not a time such as 09:30")
        if not day:
            table.fault(row, "day", "it is empty")
        if not day or start is None or end is None:
            sound = False
        elif len(days) <= limits.MAX_DAYS:
            periods = days.setdefault(_day_among(day, list(days)) or day, [])
            if all(period[:2] != (start, end) for period in periods[: limits.MAX_PERIODS + 1]):
                periods.append(_Period(start, end, row))
    for row, column, cause in (faults := _faults(days) if sound else []):
        table.fault(row, column, cause)
    if faults or not sound:
        return None
    names = _in_week_order(list(days))
    times_of_week = tuple(period[:2] for name in names for period in sorted(days[name]))
    return Week(tuple(len(days[name]) for name in names), tuple(names), times_of_week)


def _faults(days: dict[str, list[_Period]]) -> list[tuple[int, str, str]]:
    if not 1 <= len(days) <= limits.MAX_DAYS:
        return [(2, "day", f"a week has 1 to {limits.MAX_DAYS} days")]
    weekdays = [day for day in days if weekday(day) is not None]
    # Among weekdays, a name that is none is a slip, and would otherwise become a day of its own.
    faults = [
        (
            periods[0].row,
            "day",
            f"{quoted(day)} is no weekday; the nearest is {nearest(day, weekdays)!r}",
        )
        for day, periods in days.items()
        if day not in weekdays and len(periods) == 1 and 2 * len(weekdays) > len(days)
    ]
    twelve_hour = all(period.end < time(13) for periods in days.values() for period in periods)
    for day, periods in days.items():
        if len(periods) > limits.MAX_PERIODS:
            faults.append(
                (
                    periods[-1].row,
                    "day",
                    f"{quoted(day)} has more than the limit of {limits.MAX_PERIODS} periods",
                )
            )
            continue
        for start, end, row in periods:
            if end <= start:
                faults.append((row, "end", f"{end:%H:%M} is not after the start at {start:%H:%M}"))
            elif twelve_hour and start < time(6) and periods[0].start > start:
                faults.append(
                    (
                        row,
                        "start",
                        f"is {start:%H:%M} in the afternoon? Use the 24-hour clock, or pm",
                    )
                )
        for earlier, later in pairwise(sorted(periods)):
            if later.start < earlier.end:
                faults.append((later.row, "start", f"it overlaps the period in row {earlier.row}"))
    return faults


def _in_week_order(names: list[str]) -> list[str]:
    """As listed, which lets a week start on any day, unless the rows were sorted otherwise."""
    numbers = [number for name in names if (number := weekday(name)) is not None]
    if len(numbers) < len(names):
        return names
    onward = [(number - numbers[0]) % 7 for number in numbers]
    in_order = onward == sorted(onward) and (numbers == sorted(numbers) or numbers[0] >= 5)
    return names if in_order else [name for _, name in sorted(zip(numbers, names, strict=True))]


def _day_among(name: str, days: list[str] | tuple[str, ...]) -> str | None:
    key, number = name_key(name).casefold(), weekday(name)
    same = [day for day in days if name_key(day).casefold() == key]
    alike = [day for day in days if number is not None and weekday(day) == number]
    return next(iter(same + alike), None)


def slots_named(text: str, week: Week, table: Table, row: int, column: str) -> list[int]:
    """The slots of `Fri`, or the one of `Mon 09:00`; or else none, and a fault."""
    match = None if _day_among(text, week.day_names) else _DAY_AND_START.fullmatch(name_key(text))
    day = _day_among(match["day"] if match else text, week.day_names)
    if day is not None:
        number = week.day_names.index(day)
        slots = list(range(*week.day_starts[number : number + 2]))
        named = [
            slot for slot in slots if not match or week.times[slot][0] == time_in(match["start"])
        ]
        if named:
            return named
    starts = [
        f"{week.day_names[day]} {start:%H:%M}"
        for day, (start, _) in zip(week.day_of, week.times, strict=True)
    ]
    near = nearest(text, [*week.day_names, *starts])
    table.fault(
        row, column, f"{quoted(text)} is no day or start of a period; the nearest is {near!r}"
    )
    return []
