"""The `week` table."""

import re
from datetime import time
from itertools import pairwise
from typing import NamedTuple

from evott.formats.faculty.values.times import TO, names_several_days, weekdays_in
from evott.formats.faculty.values.times import slots_named as slots_named
from evott.formats.spreadsheets.cells import is_nothing, time_in, yes_or_no
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Row, Table
from evott.model import limits
from evott.model.similarity import name_key, nearest
from evott.model.week import Week, as_end, clock_text
from evott.model.weekdays import labelled, weekdays_of

_SEVERAL_DAYS = (
    "names several days; give each day its own rows, and put sets of days such as "
    "`Mon Wed Fri; Tue Thu` under `days` in `events`"
)


class _Period(NamedTuple):
    start: time
    end: time
    row: int
    is_avoided: bool


def read_week(table: Table | None) -> tuple[Week | None, list[int]]:
    """The week and its avoided slots. None where it is too faulty to judge other times by."""
    if table is None:
        return labelled(Week()), []
    rows = [(row, _days_at(row), _period(row)) for row in table.rows()]
    first_rows = {name: row for row, names, _ in reversed(rows) for name in names}
    day_of = _days_by_spelling([name for _, names, _ in rows for name in names])
    is_each_one_day = _require_single_days({day: first_rows[day] for day in day_of.values()})
    if not is_each_one_day or not all(names and period for _, names, period in rows):
        return None, []
    periods_of: dict[str, dict[tuple[time, time], _Period]] = {}
    for row, names, period in rows:
        assert period
        for name in names:
            _add(period, periods_of.setdefault(day_of[name], {}), row)
    days = {day: list(own.values()) for day, own in periods_of.items()}
    for number, column, cause in (faults := _faults(days)):
        table.fault(number, column, cause)
    if faults:
        return None, []
    names = _in_week_order(list(days))
    periods = [period for name in names for period in sorted(days[name])]
    times = tuple(period[:2] for period in periods)
    week = Week(tuple(len(days[name]) for name in names), tuple(names), times)
    return week, [slot for slot, period in enumerate(periods) if period.is_avoided]


def _days_at(row: Row) -> list[str]:
    if not (cell := row.cell("day")):
        row.at("day").fault("it is empty")
        return []
    several = weekdays_in(cell)
    if several and not re.search(f"{TO}|weekdays", cell.casefold()):
        row.at("day").note(
            "a row of several days gives each of them that period, and a meeting takes one; "
            "an event that meets on them all needs `days` in `events`"
        )
    return several or [cell]


def _days_by_spelling(names: list[str]) -> dict[str, str]:
    """`Mon`, `monday` and `M` are one day, which is called as it first was."""
    spellings = tuple(dict.fromkeys(names))
    first: dict[int | str, str] = {}
    return {
        name: first.setdefault(name_key(name).casefold() if number is None else number, name)
        for name, number in zip(spellings, weekdays_of(spellings), strict=True)
    }


def _require_single_days(days: dict[str, Row]) -> bool:
    """As days of their own, `MWF` and `M` would let a room be booked twice on Monday."""
    folded = {name.casefold(): name for name in days}
    numbers = weekdays_of(tuple(days))
    unknown = [day for day, number in zip(days, numbers, strict=True) if number is None]
    several = [day for day in unknown if names_several_days(day)]
    if 2 * (len(unknown) - len(several)) > len(days):  # so `Wt` is Polish, and not Wed and Thu
        several = [day for day in several if len(day) > 2]
    for day in unknown:
        words = re.findall(r"[^\W_]+", day.casefold())
        if day.isalpha() and all(letter in folded for letter in day.casefold()):
            words = list(day.casefold())
        others = [folded[word] for word in words if folded.get(word, day) != day]
        if day in several or len(set(others)) == len(words) > 1:
            several.append(day)
            days[day].at("day").fault(f"{quoted(day)} {_SEVERAL_DAYS}")
        elif others:
            days[day].at("day").note(
                f"{quoted(day)} is taken as another day than {quoted(others[0])}, "
                "so their meetings never clash"
            )
    return not several


def _add(period: _Period, day: dict[tuple[time, time], _Period], row: Row) -> None:
    first = day.setdefault(period[:2], period)
    if first.row != period.row:
        row.at("start").note("an earlier row has this period of this day too; it counts once")
        day[period[:2]] = first._replace(is_avoided=first.is_avoided or period.is_avoided)


def _period(row: Row) -> _Period | None:
    start, end = times = [time_in(row.cell(column)) for column in ("start", "end")]
    for column, found in zip(("start", "end"), times, strict=True):
        if found is None:
            row.at(column).fault(f"{quoted(row.cell(column))} is not a time such as 09:30")
    cell = row.cell("avoid")
    is_avoided = False if is_nothing(cell) else cell.casefold() == "avoid" or yes_or_no(cell)
    if is_avoided is None:
        row.at("avoid").fault(f"{quoted(cell)} is neither yes nor no")
    if start is None or end is None:
        return None
    return _Period(start, as_end(end, start), row.number, bool(is_avoided))


def _faults(days: dict[str, list[_Period]]) -> list[tuple[int, str, str]]:
    if not 1 <= len(days) <= limits.MAX_DAYS:
        return [(2, "day", f"a week has 1 to {limits.MAX_DAYS} days")]
    weekdays = [day for day, n in zip(days, weekdays_of(tuple(days)), strict=True) if n is not None]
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
        for start, end, row, _ in periods:
            if end <= start:
                cause = f"{clock_text(end)} is not after the start at {clock_text(start)}"
                faults.append((row, "end", cause))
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
    numbers = [number for number in weekdays_of(tuple(names)) if number is not None]
    if len(numbers) < len(names):
        return names
    onward = [(number - numbers[0]) % 7 for number in numbers]
    in_order = onward == sorted(onward) and (numbers == sorted(numbers) or numbers[0] >= 5)
    return names if in_order else [name for _, name in sorted(zip(numbers, names, strict=True))]
