"""A table: the rows under a header, wherever the header stands and however it is spelled."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from evott.formats.tables.faults import Faults, nearest, quoted
from evott.model import limits
from evott.model.errors import InputError

HEADER_WITHIN = 50  # rows that are not empty
Line = tuple[int, list[str]]


class Layout(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()


LAYOUTS = {
    "enrolments": Layout(("student", "event")),
    "rooms": Layout(("room", "capacity"), ("features",)),
    "events": Layout(
        ("event",), ("features", "teacher", "meetings", "unavailable", "after", "pin", "pin_room")
    ),
    "week": Layout(("day", "start", "end")),
    "timetable": Layout(("event", "day", "start", "room"), ("meeting",)),
}
_SYNONYMS = {
    "student": ("studentid", "studentnumber"),
    "event": ("eventid", "eventname", "course", "module"),
    "room": ("roomid", "roomname"),
    "capacity": ("seat",),
    "teacher": ("lecturer", "instructor"),
    "meetings": ("meetingsperweek",),
    "start": ("starttime",),
    "end": ("endtime",),
}


class Unreadable(str):
    """A cell that holds no value, such as a formula's error. The text says why."""


def _key(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold()).replace("enroll", "enrol").removesuffix("s")


def table_called(name: str) -> str | None:
    """The table that a file or sheet is named for. Exports often put a prefix and ` - ` first."""
    key = _key(name.rpartition(" - ")[2])
    return next((table for table in LAYOUTS if _key(table) == key), None)


def columns_in(cells: list[str], layout: Layout) -> dict[str, list[int]]:
    keys, found = [_key(cell) for cell in cells], {}
    for column in (*layout.required, *layout.optional):
        for spelling in (_key(column), *_SYNONYMS.get(column, ())):
            if spelling in keys:
                found[column] = [index for index, key in enumerate(keys) if key == spelling]
                break
    return found


def header_among(lines: list[Line], layout: Layout) -> tuple[int, int]:
    """Which line is likeliest to be the header, and how many known columns it names."""
    scores: list[tuple[bool, int, int]] = []
    for _, cells in lines:
        found = columns_in(cells, layout)
        # A title such as "Events" names a column too, so of equals the later line wins.
        scores.append((found.keys() >= set(layout.required), len(found), len(scores)))
    _, named, index = max(scores, default=(False, 0, 0))
    first_alike = next((i for i, (_, cells) in enumerate(lines) if cells == lines[index][1]), 0)
    return first_alike, named


class Table:
    """Iterates as (row number, cells in the layout's order). A column that is absent is empty."""

    def __init__(
        self, source: str, lines: Iterable[Line], layout: Layout, faults: Faults, separated: bool
    ) -> None:
        self._separated = separated  # in a sheet, a cell beyond the header is only a note
        self.source, self.faults, self._layout = source, faults, layout
        self._lines = (line for line in lines if any(cell.strip() for cell in line[1]))
        top = list(islice(self._lines, HEADER_WITHIN))
        index, named = header_among(top, layout)
        if not named:
            wanted = ", ".join(layout.required)
            raise InputError(
                f"{source}, row {top[0][0] if top else 1}: "
                f"found no header with the columns {wanted}"
            )
        (self._header_row, self._header), self._first = top[index], top[index + 1 :]
        self._columns = self._checked_columns()

    def fault(self, row: int, column: str, cause: str) -> None:
        self.faults.add(f"{self.source}, row {row}, column {column}: {cause}")

    def __iter__(self) -> Iterator[Line]:
        names = (*self._layout.required, *self._layout.optional)
        places = [self._columns.get(name, [-1])[0] for name in names]
        width, count = len(self._header), 0
        for lines in (self._first, self._lines):
            for row, cells in lines:
                if (count := count + 1) > limits.MAX_ENROLMENTS:
                    raise InputError(
                        f"{self.source}: more than the limit of {limits.MAX_ENROLMENTS:,} rows"
                    )
                if cells == self._header:  # exports that were pasted together repeat it
                    continue
                if (
                    self._separated
                    and len(cells) > width
                    and any(cell.strip() for cell in cells[width:])
                ):
                    cause = (
                        "more cells than the header has; "
                        "put a name that holds the separator in quotes"
                    )
                    self.fault(row, str(width + 1), cause)
                    continue
                padded = [*cells[:width], *[""] * (width - len(cells)), ""]
                chosen = [padded[place] for place in places]
                if Unreadable in map(type, chosen):
                    for name, cell in zip(names, chosen, strict=True):
                        if isinstance(cell, Unreadable):
                            self.fault(row, name, cell)
                    continue
                yield row, [cell.strip() for cell in chosen]

    def _checked_columns(self) -> dict[str, list[int]]:
        found = columns_in(self._header, self._layout)
        used = {index for indices in found.values() for index in indices}
        others = [
            cell.strip() for i, cell in enumerate(self._header) if i not in used and cell.strip()
        ]
        where = f"{self.source}, row {self._header_row}"
        for column in self._layout.required:
            if column not in found:
                near = nearest(column, others)
                raise InputError(
                    f"{where}: no column {column!r}"
                    + (f"; the nearest is {quoted(near)}" if near else "")
                )
        for column in self._layout.optional:
            if column not in found and (near := nearest(column, others, 0.8)):
                self.fault(
                    self._header_row, quoted(near), f"did you mean {column!r}? If not, rename it"
                )
        for column, indices in found.items():
            if len(indices) > 1:
                self.fault(self._header_row, column, "there are several columns of this name")
        return found
