"""When an event recurs: its weeks, and its sets of days."""

import re
from itertools import combinations
from math import comb

from evott.formats.faculty.values.lists import items
from evott.formats.faculty.values.times import TO, days_in
from evott.formats.spreadsheets.cells import is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Row
from evott.model import limits
from evott.model.labels import counted
from evott.model.week import EVERY_WEEK, Week

MOST_DAY_SETS = 200
_ODD = sum(1 << week for week in range(0, limits.MAX_WEEKS, 2))  # week 1 is bit 0
_PARITIES = {"odd": _ODD, "a": _ODD, "even": EVERY_WEEK & ~_ODD, "b": EVERY_WEEK & ~_ODD}
_ALWAYS = ("all", "every", "each", "weekly", "both", "any")
_ALTERNATIVE = re.compile(r"[;|\n]|\bor\b", re.IGNORECASE)


def weeks_at(row: Row) -> int:
    """A bit for each week of `odd`, `1-6, 8` or `3-11 odd`."""
    cell = row.cell("weeks")
    text = re.sub(r"(?<![a-z])(?:weeks?|wks?|w|only|and)(?![a-z])\.?", " ", cell.casefold())
    weeks, parity = 0, 0
    for word in re.findall(r"[^\s,;|&/+()]+", re.sub(TO, "-", text)):
        ends = re.fullmatch(r"([0-9]{1,2})(?:-([0-9]{1,2}))?", word)
        if ends and 1 <= int(ends[1]) <= int(ends[2] or ends[1]) <= limits.MAX_WEEKS:
            weeks |= (1 << int(ends[2] or ends[1])) - (1 << int(ends[1]) - 1)
        elif word in _PARITIES or word in _ALWAYS:
            parity |= _PARITIES.get(word, EVERY_WEEK)
        elif not is_nothing(cell):
            parity = weeks = -1
    held = (weeks or EVERY_WEEK) & (parity or EVERY_WEEK)
    if held <= 0:
        row.at("weeks").fault(
            f"{quoted(cell)} is not odd, even, or weeks from 1 to {limits.MAX_WEEKS} such as 1-6, 8"
        )
    return held if held > 0 else EVERY_WEEK


def alternatives_in(cell: str) -> list[str]:
    return [] if cell.casefold() == "any" else items(cell, _ALTERNATIVE)


def day_sets_at(row: Row, week: Week, meetings: int | None) -> list[tuple[int, ...]]:
    """Each has a day for each meeting. Where their number is not given, the first set gives it."""
    place, sets = row.at("days"), list[tuple[int, ...]]()
    for item in alternatives_in(row.cell("days")):
        parts = [days_in(part, week.day_names) for part in items(item)]
        are_sets = len(parts) > 1 and all(days and len(days) > 1 for days in parts)
        for days in parts if are_sets else [days_in(item, week.day_names)]:
            if not days:
                known = " ".join(week.day_names)
                place.fault(f"{quoted(item)} is not a set of the week's days, which are {known}")
                continue
            if meetings is None and len(days) > 1:
                place.note("with no number of meetings, it meets on each day of a set")
            meetings = meetings or len(days)
            found = f"{quoted(item)} has {counted(len(days), 'day')}"
            if len(days) < meetings or comb(len(days), meetings) > MOST_DAY_SETS:
                place.fault(f"{found} for {counted(meetings, 'meeting')}; give a day for each")
                continue
            if len(days) > meetings > 1:
                place.note(
                    f"{found} for {meetings} meetings, which may take any {meetings} of them"
                )
            sets += combinations(sorted(days), meetings)
    return sets
