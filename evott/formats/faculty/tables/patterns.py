"""The `patterns` table: the standard ways to hold a class."""

import re
from collections.abc import Callable, Sequence
from datetime import time
from functools import lru_cache
from typing import NamedTuple

from evott.formats.faculty.values.day_spellings import WEEKDAYS, DaySpellings
from evott.formats.faculty.values.lists import items
from evott.formats.faculty.values.openings import grade_in
from evott.formats.spreadsheets.cells import time_in
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Row
from evott.model.similarity import name_key
from evott.model.week import Pattern, as_end, clock_text, minutes_of

DAWN, LAST_OF_TWELVE_HOURS = 6 * 60, 13 * 60
# Databases put a date before a time of day, and some leave the `m` off `am` and `pm`.
_DATE_BEFORE, _BARE_HALF = re.compile(r"^\d+[-/]\w+[-/]\d+[ T]+(?=\d)"), re.compile(r"(?<=[ap])$")


class Offer(NamedTuple):
    """One row of the table."""

    pattern: Pattern
    sets: frozenset[str] = frozenset()  # their names, in lower case
    avoid: int = 0


def read_offers(
    rows: Sequence[Row], days: str = "days", day_names: tuple[str, ...] = WEEKDAYS
) -> list[Offer]:
    """`days` is the column that has them."""
    spellings = DaySpellings((row.cell(days) for row in rows), day_names)
    return offers_on(rows, lambda row: [spellings.days_at(row.cell(days), row.at(days))])


def offers_on(rows: Sequence[Row], days_of: Callable[[Row], list[int]]) -> list[Offer]:
    """A row is an offer for each of its sets of days."""
    offers: dict[tuple[Pattern, frozenset[str]], Offer] = {}
    spans = [(row, span_at(row.cell("start"), row.cell("end"), row)) for row in rows]
    require_afternoons([(row, span) for row, span in spans if span])
    for row, span in spans:
        sets = frozenset(name_key(name).casefold() for name in items(row.cell("pattern")))
        avoid = grade_in(row.cell("avoid"), row.at("avoid"))
        for pattern in [Pattern(days, *span) for days in days_of(row) if days and span]:
            if earlier := offers.get((pattern, sets)):
                row.at("start").note("an earlier row has this pattern too; it counts once")
            offers[pattern, sets] = Offer(
                pattern, sets, max(avoid, earlier.avoid if earlier else 0)
            )
    return list(offers.values())


def span_at(start: str, end: str, row: Row) -> tuple[int, int] | None:
    """In minutes since midnight; or else None, and a fault."""
    first, last = clock_in(start), clock_in(end)
    for column, cell, clock in (("start", start, first), ("end", end, last)):
        if clock is None:
            row.at(column).fault(f"{quoted(cell)} is not a time such as 09:30")
    if first is None or last is None:
        return None
    if (last := as_end(last, first)) <= first:
        advice = "; use the 24-hour clock, or pm" * (last < time(7) and first < time(13))
        row.at("end").fault(
            f"{clock_text(last)} is not after the start at {clock_text(first)}{advice}"
        )
        return None
    return minutes_of(first), minutes_of(last)


@lru_cache(maxsize=4096)
def clock_in(cell: str) -> time | None:
    return time_in(_BARE_HALF.sub("m", _DATE_BEFORE.sub("", cell).casefold()))


def require_afternoons(spans: Sequence[tuple[Row, tuple[int, int]]]) -> None:
    """Where no time is past 12:59, `1:30` is hardly at night."""
    if all(end < LAST_OF_TWELVE_HOURS for _, (_, end) in spans):
        for row, (start, _) in [pair for pair in spans if pair[1][0] < DAWN][:1]:
            clock = "{:02}:{:02}".format(*divmod(start, 60))
            row.at("start").fault(f"is {clock} in the afternoon? Use the 24-hour clock, or pm")


def shape_of(pattern: Pattern) -> tuple[int, int]:
    """Its number of days, and its minutes on each."""
    return pattern.days.bit_count(), pattern.end - pattern.start
