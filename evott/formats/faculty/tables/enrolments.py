"""The `enrolments` table: who attends what, and in which section."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from evott.formats.faculty.tables.event_names import EventNames, joined
from evott.formats.faculty.tables.groups import Groups
from evott.formats.faculty.tables.statuses import Statuses
from evott.formats.faculty.values.lists import (
    COMMA,
    JOINER,
    OR,
    SURE,
    event_lists,
    items,
    people_in,
    split_where_known,
    sure_lists,
)
from evott.formats.faculty.values.single_names import refuse_choice
from evott.formats.faculty.vocabulary import VOCABULARY
from evott.formats.spreadsheets.cells import Register, is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.spelling import is_plural
from evott.formats.spreadsheets.table import Row, Table
from evott.model import limits
from evott.model.similarity import name_key

_CODE = r"[^\s,&/+\d]*\d[^\s,&/+]*"
_CODES = re.compile(rf"{_CODE}(?:(?:,\s*|\s+[&/+]\s+|\s+and\s+){_CODE})+")


class Enrolment(NamedTuple):
    row: Row
    students: tuple[str, ...]
    events: str
    section: str


class Enrolments:
    """`sections` has, for each event, the section of each student or ""; `of_groups` likewise."""

    def __init__(self, table: Table | None, event_names: EventNames, groups: Groups) -> None:
        self.students = Register("student", limits.MAX_STUDENTS)
        self.sections: defaultdict[int, dict[int, str]] = defaultdict(dict)
        self.of_groups: defaultdict[int, dict[int, str]] = defaultdict(dict)
        self.first_rows: dict[str, dict[tuple[int, str], Row]] = {}  # by column, of each section
        self._event_names, self._groups = event_names, groups
        self._people: dict[str, list[tuple[bool, int]]] = {}
        self._gone: dict[tuple[tuple[str, ...], str, str], Row] = {}
        if table is None:
            return
        heading = table.headings("student")[0]
        self._are_groups = VOCABULARY.match(heading, "group") is not None
        self._statuses = Statuses(table)
        enrolments = list(self._in_table(table))
        if not event_names.rows:
            enrolments = _with_parts_as_events(enrolments)
        named = (
            self._listed(enrolments, table)
            if event_names.rows
            else self._unlisted(enrolments, table)
        )
        cells = {cell: e.row for e in reversed(enrolments) for cell in e.students}
        self._lists = sure_lists(cells, is_plural(heading))
        for cell in (cell for cell, own in self._lists.items() if SURE.search(own[0])):
            cells[cell].at("student").note(
                f"{quoted(cell)} is one student; put `; ` between several"
            )
        for enrolment, events in zip(enrolments, named, strict=True):
            self._enrol(enrolment, events)
        self._doubt_the_returned(enrolments)
        for column in table.columns.keys() & {"teacher", "title"}:
            self.first_rows[column] = _first_rows(column, enrolments, named)
        self._statuses.report("enrolment")

    def _in_table(self, table: Table) -> Iterator[Enrolment]:
        """The longest tables have only a student and an event in each row, so that is quick."""
        student, event = table.columns["student"], table.columns["event"]
        is_plain = len(student + event) == 2 and not table.columns.keys() & {"section", "status"}
        is_plain = is_plain and not self._statuses.has_filters
        for row in table.rows():
            if is_plain and row.cells[student[0]] and row.cells[event[0]]:
                yield Enrolment(row, (row.cells[student[0]],), row.cells[event[0]], "")
            else:
                yield from self._in_row(row)

    def _in_row(self, row: Row) -> Iterator[Enrolment]:
        """`section 2` and `status 2` belong to `course 2`."""
        students, events = tuple(filter(None, row.every("student"))), row.every("event")
        if not students or not any(events):
            # A student who has chosen nothing has an empty row in a table of one row each.
            if any(events) or (students and len(events) == 1):
                row.at("event" if students else "student").fault("it is empty")
            elif not students:
                row.at("student").note("the row names no student and no event, so it is not read")
            return
        sections, statuses = _beside(row, "section", len(events)), [row.every("status")]
        if events[1:]:
            statuses = [[status] for status in _beside(row, "status", len(events))]
        for event, section, status in zip(events, sections, statuses, strict=True):
            if not event or (is_nothing(event) and len(events) > 1):
                continue
            if self._statuses.leave_out(row, status):
                self._gone[students, event, "" if is_nothing(section) else section] = row
                continue
            if section:
                refuse_choice(section, row.at("section"), "name one, or leave it to the search")
            yield Enrolment(row, students, event, "" if is_nothing(section) else section)

    def _doubt_the_returned(self, enrolments: list[Enrolment]) -> None:
        """An export may list an enrolment, and later that it was dropped."""
        for _, students, events, section in enrolments if self._gone else ():
            if gone := self._gone.get((students, events, section)):
                gone.at("status").note("another row has this enrolment as standing, so it counts")

    def _listed(self, enrolments: list[Enrolment], table: Table) -> list[list[list[int]]]:
        """For each name in each enrolment, its events. A name that `events` lacks is a fault."""
        event_names, named = self._event_names, []
        helping = {*table.columns.get("kind", ()), *table.other_names("event")}
        for row, _, cell, _ in enrolments:
            # The name may be spread over two columns, as `Logic` and `lab`, or stand in the other.
            for index in sorted(helping):
                other = row.cells[index]
                names = [joined(cell, other), joined(other, cell)]
                names += [other] * (event_names.find(cell) is None)
                whole = (event_names.find(name) for name in names if name not in (cell, ""))
                if (number := next((n for n in whole if n is not None), None)) is not None:
                    table.use([index])
                    named.append([number])
                    break
            else:
                named.append(event_names.refer(cell, row.at("event")))
        every = {number for numbers in named for number in numbers}
        events = {number: event_names.events_of(number, every) for number in every}
        return [[events[number] for number in numbers] for numbers in named]

    def _unlisted(self, enrolments: list[Enrolment], table: Table) -> list[list[list[int]]]:
        cells = {enrolment.events: enrolment.row for enrolment in reversed(enrolments)}
        has_lists = len({enrolment.students for enrolment in enrolments}) == len(enrolments)
        names = event_lists(cells, is_plural(table.headings("event")[0]), has_lists)
        doubted = split_where_known(cells, re.compile(f"{COMMA.pattern}|{JOINER.pattern}"), True)
        for cell, row in cells.items():
            if len(names[cell]) > len(SURE.split(cell)):
                row.at("event").note("a cell is split into events; `events` can list it as one")
            elif len(names[cell]) == 1 and (doubted[cell][1:] or SURE.search(names[cell][0])):
                row.at("event").note(f"{quoted(cell)} is one event; put `; ` between several")
        first_rows = {name: row for cell, row in cells.items() for name in names[cell]}
        for name, row in first_rows.items():
            # A title may well hold an `or`, so its parts have to be events themselves.
            if not first_rows.keys().isdisjoint({*OR.split(name)} - {name}):
                refuse_choice(name, row.at("event"), "name one. `events` can list it as one event")
        add = self._event_names.names.add
        return [[[add(name, e.row.at("event"))] for name in names[e.events]] for e in enrolments]

    def _enrol(self, enrolment: Enrolment, named: list[list[int]]) -> None:
        row, wanted = enrolment.row, self._sections_in(enrolment.section, named)
        is_repeat = bool(wanted)
        for cell in enrolment.students:
            for is_group, person in self._people.get(cell) or self._people_in(cell, row):
                for event, section in wanted:
                    chosen = (self.of_groups if is_group else self.sections)[event]
                    is_repeat = is_repeat and person in chosen and section in ("", chosen[person])
                    chosen[person] = chosen.get(person) or section
                    if section not in ("", chosen[person]):
                        row.at("section").fault(
                            f"{quoted(cell)} is also in section {chosen[person]} "
                            f"of {quoted(self._event_names.names.names[event])}"
                        )
        if is_repeat:
            row.at("event").note("it repeats an enrolment, which counts once")

    def _sections_in(self, cell: str, named: list[list[int]]) -> list[tuple[int, str]]:
        """Under a course's name, a section is one of those of its events that have sections."""
        if not cell:
            return [(event, "") for events in named for event in events]
        listed, wanted = items(cell), []
        sections = listed if len(listed) == len(named) > 1 else [cell] * len(named)
        for events, section in zip(named, sections, strict=True):
            split = [event for event in events if self._event_names.has_sections(event)] or events
            wanted += [(event, name_key(section) * (event in split)) for event in events]
        return wanted

    def _people_in(self, cell: str, row: Row) -> list[tuple[bool, int]]:
        """A comma may stand in a student's name, so it parts only codes such as `S1, S2`."""
        place, groups = row.at("student"), self._groups
        people = self._people[cell] = []
        for item in self._lists[cell]:
            is_list = groups.names.find(item) is None and _CODES.fullmatch(item)
            for name in people_in(item) if is_list else [item]:
                # A student's number may well be a group's name too.
                if self._are_groups or not (groups.names.find(name) is None or name.isdigit()):
                    people += [(True, part) for part in groups.within(groups.add(name, place))]
                else:
                    people.append((False, self.students.add(name, place)))
        return people


def _with_parts_as_events(enrolments: list[Enrolment]) -> list[Enrolment]:
    """A course whose students have a lecture section and a lab section is an event for each.

    One student in two sections that look alike is more likely a slip, and stays a fault.
    """
    taken: defaultdict[str, defaultdict[object, dict[str, Row]]] = defaultdict(
        lambda: defaultdict(dict)
    )
    for row, students, course, section in enrolments:
        if section:
            taken[course][students][section] = row
    parted = set()
    for course, by_student in taken.items():
        several = [own for own in by_student.values() if len(own) > 1]
        is_usual = len(several) > 1 and 2 * len(several) >= len(by_student)
        if is_usual or any(_are_of_two_kinds(own) for own in several):
            parted.add(course)
            next(iter(several[0].values())).at("section").note(
                "students have two sections of one course, so each of its sections is an event"
            )
    return [
        one._replace(events=f"{one.events} {one.section}".strip(), section="")
        if one.events in parted
        else one
        for one in enrolments
    ]


def _are_of_two_kinds(sections: dict[str, Row]) -> bool:
    """As `001` and `00A` are, or `L1` and `T1`."""
    kinds = {row.cell("kind") for row in sections.values()}
    letters = {"?" if label.isalpha() else re.sub(r"\d", "", label) for label in sections}
    return len(kinds) > 1 or len(letters) > 1


def _first_rows(
    column: str, enrolments: list[Enrolment], named: list[list[list[int]]]
) -> dict[tuple[int, str], Row]:
    """Empty unless the column is the class's own, and not the student's."""
    firsts: dict[tuple[int, str], Row] = {}
    for (row, _, _, section), events in zip(enrolments, named, strict=True):
        if [len(own) for own in events] != [1] or len(row.table.columns["event"]) > 1:
            return {}
        first = firsts.setdefault((events[0][0], name_key(section)), row)
        if first.every(column) != row.every(column):
            cause = f"rows {first.number} and {row.number} have another for one class"
            row.table.pass_over(column, cause)
            return {}
    return firsts


def _beside(row: Row, column: str, events: int) -> list[str]:
    cells = row.every(column) or [""]
    if len(cells) not in (1, events):
        row.at(column).fault(f"{len(cells)} such columns stand beside {events} of events")
    return cells if len(cells) == events else cells[:1] * events
