"""Looking up a problem's events, sections, rooms and students, for tables that evott wrote."""

from collections import defaultdict
from functools import cached_property

from evott.changes.named import meetings_by_name
from evott.changes.pairing import Course, loose
from evott.formats.spreadsheets.cells import Register, count_in, is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.formulas import unguarded
from evott.formats.spreadsheets.table import Table
from evott.model.labels import listing, names_of
from evott.model.problem import Problem


class KnownNames:
    def __init__(self, problem: Problem) -> None:
        self._names = names = names_of(problem)
        self.meetings = meetings_by_name(problem)
        self._sections = defaultdict(list)
        for event, section in self.meetings:
            self._sections[event].append(section)
        self.events = Register("event", 0, self._sections)
        self.rooms = Register("room", 0, names.rooms)
        self._caseless: dict[str, dict[str, int | None]] = {}
        # By these a file's code page is recognised.
        self.text = "\n".join(names.events + names.rooms + names.sections + names.students)

    @cached_property
    def students(self) -> Register:
        return Register("student", 0, self._names.students)

    def find(self, name: str, register: Register, table: Table, row: int) -> int:
        """Its number, or else -1 and a fault."""
        if (number := self._number_of(name, register)) is None and not name:
            table.fault(row, register.kind, "it is empty")
        elif number is None:
            register.report_unknown(name, table, row, register.kind)
        return -1 if number is None else number

    def spelling(self, name: str, register: Register) -> str:
        """The problem's, if it has that name."""
        number = self._number_of(name, register)
        return unguarded(name) if number is None else register.names[number]

    def section(self, event: str, cell: str) -> str | None:
        """A spreadsheet shows section `01` as 1, and an event's only section need not be named."""
        labels = self._sections.get(event, [])
        if cell in labels:
            return cell
        number = count_in(cell)
        alike = [
            label
            for label in labels
            if loose(label) == loose(unguarded(cell))
            or (number is not None and count_in(label or "1") == number)
            or (is_nothing(cell) and (len(labels) == 1 or not label))
        ]
        return alike[0] if len(alike) == 1 else None

    def course(self, name: str, section: str, table: Table, row: int) -> Course | None:
        """An event's name and its section's, or else None and a fault."""
        if (number := self.find(name, self.events, table, row)) < 0:
            return None
        event = self.events.names[number]
        if (label := self.section(event, section)) is not None:
            return event, label
        labels = listing(filter(None, self._sections[event]))
        has = f"{quoted(event)} has " + (f"the sections {labels}" if labels else "no sections")
        table.fault(
            row,
            "section",
            f"{has}, so no {quoted(section)}" if section else f"it is empty, but {has}",
        )
        return None

    def _number_of(self, name: str, register: Register) -> int | None:
        """In any case, unless that leaves two."""
        for spelling in (name, unguarded(name)):
            if (number := register.find(spelling)) is not None:
                return number
        if register.kind not in self._caseless:
            numbers = self._caseless[register.kind] = {}
            for number, key in enumerate(map(loose, register.names)):
                numbers[key] = None if key in numbers else number
        return self._caseless[register.kind].get(loose(unguarded(name)))
