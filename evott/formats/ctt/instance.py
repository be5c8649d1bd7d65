"""The curriculum-based competition's instances: `.ctt`, and `.ectt` with its further parts."""

import re
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

from evott.formats.text import read_text
from evott.model import limits
from evott.model.errors import InputError, InputNote
from evott.model.names import Names
from evott.model.problem import Problem
from evott.model.week import Week

COSTS = (("overfull", 1), ("same_day", 5), ("isolated", 2), ("room_change", 1))
# Each header's least and greatest number.
_HEADERS = {
    "courses": (1, limits.MAX_EVENTS),
    "rooms": (1, limits.MAX_ROOMS),
    "days": (1, limits.MAX_DAYS),
    "periods_per_day": (1, limits.MAX_PERIODS),
    "curricula": (0, limits.MAX_STUDENTS),
    "constraints": (0, 10**8),
    "roomconstraints": (0, 10**8),
}
_PARTS = {
    "COURSES": "courses",
    "ROOMS": "rooms",
    "CURRICULA": "curricula",
    "UNAVAILABILITY_CONSTRAINTS": "constraints",
    "ROOM_CONSTRAINTS": "roomconstraints",
}
_TOKEN = re.compile(r"[^\s\x1a\ufeff]+")


class Token(NamedTuple):
    text: str
    where: str

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.where}: {cause}")

    def number(self, what: str, least: int, most: int) -> int:
        if not re.fullmatch(r"[+-]?[0-9]{1,9}", self.text):
            raise self.fault(f"expected a whole number for {what}, not {self.text[:30]!r}")
        if not least <= int(self.text) <= most:
            raise self.fault(f"{what} {self.text} is out of range: {least} to {most:,}")
        return int(self.text)

    def find(self, what: str, known: dict[str, int]) -> int:
        if self.text not in known:
            raise self.fault(f"there is no {what} {self.text[:30]!r}")
        return known[self.text]


def token_lines(text: str, source: str) -> list[list[Token]]:
    """The lines that hold anything."""
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        where = f"{source}, line {number}"
        if words := _TOKEN.findall(line):
            lines.append([Token(word, where) for word in words])
    return lines


def read_ctt(path: Path) -> Problem:
    """A curriculum becomes a student, and a course an event for each of its lectures."""
    file = _File(path)
    days, periods = file.count("days"), file.count("periods_per_day")
    courses, rooms = file.rows("COURSES", 5 + file.extended), file.rows("ROOMS", 2 + file.extended)
    curricula = file.rows("CURRICULA", None)
    course_numbers = _numbered("course", courses)
    lectures = [row[2].number("lectures", 0, limits.MAX_EVENTS) for row in courses]
    if not 1 <= sum(lectures) <= limits.MAX_EVENTS:
        found = f"{sum(lectures):,} lectures in all"
        raise courses[-1][2].fault(f"{found}; a problem has 1 to {limits.MAX_EVENTS:,}")
    course_of = np.repeat(np.arange(len(courses)), lectures)
    first = np.cumsum([0, *lectures]).tolist()

    enrolments = []
    for student, row in enumerate(curricula):
        for course in (name.find("course", course_numbers) for name in row[2:]):
            enrolments += [(event, student) for event in range(*first[course : course + 2])]
    available = np.ones((len(courses), days, periods), bool)
    for name, day, period in file.rows("UNAVAILABILITY_CONSTRAINTS", 3):
        when = day.number("day", 0, days - 1), period.number("period", 0, periods - 1)
        available[name.find("course", course_numbers)][when] = False
    room_numbers = _numbered("room", rooms)
    if file.extended:
        for name, room in file.rows("ROOM_CONSTRAINTS", 2):
            name.find("course", course_numbers), room.find("room", room_numbers)
    _note_unused(file, [row[0].text for row, n in zip(courses, lectures, strict=True) if not n])

    def column(index: int, what: str, most: int) -> np.ndarray:
        return np.array([row[index].number(what, 0, most) for row in courses])[course_of]

    teachers = {name: n for n, name in enumerate(dict.fromkeys(row[1].text for row in courses))}
    return Problem(
        n_events=len(course_of),
        n_students=len(curricula),
        enrolments=enrolments,
        seats=[row[1].number("seats", 0, 10**9) for row in rooms],
        week=Week((periods,) * days),
        available=available.reshape(len(courses), -1)[course_of],
        teaching=[(event, teachers[courses[c][1].text]) for event, c in enumerate(course_of)],
        courses=np.unique(course_of, return_inverse=True)[1],
        names=Names(
            tuple(courses[course][0].text for course in course_of),
            tuple(room_numbers),
            tuple(_numbered("curriculum", curricula)),
            tuple(teachers),
        ),
        costs=COSTS,
        min_days=column(3, "minimum days", limits.MAX_EVENTS),
        head_counts=column(4, "students", limits.MAX_SIZE),
    )


def _numbered(what: str, rows: list[list[Token]]) -> dict[str, int]:
    numbers: dict[str, int] = {}
    for number, (name, *_) in enumerate(rows):
        if numbers.setdefault(name.text, number) != number:
            raise name.fault(f"there is a {what} {name.text!r} already")
    return numbers


def _note_unused(file: "_File", idle_courses: list[str]) -> None:
    unused = [f"{name}, which has no lectures" for name in idle_courses]
    if file.extended:
        unused.append("daily lectures, double lectures, buildings and room constraints")
    if unused:
        note = f"{file.path}: the competition's rules make no use of {'; '.join(unused)}."
        warnings.warn(note, InputNote, stacklevel=1)


class _File:
    """The header's values and each part's tokens. Line breaks carry no meaning."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._header: dict[str, list[Token]] = {}
        self._parts: dict[str, list[Token]] = {}
        tokens = [token for line in token_lines(read_text(path), str(path)) for token in line]
        if not tokens:
            raise InputError(f"{path}: the file is empty")
        self._last = tokens[-1]
        self._sort(tokens)
        self.extended = "roomconstraints" in self._header

    def _sort(self, tokens: list[Token]) -> None:
        held: list[Token] | None = None
        for index, token in enumerate(tokens):
            word, colon, rest = token.text.partition(":")
            following = tokens[index + 1].text if index + 1 < len(tokens) else ""
            if token.text.upper() == "END." or (token.text.upper() == "END" and not following):
                if following:
                    raise tokens[index + 1].fault(f"{following[:30]!r} follows 'END.'")
                return
            # `Courses:` is a header the first time, and a part's title the second.
            key = word.lower().replace("unavailabilityconstraints", "constraints")
            is_header = key in (*_HEADERS, "name", "min_max_daily_lectures")
            if colon and is_header and not self._parts and key not in self._header:
                held = self._header[key] = [token]
            elif colon and word.upper() in _PARTS:
                if word.upper() in self._parts:
                    raise token.fault(f"a second part {token.text!r}")
                held = self._parts[word.upper()] = [token]
            elif held is None:
                raise token.fault(f"expected a header such as 'Name:', not {token.text[:30]!r}")
            else:
                rest = token.text
            held += [Token(rest, token.where)] * bool(rest)

    def count(self, key: str) -> int:
        if key not in self._header:
            raise InputError(f"{self.path}: the header has no '{key.capitalize()}:'")
        title, *values = self._header[key]
        if len(values) != 1:
            found = " ".join(value.text for value in values)[:30]
            raise (values or [title])[-1].fault(f"expected one number for {key}, not {found!r}")
        return values[0].number(key, *_HEADERS[key])

    def rows(self, part: str, width: int | None) -> list[list[Token]]:
        """Without a `width`, a row's second token counts those after it."""
        expected = self.count(_PARTS[part])
        if part not in self._parts:
            if expected:
                raise self._last.fault(f"the file ends without a part '{part}:'")
            return []
        _, *tokens = self._parts[part]
        rows, start = [], 0
        while start < len(tokens):
            length = width or 2
            if width is None and start + 1 < len(tokens):
                count = tokens[start + 1].text
                length += int(count) if re.fullmatch("[0-9]{1,9}", count) else len(tokens)
            rows.append(tokens[start : start + length])
            start += length
        if start > len(tokens) or len(rows) != expected:
            _blame_a_line(tokens, width, part)
            where = self._header[_PARTS[part]][0]
            raise where.fault(f"the header counts {expected}, but '{part}:' has {len(rows)}")
        return rows


def _blame_a_line(tokens: list[Token], width: int | None, part: str) -> None:
    """Where a part does not add up, a line of the wrong length is the likely cause."""
    lines: dict[str, list[Token]] = {}
    for token in tokens:
        lines.setdefault(token.where, []).append(token)
    for line in lines.values():
        if width is None:
            listed = line[1].number("its courses", 0, limits.MAX_EVENTS) if line[1:] else None
            if listed != len(line) - 2:
                found = max(len(line) - 2, 0)
                raise line[0].fault(f"{line[0].text!r} counts {listed} courses, but lists {found}")
        elif len(line) % width:
            raise line[0].fault(f"a line of '{part}:' has {width} items, not {len(line)}")
