"""A table: the rows under a header, and an account of the columns that were not used."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.faults import Faults, quoted
from evott.formats.spreadsheets.glossary import NOTHING, value_key
from evott.formats.spreadsheets.header import (
    HEADER_WITHIN,
    Layout,
    Line,
    columns_in,
    guessed_columns,
    header_among,
    joins_in,
)
from evott.model import limits
from evott.model.errors import InputError
from evott.model.labels import listing

_FENCE = re.compile(r"(?:`{3,}|~{3,}) ?\w*")  # of a Markdown block that the table was copied from


class Unreadable(str):
    """A cell that holds no value, such as a formula's error. The text says why."""


class Formatted(str):
    """A number as its format shows it, such as `S00017` or `30 seats`."""

    number: str


class Place(NamedTuple):
    table: "Table"
    row: int
    column: str

    def fault(self, cause: str) -> None:
        self.table.fault(self.row, self.column, cause)

    def note(self, remark: str) -> None:
        self.table.faults.note(f"{self.table.source}, row {self.row}, column {self.column}", remark)


class Row(NamedTuple):
    table: "Table"
    number: int
    cells: list[str]

    def cell(self, column: str) -> str:
        """Empty where the table has no such column."""
        indices = self.table.columns.get(column)
        return self.cells[indices[0]] if indices else ""

    def every(self, column: str) -> list[str]:
        return [self.cells[index] for index in self.table.columns.get(column, ())]

    def at(self, column: str) -> Place:
        return Place(self.table, self.number, column)


class Table:
    """Iterates as (row number, cells in the layout's order). A column that is absent is empty."""

    header: list[str]  # and after it, the columns that are joined from others
    columns: dict[str, list[int]]
    joined: dict[int, list[int]]  # the parts of each
    guessed: set[int]

    def __init__(
        self, source: str, lines: Iterable[Line], layout: Layout, faults: Faults, separated: bool
    ) -> None:
        self._begin(source, layout, faults)
        self._separated = separated  # in a sheet, a cell beyond the header is only a remark
        self._lines = self._filled(lines)
        top = list(islice(self._lines, HEADER_WITHIN))
        if not top:
            needs = f"; it needs {hints.all_of(layout.required)}" * bool(layout.required)
            raise InputError(f"{source}: it is empty{needs}")
        index, named = header_among(top, layout)
        has_required = columns_in(top[index][1], layout).keys() >= set(layout.required)
        if not has_required or (named < 3 and not layout.required):
            # Then it is the first line that is as wide as the data, and so no title.
            index = max(range(len(top[:10])), key=lambda i: sum(map(bool, top[i][1])))
        (self._header_row, self._given), self._first = top[index], top[index + 1 :]
        filled = [sum(map(bool, cells)) for _, cells in top[: index + 1]]
        if max(filled[:-1], default=0) >= max(filled[-1], 2):
            faults.note(source, f"row {self._header_row} is its header; those above are not read")
        joins = joins_in(self._given, layout)
        self.header, self.columns = [*self._given, *joins], columns_in(self._given, layout)
        self.joined = dict(enumerate(joins.values(), len(self._given)))
        self.guessed = guessed_columns(self._given, layout)
        self.use(i for c, own in self.columns.items() if c not in layout.auxiliary for i in own)
        self.use(index for parts in joins.values() for index in parts)
        meant = {index: column for column, own in self.columns.items() for index in own}
        for index, heading in enumerate(self._given):
            names = (heading, meant.get(index, heading))
            if values := next(filter(None, map(layout.glossary.values_of, names)), None):
                self.restated[index] = values
        self._require_columns()

    def _begin(self, source: str, layout: Layout, faults: Faults) -> None:
        self.source, self.faults, self.layout = source, faults, layout
        self.is_guessed = False  # whether its file or sheet has another name than the table
        self.header, self.columns, self.joined, self.guessed = [], {}, {}, set()
        self.restated: dict[int, dict[str, str]] = {}  # what the glossary makes of a cell
        self.used: set[int] = set()
        self.reasons: dict[int, str] = {}  # why a column is not used
        self._unheaded: set[int] = set()
        self._kept: list[Row] | None = None

    def fault(self, row: int, column: str, cause: str) -> None:
        self.faults.add(f"{self.source}, row {row}, column {column}: {cause}")

    def headings(self, column: str) -> list[str]:
        return [self.header[index].strip() for index in self.columns.get(column, ())]

    def other_names(self, column: str) -> list[int]:
        """Where else the header spells this column, as `Item name` does beside `Item code`."""
        shared = (*self.layout.auxiliary, self.layout.label)
        taken = {i for c in self.columns if c not in shared for i in self.columns[c]}
        return [
            index
            for index, heading in enumerate(self.header)
            if index not in taken and self.layout.match(heading, column)
        ]

    def heading_at(self, index: int) -> str:
        return self.header[index].strip() if index < len(self.header) else ""

    def is_passed_over(self, index: int) -> bool:
        """On purpose, by a row of `headings`."""
        return NOTHING in self.layout.glossary.of_heading(self.heading_at(index))

    def use(self, indices: Iterable[int]) -> None:
        self.used.update(indices)

    def take(self, column: str, *several: list[int]) -> None:
        """Guess that these cells are that column and no other. Each list of them is joined."""
        cells = [index for indices in several for index in indices]
        self.used.difference_update(self.columns.pop(column, ()))
        for other in list(self.columns):
            if rest := [index for index in self.columns.pop(other) if index not in cells]:
                self.columns[other] = rest
        self.columns[column] = [self._join(own) if own[1:] else own[0] for own in several]
        self.use([*cells, *self.columns[column]])
        self.guessed.update(self.columns[column])

    def pass_over(self, column: str, reason: str) -> None:
        self.used.difference_update(self.columns[column])
        self.reasons |= dict.fromkeys(self.columns[column], reason)

    def __iter__(self) -> Iterator[Line]:
        for row in self.rows():
            yield row.number, [row.cell(column) for column in self.layout.columns]

    def rows(self) -> Iterator[Row]:
        """Once only, unless they were kept."""
        return self._read() if self._kept is None else iter(self._kept)

    def kept_rows(self) -> list[Row]:
        if self._kept is None:
            self._kept = list(self._read())
        return self._kept

    def meanings(self) -> dict[int, str]:
        """Of the cells that are in use."""
        return {i: c for c, own in self.columns.items() for i in own if i in self.used}

    def unused(self) -> dict[int, str]:
        """The headings that are not read, and not passed over on purpose."""
        return {
            index: heading.strip()
            for index, heading in enumerate(self.header)
            if heading.strip() and index not in self.used and not self.is_passed_over(index)
        }

    def report_guesses(self) -> None:
        """In one note for the table, since an export has another name for nearly everything."""
        headings = defaultdict(list)
        for index, column in sorted(self.meanings().items()):
            if index in self.guessed and column not in self.layout.hushed:
                headings[column].append(quoted(self.heading_at(index)))
        read = ", ".join(f"{listing(own, 4)} as `{column}`" for column, own in headings.items())
        if read or self.is_guessed:
            remark = f"it is read as `{self.layout.table}`" + f", with {read}" * bool(read)
            self.faults.note(self.source, remark)

    def report_unused(self) -> None:
        for index, heading in self.unused().items():
            hint = self.reasons.get(index, "")
            if not hint and (meaning := self.suggestion(index)):
                hint = f"the nearest known name is {meaning!r}"
                if self.layout.match(heading, meaning) and meaning in self.meanings().values():
                    hint += f", and {quoted(self.headings(meaning)[0])} is read as that"
            self.faults.ignore(self.source, f"column {quoted(heading)}", hint)
        self.report_unheaded()

    def report_unheaded(self) -> None:
        for index in sorted(self._unheaded):
            self.faults.ignore(self.source, f"column {index + 1}", "it has no heading")

    def suggestion(self, index: int) -> str | None:
        """The column that an unused heading is close to, if it is close to any."""
        known, layout = self.layout.spellings_by_column(), self.layout
        offered = {c: own for c, own in known.items() if c not in layout.auxiliary}
        if not layout.is_typed:  # of its many headings, some would be close to one that is read
            offered = {c: own for c, own in offered.items() if c not in self.meanings().values()}
        return hints.likely_meaning(
            self.heading_at(index), offered, layout.vocabulary, layout.is_typed
        )

    def _read(self) -> Iterator[Row]:
        width = len(self._given)
        unheaded = [index for index, heading in enumerate(self._given) if not heading.strip()]
        for count, (number, given) in enumerate(chain(self._first, self._lines), 1):
            if count > limits.MAX_ENROLMENTS:
                raise InputError(
                    f"{self.source}: more than the limit of {limits.MAX_ENROLMENTS:,} rows"
                )
            if given == self._given:  # exports that were pasted together repeat it
                continue
            if is_plain := set(map(type, given)) == {str}:  # far the quickest, and the usual case
                cells = list(map(str.strip, given))
            else:
                cells = [cell.strip() if type(cell) is str else cell for cell in given]
            cells += [""] * (width - len(cells))
            if self._separated and any(cells[width:]):
                cause = "more cells than the header has; put a name that holds the separator"
                self.fault(number, str(width + 1), f"{cause} in quotes")
                continue
            if unheaded or len(cells) > width:
                self._unheaded.update(i for i in (*unheaded, *range(width, len(cells))) if cells[i])
            for index, values in self.restated.items():
                cells[index] = values.get(value_key(cells[index]), cells[index])
            for index in self.joined:
                cells[index:] = [self._joining(cells, index)]
            if is_plain or Unreadable not in map(type, cells) or self._is_readable(number, cells):
                yield Row(self, number, cells)

    def _join(self, indices: list[int]) -> int:
        last = len(self.header)
        self.header.append(" + ".join(map(self.heading_at, indices)))
        self.joined[last] = indices
        for row in self._kept or ():
            row.cells[last:] = [self._joining(row.cells, last)]
        return last

    def _joining(self, cells: list[str], index: int) -> str:
        parts = [cells[part] for part in self.joined[index] if cells[part]]
        if Unreadable in map(type, parts):
            return next(part for part in parts if type(part) is Unreadable)
        return " ".join(parts)

    def _filled(self, lines: Iterable[Line]) -> Iterator[Line]:
        """Without empty rows and fences. What follows a closing fence may be rows or prose."""
        fences = 0
        for number, cells in lines:
            text = "".join(cells).strip()
            if _FENCE.fullmatch(text):
                fences += 1
            elif text and fences and not fences % 2:
                cause = "it follows the fence that closes a Markdown block; remove it or the fences"
                self.fault(number, "1", cause)
            elif text:
                yield number, cells

    def _is_readable(self, number: int, cells: list[str]) -> bool:
        faulty = [
            (column, cells[index])
            for column, indices in self.columns.items()
            for index in indices
            if isinstance(cells[index], Unreadable)
            and column not in (*self.layout.auxiliary, self.layout.label)
        ]
        for column, cause in faulty:
            self.fault(number, column, cause)
        return not faulty

    def _require_columns(self) -> None:
        others = list(self.unused().values())
        if missing := [column for column in self.layout.required if column not in self.columns]:
            raise InputError(self._not_found(missing, others))
        passed = (*self.columns, *self.layout.auxiliary, self.layout.label)
        absent = [c for c in self.layout.optional if c not in passed and self.layout.is_typed]
        for index, heading in self.unused().items():
            if isinstance(self.header[index], Unreadable):
                self.fault(self._header_row, str(index + 1), heading)
            elif meant := hints.mistyped(heading, absent):
                advice = f"If not, {hints.settling(heading, NOTHING)}"
                self.fault(self._header_row, quoted(heading), f"did you mean {meant!r}? {advice}")
        for column, indices in self.columns.items():
            if len(indices) > 1 and column not in (*self.layout.lists, *self.layout.auxiliary):
                found = hints.all_of(self.headings(column))
                self.fault(self._header_row, column, f"there are several of this name: {found}")

    def _not_found(self, missing: list[str], others: list[str]) -> str:
        """A heading is suggested only where something speaks for it."""
        known = self.layout.spellings_by_column()
        vocabulary = self.layout.vocabulary
        likely = {hints.likely_meaning(h, known, vocabulary): h for h in reversed(others)}
        text = f"{self.source}, row {self._header_row}: no column {hints.all_of(missing)}"
        if len(missing) == 1 and missing[0] in likely:
            text += f"; the nearest is {quoted(likely[missing[0]])}"
        text += f". Its headings are {hints.all_of(filter(None, map(str.strip, self.header)))}."
        if not others or self.layout.table not in vocabulary.tables:
            return text
        if len(missing) == len(others) == 1:
            likely[missing[0]] = others[0]
        rows = " and ".join(hints.headings_row(likely.get(c, "HEADING"), c) for c in missing)
        return (
            f"{text} To say which holds what, add {rows} to the table `headings`, "
            "whose header is `heading,means`."
        )
