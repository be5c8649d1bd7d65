"""The `week` table."""

import re
from datetime import time
from itertools import pairwise
from typing import NamedTuple

from evott.formats.faculty.tables.patterns import Offer, offers_on, read_offers
from evott.formats.faculty.values.day_spellings import WEEKDAYS, DaySpellings
from evott.formats.faculty.values.openings import Grades, grade_in
from evott.formats.faculty.values.times import TO, names_several_days, weekdays_in
from evott.formats.spreadsheets.cells import time_in
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Row, Table
from evott.model import limits
from evott.model.similarity import name_key, nearest
from evott.model.week import Week, as_end, clock_text
from evott.model.weekdays import weekdays_of

_SEVERAL_DAYS = (
    "names several days; give each day its own rows, and put sets of days such as "
    "`Mon Wed Fri; Tue Thu` under `days` in `events`"
)


class WeekTable(NamedTuple):
    """It has a grid, or else offers. It has neither if it is too faulty."""

    grid: Week | None
    avoided: Grades
    offers: list[Offer]
    day_names: tuple[str, ...]


class _Period(NamedTuple):
    start: time
    end: time
    row: int
    avoid: int


def read_week(table: Table) -> WeekTable:
    faulty, listed = WeekTable(None, {}, [], ()), list(table.rows())
    names_of = {row.number: _days_at(row) for row in listed}
    first_rows = {name: row for row in reversed(listed) for name in names_of[row.number]}
    day_of = _days_by_spelling([name for names in names_of.values() for name in names])
    if several := _sets_of_days({day: first_rows[day] for day in day_of.values()}):
        if all(map(DaySpellings(first_rows).are_days, first_rows)):
            _note_patterns(table, f"{quoted(several[0])} names several days")
            return WeekTable(None, {}, read_offers(listed, "day"), WEEKDAYS)
        for day in several:
            first_rows[day].at("day").fault(f"{quoted(day)} {_SEVERAL_DAYS}")
    rows = [(row, names_of[row.number], _period(row)) for row in listed]
    if several or not all(names and period for _, names, period in rows):
        return faulty
    periods_of: dict[str, dict[tuple[time, time], _Period]] = {}
    for row, names, period in rows:
        assert period
        _note_several(row, names)
        for name in names:
            _add(period, periods_of.setdefault(day_of[name], {}), row)
    days = {day: list(own.values()) for day, own in periods_of.items()}
    overlap = _overlap(days)
    for number, column, cause in (faults := _faults(days, overlap is None)):
        table.fault(number, column, cause)
    if faults:
        return faulty
    order = tuple(_in_week_order(list(days)))
    if overlap:
        _note_patterns(table, "row {} overlaps row {}".format(*overlap))
        bits = {name: 1 << order.index(day) for name, day in day_of.items()}
        offers = offers_on(listed, lambda row: [bits[name] for name in names_of[row.number]])
        return WeekTable(None, {}, offers, order)
    periods = [period for name in order for period in sorted(days[name])]
    times = tuple(period[:2] for period in periods)
    grid = Week(tuple(len(days[name]) for name in order), order, times)
    avoided = {slot: period.avoid for slot, period in enumerate(periods) if period.avoid}
    return WeekTable(grid, avoided, [], order)


def _note_patterns(table: Table, reason: str) -> None:
    table.use(table.columns.get("pattern", ()))
    remark = f"{reason}, so it is read as `patterns`: an event takes one row, on all its days"
    table.faults.note(table.source, remark)


def _days_at(row: Row) -> list[str]:
    if not (cell := row.cell("day")):
        row.at("day").fault("it is empty")
        return []
    return weekdays_in(cell) or [cell]


def _note_several(row: Row, names: list[str]) -> None:
    if names[1:] and not re.search(f"{TO}|weekdays", row.cell("day").casefold()):
        row.at("day").note(
            "a row of several days gives each of them that period, and a meeting takes one; "
            "an event that meets on them all needs `days` in `events`"
        )


def _days_by_spelling(names: list[str]) -> dict[str, str]:
    """`Mon`, `monday` and `M` are one day, which is called as it first was."""
    spellings = tuple(dict.fromkeys(names))
    first: dict[int | str, str] = {}
    return {
        name: first.setdefault(name_key(name).casefold() if number is None else number, name)
        for name, number in zip(spellings, weekdays_of(spellings), strict=True)
    }


def _sets_of_days(days: dict[str, Row]) -> list[str]:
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
        elif others:
            days[day].at("day").note(
                f"{quoted(day)} is taken as another day than {quoted(others[0])}, "
                "so their meetings never clash"
            )
    return list(dict.fromkeys(several))


def _add(period: _Period, day: dict[tuple[time, time], _Period], row: Row) -> None:
    first = day.setdefault(period[:2], period)
    if first.row != period.row:
        row.at("start").note("an earlier row has this period of this day too; it counts once")
        day[period[:2]] = first._replace(avoid=max(first.avoid, period.avoid))


def _period(row: Row) -> _Period | None:
    start, end = times = [time_in(row.cell(column)) for column in ("start", "end")]
    for column, found in zip(("start", "end"), times, strict=True):
        if found is None:
            row.at(column).fault(f"{quoted(row.cell(column))} is not a time such as 09:30")
    avoid = grade_in(row.cell("avoid"), row.at("avoid"))
    if start is None or end is None:
        return None
    return _Period(start, as_end(end, start), row.number, avoid)


def _overlap(days: dict[str, list[_Period]]) -> tuple[int, int] | None:
    """Two rows."""
    pairs = (pair for periods in days.values() for pair in pairwise(sorted(periods)))
    return next(((late.row, early.row) for early, late in pairs if late.start < early.end), None)


def _faults(days: dict[str, list[_Period]], is_grid: bool) -> list[tuple[int, str, str]]:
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
        if is_grid and len(periods) > limits.MAX_PERIODS:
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
    return faults


def _in_week_order(names: list[str]) -> list[str]:
    """As listed, which lets a week start on any day, unless the rows were sorted otherwise."""
    numbers = [number for number in weekdays_of(tuple(names)) if number is not None]
    if len(numbers) < len(names):
        return names
    onward = [(number - numbers[0]) % 7 for number in numbers]
    in_order = onward == sorted(onward) and (numbers == sorted(numbers) or numbers[0] >= 5)
    return names if in_order else [name for _, name in sorted(zip(numbers, names, strict=True))]
