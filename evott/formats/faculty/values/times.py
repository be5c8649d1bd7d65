"""The times that cells name: a day, a start, or a range with or without a day."""

import re
from datetime import time
from functools import lru_cache
from typing import NamedTuple

from evott.formats.faculty.values.lists import SURE, items
from evott.formats.spreadsheets.cells import CLOCK_TIME, time_in
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Place, Table
from evott.model.similarity import day_among, name_key, nearest
from evott.model.week import MIDNIGHT, Week, as_end, minutes_of
from evott.model.weekdays import is_several_days, weekday, weekdays_of

Span = tuple[time, time]

TO = r"\s*(?:[-\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}]|\.\.|\b(?:to|until|till|through)\b)\s*"
_RANGE = re.compile(rf"(?:from )?(?P<start>{CLOCK_TIME}){TO}(?P<end>{CLOCK_TIME})")
_OPEN_RANGE = re.compile(rf"(?:(after|from)|before|until) (?P<clock>{CLOCK_TIME})")
_PARTS_OF_DAY = {
    "morning": (time(0), time(12)),
    "am": (time(0), time(12)),
    "afternoon": (time(12), time(18)),
    "pm": (time(12), MIDNIGHT),
    "evening": (time(18), MIDNIGHT),
    "all day": (time(0), MIDNIGHT),
}
_DAY_JOINER = re.compile(r"[\s,&/+]+(?:and\s+)?")
_AND = re.compile(r"([,\n]|[&/+]|\band\b)", re.IGNORECASE)
_ENGLISH = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_SPELT = ("m", "t tu", "w", "r h th", "f", "sa", "su u")
_LETTERS = {letters: day for day, own in enumerate(_SPELT) for letters in own.split()}
_LETTER = re.compile("|".join(sorted(_LETTERS, key=len, reverse=True)))
_SEVERAL = {"weekdays": "Mon-Fri", "weekend": "Sat-Sun", "weekends": "Sat-Sun"}
_EVERY_DAY = ("daily", "every day", "all week", "always", "all")


class Time(NamedTuple):
    days: tuple[int, ...] | None  # None for every day
    start: time | None = None
    span: Span | None = None

    def slots(self, week: Week) -> list[int]:
        """A range has every period that it touches."""
        return [
            slot
            for slot, (start, end) in enumerate(week.times)
            if (self.days is None or week.day_of[slot] in self.days)
            and self.start in (None, start)
            and (not self.span or (start < self.span[1] and self.span[0] < end))
        ]


def weekdays_in(text: str) -> list[str]:
    """The names of the days in `Mon-Fri` or `Mon Wed`. None where it is not several weekdays."""
    words = tuple(re.findall(r"[^\W\d]{2,}", text))
    if weekdays_of(words) != tuple(map(weekday, words)):  # by itself, the `Di` of `Lu-Di` misleads
        return []
    days = days_in(text, _ENGLISH) if re.search(r"\w\w\W+\w\w|^weekdays$", text.lower()) else None
    return [_ENGLISH[day] for day in days] if days and len(days) > 1 else []


def names_several_days(text: str) -> bool:
    return name_key(text).casefold() in (*_SEVERAL, *_EVERY_DAY) or is_several_days(text)


@lru_cache(maxsize=4096)
def days_in(text: str, names: tuple[str, ...]) -> tuple[int, ...] | None:
    """From `Fri`, `Mon Wed`, `Mon-Wed` or `MWF`. A weekday that the week lacks is left out."""
    if (day := day_among(text, names)) is not None:
        return (names.index(day),)
    if (text := name_key(text).casefold()) in _EVERY_DAY:
        return tuple(range(len(names)))
    days: list[int] = []
    for word in _DAY_JOINER.split(re.sub(TO, "-", _SEVERAL.get(text, text))):
        ends = word.split("-")
        own = [day_among(end, names) for end in ends]
        if None not in own and len(ends) != 2:
            days += [names.index(day) for day in own if day]
        elif own[0] and own[-1] and names.index(own[0]) < names.index(own[-1]) and not ends[2:]:
            days += range(names.index(own[0]), names.index(own[-1]) + 1)
        elif (numbers := _weekdays(ends)) is not None:
            own_numbers = list(enumerate(weekdays_of(names)))
            days += [day for number in numbers for day, its in own_numbers if its == number]
        else:
            return None
    return tuple(dict.fromkeys(days))


def _weekdays(ends: list[str]) -> list[int] | None:
    numbers: list[int] = []
    for end in ends:
        if (number := weekday(end)) is not None or (
            number := weekday(end[:-1] * (end[-1:] == "s"))
        ) is not None:
            numbers.append(number)
        elif end and "".join(letters := _LETTER.findall(end)) == end:
            numbers += [_LETTERS[letter] for letter in letters]
        else:
            return None
    if len(ends) == len(numbers) == 2:
        return [(numbers[0] + step) % 7 for step in range((numbers[1] - numbers[0]) % 7 + 1)]
    return numbers if len(set(numbers)) == len(numbers) else None


def span_in(text: str) -> Span | None:
    """From `12:00-14:00`, `9-11am`, `after 16:00` or `morning`."""
    text = name_key(text).casefold()
    if part := _PARTS_OF_DAY.get(text.removesuffix("s").replace(".", "")):
        return part
    if (found := _OPEN_RANGE.fullmatch(text)) and (clock := time_in(found["clock"])):
        return (clock, MIDNIGHT) if found[1] else (time(0), clock)
    if not (found := _RANGE.fullmatch(text)):
        return None
    start, end = time_in(found["start"]), time_in(found["end"])
    if start is None or end is None:
        return None
    end = as_end(end, start)
    if "p" in found["end"] and (later := time_in(f"{found['start']} pm")) and later < end:
        start = later
    if end <= start < time(13) and "m" not in found["end"] and found["end"][0] != "0":
        end = time_in(f"{found['end']} pm") or end
    return (start, end) if start < end else None


@lru_cache(maxsize=4096)
def time_named(text: str, names: tuple[str, ...]) -> Time | None:
    text = name_key(text)
    if len(text) > 100:
        return None
    if (days := days_in(text, names)) is not None:
        return Time(days)
    for cut in (0, *(found.end() for found in re.finditer(r"\s+|(?<=[^\d\s:.-])(?=\d)", text))):
        before, clock = re.sub(r"(?:\s+at|:)?\s*$", "", text[:cut]), text[cut:]
        if (days := days_in(before, names) if before else None) is None and before:
            continue
        if span := span_in(clock):
            return Time(days, span=span)
        if (before or not clock.isdigit() or len(clock) > 2) and (start := time_in(clock)):
            return Time(days, start)
    return None


def times_in(cell: str, week: Week, place: Place) -> list[tuple[str, Time]]:
    """In `Mon & Wed 9-11` the days share the time, and in `Mon 9-11, 14-16` the times the day."""
    times: list[tuple[str, Time]] = []
    for item in items(cell, SURE):
        whole = day_among(item, week.day_names)
        parts, first, waiting = ["", *([item] if whole else _AND.split(item))], len(times), 0
        for joiner, text in zip(parts[::2], map(str.strip, parts[1::2]), strict=True):
            if not text:
                continue
            if (named := time_named(text, week.day_names)) is None:
                place.fault(_no_time(text, week))
                continue
            waiting *= joiner not in ",\n"
            if named.days is None and len(times) > first and (earlier := times[-1][1]).days:
                if not (earlier.start or earlier.span):
                    both = f"{times[-1][0]} {text}"
                    place.fault(f"write {quoted(both)} for that day, or put `;` between for all")
                named = named._replace(days=earlier.days)
            is_day = not (named.start or named.span)
            for index in range(len(times) - waiting, len(times)) if not is_day else ():
                times[index] = (text, named._replace(days=times[index][1].days))
            waiting = waiting + 1 if is_day else 0
            times.append((text, named))
    return times


def slots_of(text: str, named: Time, week: Week, place: Place) -> list[int]:
    """A start that no period has is a slip, but a day or range outside the week is harmless."""
    slots = named.slots(week)
    if not slots and named.start:
        place.fault(_no_time(text, week))
    elif not slots and named.span and named.span[1] <= time(8) and named.span[0] >= time(1):
        place.fault(f"is {quoted(text)} in the afternoon? Use the 24-hour clock, or pm")
    elif not slots:
        place.note(f"{quoted(text)} lies outside the week")
    return slots


def slots_named(text: str, week: Week, table: Table, row: int, column: str) -> list[int]:
    """The slots of one time; or else none, and a fault."""
    named = time_named(text, week.day_names)
    if not (slots := named.slots(week) if named else []):
        table.fault(row, column, _no_time(text, week))
    return slots


def _no_time(text: str, week: Week) -> str:
    """For a day and a start, the nearest start is one of that day."""
    starts = [
        f"{week.day_names[day]} {start:%H:%M}"
        for day, (start, _) in zip(week.day_of, week.times, strict=True)
    ]
    named = time_named(text, week.day_names)
    if named and named.start and (slots := Time(named.days).slots(week)):
        apart = abs(week.start_of - minutes_of(named.start))
        near: str | None = starts[min(slots, key=lambda slot: apart[slot])]
    else:
        near = nearest(text, [*week.day_names, *starts])
    return f"{quoted(text)} is no day or start of a period; the nearest is {near!r}"
