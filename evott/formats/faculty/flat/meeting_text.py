"""Cells that say when a class meets in words: `MoWe 10:00AM - 11:15AM`, with dates and a room."""

import re
from typing import NamedTuple

from evott.formats.faculty.values.day_spellings import are_weekdays
from evott.formats.faculty.values.times import TO
from evott.formats.spreadsheets.cells import is_nothing

DATE = r"\d{4}-\d\d?-\d\d?|\d\d?[-/.](?:\d\d?|[A-Za-z]{3})[-/.](?:\d{4}|\d\d(?![:.\d]))"
_DATES = re.compile(rf"(?<![\d:.])({DATE})(?:{TO}({DATE}))?")
_CLOCK = r"\d{1,2}(?:[:.]?\d\d)?(?::00)?(?: ?[ap](?:\.? ?m\b\.?|\b))?"
_RANGE = re.compile(rf"(?<![\d:])({_CLOCK}){TO}({_CLOCK})(?![\d:])", re.IGNORECASE)
_UNSET = re.compile(
    r"(?:tb[acd]|arr|arng|ar$|by (?:appo|arr)|to be |async|online|web$|no (?:meeting|time|day))",
    re.IGNORECASE,
)
_EDGES, _LONGEST = " ,|()@\t", 300
_EARLIEST, _LATEST = 600, 2400


class Said(NamedTuple):
    """Of one meeting, as text. What is not said is empty."""

    days: str = ""
    start: str = ""
    end: str = ""
    room: str = ""
    first_day: str = ""
    last_day: str = ""


def is_unset(cell: str) -> bool:
    """Whether it says that there is no time, as `TBA` and `ARR` do."""
    return is_nothing(cell.strip(" -:.")) or _UNSET.match(cell) is not None


def lines_in(cell: str) -> list[str]:
    """One for each meeting."""
    return [line.strip() for line in re.split(r"[\n;]", cell) if line.strip()] or [""]


def has_range(cell: str) -> bool:
    """`1-5` is as likely to be days or periods, and `101-001` a section."""
    found = _RANGE.search(_DATES.sub(" ", cell[:_LONGEST]))
    if not found or not (found[1] + found[2]).isdigit():
        return found is not None
    start, end = int(found[1]), int(found[2])
    return _EARLIEST <= start < end <= _LATEST and start % 5 == end % 5 == 0


def said_in(line: str) -> Said | None:
    """None where it has a time but no range."""
    dates, rest = _DATES.search(line[:_LONGEST]), _DATES.sub(" ", line[:_LONGEST])
    if not (found := _RANGE.search(rest)):
        return None if re.search(r"\d:\d\d|^\W*\d+\W*$", rest) else Said()
    days, room = _days_in(rest[: found.start()]), rest[found.end() :].strip(_EDGES)
    if not days and are_weekdays(room):
        days, room = room, ""
    first, last = (dates[1], dates[2] or dates[1]) if dates else ("", "")
    return Said(days, found[1], found[2], room.partition("|")[0].strip(), first, last)


def _days_in(text: str) -> str:
    """The kind of meeting may stand before them."""
    text = text.strip(_EDGES).rpartition("|")[2].strip(_EDGES + ":")
    starts = (word.start() for word in re.finditer(r"\S+", text))
    return next((text[start:] for start in starts if are_weekdays(text[start:])), text)
