"""How many periods a meeting takes, from a count or from a time such as `90 min`."""

import re
from collections import Counter
from datetime import time
from functools import lru_cache
from typing import NamedTuple

from evott.formats.faculty.vocabulary import unit_in
from evott.formats.spreadsheets.cells import count_in, is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Formatted, Place, Row
from evott.model import limits
from evott.model.week import Week, minutes_of
from evott.model.weekdays import longest_run

_NUMBER = r"([0-9]{1,4}(?:[.,][0-9]{1,15})?)"
_MINUTES = r"(?:minutes?|mins?|m|')\.?"
_TIME = re.compile(rf"{_NUMBER}[ -]?(?:hours?|hrs?|h)\.? ?(?:([0-5]?[0-9]) ?(?:{_MINUTES})?)?")
_CLOCK = re.compile(r"([0-9]{1,2}):([0-5][0-9])(?::00)? ?(?:h|hrs?|hours?)?")
_PERIODS = re.compile(r"([0-9]{1,4}(?:[.,]0+)?) ?(periods?|slots?|p)?")
_WORDS = {"single": 1, "double": 2, "triple": 3}
_SEPARATOR = re.compile(r"[;|+&/\n]|,(?![0-9]+ ?h)|\band\b")
_SURELY_MINUTES = 30


class Length(NamedTuple):
    """In periods, or in minutes until the week turns them into periods."""

    periods: int = 1
    minutes: int = 0


def lengths_at(row: Row) -> list[Length]:
    cell, place = row.cell("length"), row.at("length")
    if is_nothing(cell):
        return []
    unit = unit_in(row.table.headings("length")[0])
    if isinstance(cell, Formatted) and not minutes_in(cell):
        cell = cell.number
    # Under a heading in hours, `1,5` is one number.
    is_decimal = re.fullmatch(r"[0-9],[0-9]+", cell) and (unit == "h" or cell[-2:] == ",0")
    texts = [cell] if is_decimal else _SEPARATOR.split(cell.casefold())
    return [_length(text.strip(), unit, place) for text in texts if text.strip()]


def minutes_in(text: str) -> int | None:
    text = " ".join(text.casefold().replace("\N{VULGAR FRACTION ONE HALF}", ".5").split())
    if found := _TIME.fullmatch(text) or _CLOCK.fullmatch(text):
        return round(60 * float(found[1].replace(",", "."))) + int(found[2] or 0)
    found = re.fullmatch(rf"{_NUMBER}[ -]?{_MINUTES}", text)
    return round(float(found[1].replace(",", "."))) if found else None


def _length(text: str, unit: str, place: Place) -> Length:
    if minutes := minutes_in(text) or (minutes_in(f"{text} {unit}") if unit else None):
        return Length(minutes=minutes)
    found = _PERIODS.fullmatch(text)
    count = (found and count_in(found[1])) or _WORDS.get(text.removesuffix(" period"), 0)
    if found and not found[2] and count >= _SURELY_MINUTES and count % 5 == 0:
        place.note(f"a length of {_SURELY_MINUTES} or more is taken as minutes")
        return Length(minutes=count)
    if not 1 <= count <= limits.MAX_PERIODS:
        place.fault(
            f"{quoted(text)} is neither 1 to {limits.MAX_PERIODS} periods "
            "nor a time such as 90 min, 1:30 or 1.5 h"
        )
    return Length(min(max(count, 1), limits.MAX_PERIODS))


@lru_cache(maxsize=1024)
def periods_for(minutes: int, week: Week, starts: tuple[int, ...]) -> tuple[int, frozenset[int]]:
    """The periods that cover so many minutes from most of these starts, and the slots to close.

    Periods may differ in length. A slot is closed if it lies only in runs that are too short.
    """
    needs = {slot: n for slot in range(week.n_slots) if (n := _needed(minutes, week, slot))}
    if not needs:  # so the length is one that fits no day either, which the diagnosis then says
        shortest = min(_span(start, end) for start, end in week.times)
        return max(-(-minutes // shortest), longest_run(week) + 1), frozenset()
    tally = Counter(needs[slot] for slot in starts if slot in needs) or Counter(needs.values())
    periods = min(tally, key=lambda count: (-tally[count], count))
    while True:
        runs = [range(slot, slot + periods) for slot in range(week.n_slots - periods + 1)]
        runs = [run for run in runs if week.follows_on[run[1:]].all()]
        short = [run for run in runs if needs.get(run[0], periods + 1) > periods]
        kept = {slot for run in runs if run not in short for slot in run}
        if not any(kept.issuperset(run) for run in short):
            return periods, frozenset(slot for run in short for slot in run) - kept
        periods += 1


@lru_cache(maxsize=1024)
def runs_for(length: Length, week: Week) -> list[range]:
    """From each start, the fewest periods that cover it."""
    if length.minutes:
        needs = ((slot, _needed(length.minutes, week, slot)) for slot in range(week.n_slots))
        return [range(slot, slot + count) for slot, count in needs if count]
    firsts = range(week.n_slots - length.periods + 1)
    runs = (range(slot, slot + length.periods) for slot in firsts)
    return [run for run in runs if week.follows_on[run.start + 1 : run.stop].all()]


def minutes_of_run(run: range, week: Week) -> int:
    return _span(week.times[run[0]][0], week.times[run[-1]][1])


def _needed(minutes: int, week: Week, first: int) -> int | None:
    for last in range(first, week.n_slots):
        if last > first and not week.follows_on[last]:
            break
        if _span(week.times[first][0], week.times[last][1]) >= minutes:
            return last - first + 1
    return None


def _span(start: time, end: time) -> int:
    return minutes_of(end) - minutes_of(start)
