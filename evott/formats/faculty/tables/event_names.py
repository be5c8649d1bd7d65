"""The names in the `events` table: of events, of their sections, and of the courses they form."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from evott.formats.faculty.tables.repeated_rows import Repeat, report_repeats
from evott.formats.faculty.values.lists import SURE, items
from evott.formats.faculty.values.single_names import refuse_choice
from evott.formats.spreadsheets.cells import Register, count_in, is_nothing, is_total
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.lookalikes import outline
from evott.formats.spreadsheets.spelling import is_plural
from evott.formats.spreadsheets.table import Place, Row
from evott.model import limits
from evott.model.similarity import name_key


class _Entry(NamedTuple):
    row: Row
    name: str
    courses: list[str]


class EventNames:
    """`rows` has each event's rows by section, where "" stands for any section."""

    def __init__(self, rows: list[Row], left_out: Sequence[Row] = ()) -> None:
        """An event that is `left_out` may be named, and stands for no events."""
        self.names = Register("event", limits.MAX_EVENTS)
        self.rows: list[dict[str, Row]] = []
        self.courses: defaultdict[str, list[int]] = defaultdict(list)
        self._repeats: dict[int, Repeat] = {}  # by the first row's number
        entries = _entries(rows)
        for row, name, courses in entries:
            event = self._add(row, name)
            for course in courses:
                if event is not None and event not in self.courses[course]:
                    self.courses[course].append(event)
        report_repeats(self._repeats.values())
        _doubt_courses(entries)
        absent = [_entry(row, row.cell("event"), "course") for row in left_out]
        self.courses |= {name: [] for _, name, _ in absent if name not in self.courses}
        only_courses = [course for course in self.courses if self.names.find(course) is None]
        self._known = Register("event", 0, [*self.names.names, *only_courses])
        for own in filter(None, (entries, absent)):
            self._add_other_names(own)

    def find(self, name: str) -> int | None:
        return self._known.find(name)

    def refer(self, cell: str, place: Place) -> list[int]:
        """The numbers of the events and courses that a cell names; `events_of` resolves them."""
        return self._known.refer(cell, place)

    def split(self, cell: str) -> list[int | str]:
        return self._known.split(cell)

    def events_of(self, number: int, also_named: set[int] | None = None) -> list[int]:
        """A name of both an event and its course is the course, unless its fellows are named too.

        With nothing to tell by, it is the event.
        """
        course = self.courses.get(name_key(self._known.names[number]), [])
        if number >= len(self.rows):
            return course
        fellows = [event for event in course if event != number]
        is_course = also_named is not None and also_named.isdisjoint(fellows)
        return [number, *fellows] if is_course else [number]

    def has_sections(self, event: int) -> bool:
        rows = self.rows[event].values() if self.rows else ()
        return not all(is_nothing(row.cell(c)) for row in rows for c in ("section", "max_size"))

    def _add(self, row: Row, name: str) -> int | None:
        place = row.at("event")
        if not name or is_total(name):
            place.fault(f"{quoted(name)} is no event; remove the row" if name else "it is empty")
            return None
        if (event := self.names.add(name, place)) == len(self.rows):
            self.rows.append({})
        refuse_choice(row.cell("section"), row.at("section"), "put `;` between sections")
        columns = [column for column in row.table.columns if column not in ("event", "kind")]
        for section in ([] if sections_counted(row) else items(row.cell("section"))) or [""]:
            first = self.rows[event].setdefault(name_key(section), row)
            if any(row.every(column) != first.every(column) for column in columns):
                place.fault(f"{quoted(name)} is also in row {first.number}")
            elif first is not row:
                alike = self._repeats.setdefault(first.number, (name, [first]))[1]
                alike += [row] * (alike[-1] is not row)
        return event

    def _add_other_names(self, entries: list[_Entry]) -> None:
        table = entries[0].row.table
        of_courses = table.other_names("course") if "course" in table.columns else []
        of_events = [index for index in table.other_names("event") if index not in of_courses]
        for row, name, courses in entries:
            for own, indices in ((name, of_events), *((c, of_courses) for c in courses[:1])):
                if (number := self._known.find(own)) is not None:
                    self._known.add_other_names(number, row, indices)


def sections_counted(row: Row) -> int:
    """Under the heading `sections`, a number says how many there are, and not which."""
    is_count = any(map(is_plural, row.table.headings("section")))
    return (count_in(row.cell("section")) or 0) if is_count else 0


def _entries(rows: list[Row]) -> list[_Entry]:
    """`lab` under two courses, or beside a course that stands twice, is named `Logic lab`."""
    for part, whole in (("event", "course"), ("kind", "event")):
        pairs = {(row.cell(whole), row.cell(part)) for row in rows if row.cell(whole)}
        repeats = Counter(pair[part == "event"] for pair in pairs if pair[1])
        if max(repeats.values(), default=0) > 1:
            rows[0].table.use(rows[0].table.columns[part])
            entries = [_entry(row, joined(row.cell(whole), row.cell(part)), whole) for row in rows]
            for row, name, _ in (e for e in entries if e.name != e.row.cell("event")):
                row.at("event").note(f"two columns make an event's name, such as {quoted(name)}")
                break
            return entries
    return [_entry(row, row.cell("event"), "course") for row in rows]


def _doubt_courses(entries: list[_Entry]) -> None:
    """A slip in a course's name would quietly keep its students out of an event."""
    spellings: defaultdict[str, list[str]] = defaultdict(list)
    for row, _, courses in entries:
        for course in courses:
            alike = spellings[outline(course)]
            if course not in alike:
                alike.append(course)
                if len(alike) > 1:
                    cause = f"{quoted(course)} is taken as another course than {quoted(alike[0])}"
                    row.at("course").note(cause)


def _entry(row: Row, name: str, courses: str) -> _Entry:
    return _Entry(row, name, [name_key(course) for course in items(row.cell(courses), SURE)])


def joined(course: str, part: str) -> str:
    return part if course.casefold() in part.casefold() else f"{course} {part}".strip()
