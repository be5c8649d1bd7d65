"""The `teachers` table, and the teachers that an event's cells name."""

import re
from collections import defaultdict
from collections.abc import Iterable

from evott.formats.faculty.values.lists import people_in
from evott.formats.faculty.values.openings import Grades, closed_slots, grades_at, highest
from evott.formats.faculty.values.single_names import require_plain_names
from evott.formats.spreadsheets.cells import Register, is_nothing, is_total
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.lookalikes import person_outline
from evott.formats.spreadsheets.table import Row, Table
from evott.model import limits
from evott.model.similarity import nearest
from evott.model.week import Week

_NOBODY = (
    *("staff", "n.n.", "unassigned", "vacant", "to be announced", "to be confirmed", "?"),
    *("the staff", "staff, staff", "staff staff", "tba, tba", "tba tba", "to be determined"),
)
_FORMULA_ERROR = re.compile(r"#(?:value|ref|name|null|num|div/0)[!?]", re.IGNORECASE)


class Teachers:
    """Only those who teach are numbered. The table need not list them all."""

    def __init__(self, table: Table | None, week: Week | None) -> None:
        self.names = Register("teacher", limits.MAX_STUDENTS, likeness=person_outline)
        self.closed: defaultdict[str, set[int]] = defaultdict(set)
        self.avoided: defaultdict[str, Grades] = defaultdict(dict)
        self._listed = Register("teacher", limits.MAX_STUDENTS, likeness=str)
        self._rows: dict[str, list[Row]] = {}
        other_names = table.other_names("teacher") if table else []
        for row in table.rows() if table else ():
            if not (name := row.cell("teacher")):
                row.at("teacher").fault("it is empty")
            elif is_total(name):
                row.at("teacher").note(f"{quoted(name)} is taken as no teacher, and is not read")
            else:
                number = self._listed.add(name, row.at("teacher"))
                self._listed.add_other_names(number, row, other_names)
                self._rows.setdefault(self._listed.names[number], []).append(row)
        for name, rows in self._rows.items():
            self.closed[name] = closed_slots(rows, week)
            self.avoided[name] = highest(*(grades_at(row, week) for row in rows))

    def named_at(self, row: Row) -> set[int]:
        place, names = row.at("teacher"), []
        for part in (part for cell in self._cells(row) for part in self._listed.split(cell)):
            if isinstance(part, int):
                names.append(self._listed.names[part])
            elif part.casefold() in _NOBODY:
                place.note(f"{quoted(part)} is taken to mean that no teacher is known yet")
            else:
                require_plain_names(part, place, "teacher")
                names += (people := people_in(part))
                if "," in part and len(people) == 2 and all(p[1:].isalpha() for p in people):
                    place.note("a comma parts two teachers, unless `teachers` lists them as one")
        return {self.names.add(name, place) for name in names}

    def numbered(self, names: Iterable[str], row: Row) -> frozenset[int]:
        """For names that are known to be one teacher each."""
        place, numbers = row.at("teacher"), set()
        for name in names:
            if (listed := self._listed.find_by_any_name(name)) is not None:
                numbers.add(self.names.add(self._listed.names[listed], place))
            elif name.casefold() in _NOBODY or _FORMULA_ERROR.fullmatch(name):
                place.note(f"{quoted(name)} is taken to mean that no teacher is known yet")
            elif not is_nothing(name):
                if self.names.find(name) is None:
                    require_plain_names(name, place, "teacher")
                numbers.add(self.names.add(name, place))
        return frozenset(numbers)

    def _cells(self, row: Row) -> list[str]:
        """Of `Staff ID` and `Staff name`, the one that the `teachers` table goes by."""
        cells = row.every("teacher")
        if len(cells) == 1 and self._rows and self._listed.find_by_any_name(cells[0]) is None:
            for index in row.table.other_names("teacher"):
                if self._listed.find_by_any_name(row.cells[index]) is not None:
                    row.table.use([index])
                    return [row.cells[index]]
        return cells

    def doubt_the_idle(self) -> None:
        """A name that is spelled otherwise in `events` would lose its times."""
        unlisted = [name for name in self.names.names if name not in self._rows]
        for name, (row, *_) in self._rows.items():
            if self.names.find(name) is not None or not (self.closed[name] or self.avoided[name]):
                continue
            near = nearest(name, unlisted, 0.8)
            if near and near.casefold() == name.casefold():
                row.at("teacher").fault(
                    f"{quoted(name)} differs from {quoted(near)} only in case; "
                    "is it the same teacher?"
                )
            else:
                hint = f"; the nearest who does is {quoted(near)}" if near else ""
                row.at("teacher").note(f"{quoted(name)} teaches no event{hint}")
