"""Sets of days as registries spell them: `MWF`, `TR`, `TTH`, `T H`, `TuTh`, `M/W/F`, `YNYNYNN`."""

import re
from collections.abc import Iterable, Iterator
from itertools import product

from evott.formats.faculty.values.times import TO, days_in
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.hints import headings_row
from evott.formats.spreadsheets.table import Place
from evott.model.similarity import name_key
from evott.model.week import day_names_for
from evott.model.weekdays import weekdays_of

WEEKDAYS = day_names_for(7)
_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_OF = {
    **{f"{name}s"[:cut]: day for day, name in enumerate(_NAMES) for cut in range(2, 11)},
    **{"m": 0, "t": 1, "w": 2, "weds": 2, "r": 3, "h": 3, "f": 4, "s": 5, "u": 6},
}
_FLAGS = re.compile(r"[01]{5,7}|[yn]{5,7}", re.IGNORECASE)
_WORD, _CAPITALISED = re.compile(r"[^\W_]+"), re.compile(r"[A-Z][a-z]*")
_RANGE = re.compile(rf"(\w+)\.?{TO}(\w+)\.?")
_LONGEST = 80

Reading = tuple[str, ...]  # the spelling of each day


class DaySpellings:
    """A column's cells are read together, since one may tell what another means."""

    def __init__(self, cells: Iterable[str], day_names: tuple[str, ...] = WEEKDAYS) -> None:
        cells = [cell for cell in dict.fromkeys(cells) if len(cell) <= _LONGEST]
        self._names = day_names
        self._readings = {cell: _readings(cell) for cell in cells}
        sure = (own[0] for own in self._readings.values() if len(own) == 1 or own[:1] == [("tu",)])
        self._sure = {day for reading in sure for day in reading}
        self._lists_with_dashes = any(re.search(r"-\w+-|^-|-$|--", cell) for cell in cells)
        words = tuple(dict.fromkeys(word for cell in cells for word in _words(cell)))
        is_english = all(map(_spelt, words))
        numbers = weekdays_of(words) if not is_english and len(words) < 30 else (None,)
        self._foreign = {} if None in numbers else dict(zip(words, numbers, strict=True))
        self._known: dict[str, int] = {}

    def are_days(self, cell: str) -> bool:
        return bool(self._readings.get(cell)) or bool(self._otherwise(cell))

    def days_at(self, cell: str, place: Place) -> int:
        """A bit for each of the week's days; or else 0, and a fault for the first such cell."""
        if cell not in self._known:
            self._known[cell] = sum(1 << day for day in set(self._days(cell, place)))
        return self._known[cell]

    def _days(self, cell: str, place: Place) -> Iterable[int]:
        if cell in self._names:
            return [self._names.index(cell)]
        if self._foreign or not self._readings.get(cell):
            if not (days := self._otherwise(cell)):
                place.fault(f"{quoted(cell)} is no set of days, such as MWF, TR or Tue Thu")
            return days
        own = {number: day for day, number in enumerate(weekdays_of(self._names))}
        weekdays = self._weekdays(cell, place)
        if lacking := [WEEKDAYS[number] for number in weekdays if number not in own]:
            place.fault(f"{quoted(cell)} has {lacking[0]}, which is no day of the table `week`")
            return []
        return [own[number] for number in weekdays]

    def _otherwise(self, cell: str) -> list[int]:
        """Flags, other languages, and days that are no weekdays."""
        own = {number: day for day, number in enumerate(weekdays_of(self._names))}
        if _FLAGS.fullmatch(cell):
            numbers = [number for number, flag in enumerate(cell.casefold()) if flag in "1y"]
        elif self._foreign and not _RANGE.fullmatch(cell):
            numbers = [-1 if (n := self._foreign.get(w)) is None else n for w in _words(cell)]
        else:
            return list(days_in(cell, self._names) or ()) if len(cell) <= _LONGEST else []
        return [own[number] for number in numbers] if own.keys() >= set(numbers) else []

    def _weekdays(self, cell: str, place: Place) -> list[int]:
        shortest, *others = self._readings[cell]
        if others and "th" in shortest:
            is_h, is_th = "h" in self._sure, not self._sure.isdisjoint(("th", "tu", "thu"))
            if is_h == is_th:
                return _in_doubt(cell, _numbers(shortest), _numbers(others[0]), place)
            return _numbers(others[0] if is_h else shortest)
        if others and "su" in shortest and not self._sure.isdisjoint("ru"):
            return _numbers(others[0])
        days, ends = _numbers(shortest), _RANGE.fullmatch(cell)
        if not ends or len(days) != 2 or self._lists_with_dashes:
            return days
        whole = [(days[0] + step) % 7 for step in range((days[1] - days[0]) % 7 + 1)]
        if len(whole) == 3 and len(ends[1]) < 3:
            return _in_doubt(cell, days, whole, place)
        if len(whole) == 3:
            place.note(f"{quoted(cell)} is taken as the three days {_named(whole)}")
        return whole


def are_weekdays(cell: str) -> bool:
    """In English."""
    return len(cell) <= _LONGEST and bool(_readings(cell))


def _in_doubt(cell: str, one: list[int], other: list[int], place: Place) -> list[int]:
    heading = next(iter(place.table.headings(place.column)), place.column)
    place.fault(
        f"{quoted(cell)} may be {_named(one)} or {_named(other)}, and the column does not tell; "
        f"spell it out, or add {headings_row(f'{heading} = {cell}', _named(one))} "
        "to the table `headings`"
    )
    return []


def _named(days: list[int]) -> str:
    return " ".join(WEEKDAYS[day] for day in days)


def _numbers(reading: Reading) -> list[int]:
    return [_DAY_OF[spelling] for spelling in reading]


def _words(cell: str) -> list[str]:
    """In mixed case, each capital starts a day."""
    words = [w for w in _WORD.findall(name_key(cell)) if w.casefold() not in ("and", "to")]
    return [
        part.casefold()
        for word in words
        for part in (_CAPITALISED.findall(word) if _is_mixed(word) else [word])
    ]


def _is_mixed(word: str) -> bool:
    return word.isascii() and word.isalpha() and word[0].isupper() and not word.isupper()


def _readings(cell: str) -> list[Reading]:
    """The one of fewest days first. Where days are set apart, a word that can be one day is."""
    words = _words(cell)
    if not 0 < len(words) <= 7:
        return []
    are_apart = len(words) > 1 or _is_mixed(cell)
    options = [
        [(word,)] if word in _DAY_OF and (are_apart or len(word) > 2) else _spelt(word)
        for word in words
    ]
    readings = (sum(parts, ()) for parts in product(*options))
    return sorted((own for own in readings if len(set(_numbers(own))) == len(own)), key=len)


def _spelt(word: str) -> list[Reading]:
    """In the order of the week, which may begin on Sunday."""
    sunday_first = [
        (word[:cut], *rest)
        for cut in range(1, min(len(word), 7))
        if _DAY_OF.get(word[:cut]) == 6
        for rest in _after(word[cut:], -1)
    ]
    return [*_after(word, -1), *sunday_first]


def _after(text: str, day: int) -> Iterator[Reading]:
    if not text:
        yield ()
    for cut in range(1, min(len(text), 10) + 1):
        if (later := _DAY_OF.get(text[:cut], -1)) > day:
            yield from ((text[:cut], *rest) for rest in _after(text[cut:], later))
