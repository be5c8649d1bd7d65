"""What a column that is not read may hold, by its values as well as its heading.

These guesses are only ever suggested.
"""

import re
from collections.abc import Callable, Sequence
from itertools import combinations

from evott.formats.faculty.flat.columns import distinct
from evott.formats.faculty.flat.meeting_text import has_range, is_unset
from evott.formats.faculty.tables.patterns import DAWN, clock_in
from evott.formats.faculty.tables.statuses import DROPPED, ENROLLED, status_guess
from evott.formats.faculty.values.day_spellings import are_weekdays
from evott.formats.faculty.values.lengths import minutes_in
from evott.formats.spreadsheets.cells import count_in
from evott.formats.spreadsheets.table import Table
from evott.model.week import minutes_of
from evott.model.weekdays import weekday

MOST_TRIED = 300  # of a column's values
NEARLY_ALL = 0.8
_PERSON = re.compile(r"[^\W\d][^\d,]*, ?[^\W\d][^\d]*|(?:dr|prof|mrs?|ms)\b.*|.*\b\w\. ?\w.*", re.I)
_WORDS = re.compile(r"[^\W\d]{2,}\W+[^\W\d].*|[^\W\d_]{5,}")
_CODE = re.compile(r"[^\W\d].*\d.*|\d+ ?[^\W\d].*")

Guesses = dict[tuple[int, ...], str]  # a cell, or several to be joined, and what it may mean


def _is_days(cell: str) -> bool:
    return are_weekdays(cell) or None not in map(weekday, re.split(r"\W+", cell))


def _is_clock(cell: str) -> bool:
    """A bare number is one only as `830` or `1400` is."""
    clock = clock_in(cell)
    if clock is None or not cell.isdigit():
        return clock is not None and re.search(r"[:hm]|\.\d[05]$", cell.casefold()) is not None
    return len(cell) > 2 and minutes_of(clock) >= DAWN and clock.minute % 5 == 0


def _is_count(cell: str) -> bool:
    return count_in(cell) is not None


_LOOKS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("days", "day"), _is_days),
    **dict.fromkeys(("start", "end"), _is_clock),
    **dict.fromkeys(("size", "capacity", "max_size", "meetings", "minutes"), _is_count),
    "time": has_range,
    "length": lambda cell: _is_count(cell) or minutes_in(cell),
    "status": lambda cell: status_guess(cell) or len(cell) < 3,
}


def guesses_for(table: Table) -> Guesses:
    """Its rows must have been kept."""
    guesser = _Guesser(table)
    for step in (guesser.by_heading, guesser.by_look, guesser.names, guesser.of_classes):
        step()
    return guesser.guesses


class _Guesser:
    def __init__(self, table: Table) -> None:
        self._table, self.guesses = table, Guesses()
        self._found: dict[str, Sequence[int]] = {
            c: table.columns[c] for c in table.meanings().values()
        }
        rows = table.kept_rows()
        cells = {
            i: dict.fromkeys(row.cells[i] for row in rows)
            for i in table.unused()
            if i not in table.reasons
        }
        said = {index: [cell for cell in own if not is_unset(cell)] for index, own in cells.items()}
        self._free = {index: own for index, own in said.items() if own and self._is_open(index)}

    def by_heading(self) -> None:
        """Unless the values speak against it."""
        for index in list(self._free):
            column = self._table.suggestion(index)
            if column and self._looks(index, _LOOKS.get(column, bool)):
                if self._wants(column):
                    self._guess(column, index)
                else:
                    del self._free[index]

    def by_look(self) -> None:
        for column in ("days", "day", "time"):
            if column != "time" or not self._found.keys() & {"start", "end"}:
                # `M` and `F` alone are as likely to be sexes.
                self._first(
                    column,
                    lambda i, c=column: self._looks(i, _LOOKS[c]) and {*self._free[i]} - {*"MF"},
                )
        clocks = [*self._found.get("start", ()), *self._found.get("end", ())]
        clocks = sorted(
            [*clocks, *(index for index in self._free if self._looks(index, _is_clock))]
        )
        for start, end in combinations(clocks if "time" not in self._found else (), 2):
            if self._is_before(start, end):
                self._first("start", start.__eq__)
                self._first("end", end.__eq__)
        self._first(
            "length", lambda index: self._looks(index, lambda c: ":" not in c and minutes_in(c))
        )
        self._first("status", self._is_status)

    def names(self) -> None:
        """A class's name tells its time, and a student's tells the rows of a class apart."""
        rows, layout = len(self._table.kept_rows()), self._table.layout
        if self._when and self._wants("event") and not layout.is_typed:
            self._name_of_classes()
        elif layout.table == "enrolments":
            by_count = sorted(self._free, key=lambda index: -len(self._free[index]))
            self._first("student", lambda index: index == by_count[0])
            self._first(
                "event",
                lambda index: (
                    self._count([*self._found.get("student", ()), index]) >= NEARLY_ALL * rows
                ),
            )
        elif layout.table in ("rooms", "events", "groups", "teachers"):
            self._first(layout.required[0], lambda index: len(self._free[index]) == rows)
            self._first("capacity", lambda index: self._looks(index, _is_count))
        meetings = [*self._found.get("event", ()), *self._when]
        if "event" in self._found and rows > 2 * self._count(meetings):
            self._first(
                "student", lambda index: self._count([*meetings, index]) >= NEARLY_ALL * rows
            )

    def of_classes(self) -> None:
        """A room or a teacher goes with the class, and is seldom in two classes at once."""
        if self._table.layout.is_typed or "event" not in self._found or not self._when:
            return
        meetings = [*self._found["event"], *self._when]
        count = self._count(meetings)
        own = [
            i
            for i in self._free
            if NEARLY_ALL * self._count([*meetings, i]) <= count and self._free[i][1:]
        ]
        held = [i for i in own if self._count([*self._when, i]) >= NEARLY_ALL * count]
        self._first("teacher", lambda i: i in held and self._looks(i, _PERSON.fullmatch))
        self._first(
            "room",
            lambda i: i in held and len(self._free[i]) < count and self._looks(i, _CODE.fullmatch),
        )
        worded = sorted(
            (i for i in held if i in self._free and self._looks(i, _WORDS.fullmatch)),
            key=lambda i: len(self._free[i]),
        )
        self._first("title", lambda i: i in worded[-1:] and 2 * len(self._free[i]) > count)
        if room := self._found.get("room"):
            self._first(
                "capacity",
                lambda i: (
                    i in own
                    and self._looks(i, lambda cell: 5 < (count_in(cell) or 0) < 2000)
                    and self._count([*room, i]) == self._count(room)
                ),
            )

    @property
    def _when(self) -> list[int]:
        return [i for column in ("days", "start", "time") for i in self._found.get(column, ())]

    def _name_of_classes(self) -> None:
        """The first column, or run of columns, that tells the time without being a row's number."""
        indices, rows = (
            [
                index
                for index, own in self._free.items()
                if own[1:] and not self._looks(index, _is_clock)
            ],
            len(self._table.kept_rows()),
        )
        runs = [
            tuple(indices[at : at + n]) for n in (1, 2, 3) for at in range(len(indices) - n + 1)
        ]
        fitting = [
            run for run in runs if self._count(run) >= 0.9 * self._count([*run, *self._when])
        ]
        shared = [run for run in fitting if 2 * self._count(run) < rows]
        coded = [
            run
            for run in shared or fitting
            if not self._looks(run[0], _WORDS.fullmatch) or self._looks(run[0], _CODE.fullmatch)
        ]
        if fitting:
            self._guess("event", *(coded or shared or fitting)[0])

    def _is_open(self, index: int) -> bool:
        """An export's heading that is known, but was not needed, means nothing else."""
        layout, heading = self._table.layout, self._table.heading_at(index)
        known = (column for column in layout.columns if column != "person")
        return layout.is_typed or not any(layout.match(heading, column) for column in known)

    def _is_status(self, index: int) -> bool:
        meanings = [status_guess(cell) for cell in self._free[index][:10]]
        return (
            len(meanings) < 9
            and {DROPPED, ENROLLED} <= set(meanings)
            and 2 * meanings.count("") < len(meanings)
        )

    def _is_before(self, start: int, end: int) -> bool:
        pairs = [(clock_in(a), clock_in(b)) for a, b in distinct(self._table, (start, end))]
        earlier = [first < last for first, last in pairs if first and last]
        return sum(earlier) > NEARLY_ALL * len(earlier)

    def _first(self, column: str, suits: Callable[..., object]) -> None:
        if self._wants(column) and (fitting := [index for index in self._free if suits(index)]):
            self._guess(column, fitting[0])

    def _guess(self, column: str, *indices: int) -> None:
        self.guesses[indices], self._found[column] = column, indices
        for index in indices:
            del self._free[index]

    def _wants(self, column: str) -> bool:
        told_by = {"size": ("student",), "length": ("end", "time")}.get(column, ())
        is_told = not self._found.keys().isdisjoint((column, *told_by))
        return column in self._table.layout.columns and not is_told

    def _looks(self, index: int, test: Callable[[str], object]) -> bool:
        tried = self._free[index][:MOST_TRIED]
        return sum(bool(test(cell[:200])) for cell in tried) >= NEARLY_ALL * len(tried)

    def _count(self, indices: Sequence[int]) -> int:
        return len(distinct(self._table, indices))
