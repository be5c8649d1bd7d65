"""Reading an exported table as an edition, although the faculty's tables have changed since."""

from collections import defaultdict
from pathlib import Path

from evott.changes.calendar_ids import faculty_mark, identified
from evott.changes.named import attendees
from evott.changes.pairing import by_course, loose, paired_courses
from evott.formats.faculty.timetable.known_names import KnownNames
from evott.formats.faculty.timetable.placements import HALF_PLACED
from evott.formats.faculty.timetable.rows import LAYOUT, open_timetable
from evott.formats.faculty.timetable.section_lists import open_sections
from evott.formats.spreadsheets.cells import count_in, is_nothing, time_in
from evott.formats.spreadsheets.faults import Faults, quoted
from evott.formats.spreadsheets.formulas import unguarded
from evott.formats.spreadsheets.table import Table
from evott.model.edition import ANY_STUDENT, Edition, Entry, Holder
from evott.model.labels import names_of
from evott.model.problem import Problem
from evott.model.week import as_end, clock_text

_LAYOUT = LAYOUT._replace(optional=(*LAYOUT.optional, "teacher", "students", "calendar_id"))


def read_earlier_table(path: Path, problem: Problem) -> Edition:
    """A table does not say who attended, so the present students stand in where they can."""
    entries = read_entries(path, problem)
    held: dict[Holder, list[int]] = defaultdict(list)
    for number, entry in enumerate(entries):
        names = [
            ("room", entry.room),
            *(("teacher", t) for t in (entry.teachers or "").split("; ")),
        ]
        for holder in (holder for holder in names if holder[1] and entry.day):
            held[holder].append(number)
    known, placed = KnownNames(problem), _placed_by_course(entries)
    former, who = paired_courses(list(by_course(entries)), list(known.meetings)), attendees(problem)
    first_meetings = {events[0]: course for course, events in known.meetings.items()}
    for event, student in problem.enrolments.tolist():
        if (course := first_meetings.get(event)) in former:
            held[who[student]] += placed[former[course]]
    events = names_of(problem).events
    for split, student in problem.choices.tolist():  # of an event that had no sections then
        event = problem.meetings[problem.sections[split][0]][0]
        held[who[student]] += placed[events[event], ""]
    held[ANY_STUDENT] = sorted(set().union(*placed.values()) - _attended(held))
    return Edition(entries, dict(held))


def with_sections(edition: Edition, path: Path, problem: Problem) -> Edition:
    """With the students in the sections that the file gives them."""
    faults, known, entries = Faults(), KnownNames(problem), edition.entries
    table, placed = open_sections(path, known, faults), _placed_by_course(entries)
    courses = {
        (loose(event), _label_key(section)): (event, section)
        for event, section in by_course(entries)
    }
    kinds = {
        name: kind
        for kind, name in (*edition.held, *attendees(problem))
        if kind in ("student", "group")
    }
    held, given = dict(edition.held), dict[tuple[str, str], tuple[str, str]]()
    for row, (who, event, section) in table:
        if (course := courses.get((loose(unguarded(event)), _label_key(section)))) is None:
            remark = "it is not used, since the earlier timetable has no such event or section"
            faults.note(f"{table.source}, row {row}", remark)
            continue
        name = known.spelling(who, known.students)
        if given.setdefault((name, course[0]), course) != course:
            remark = "an earlier row has this student in another section, and is not used"
            faults.note(f"{table.source}, row {row}", remark)
        holder = kinds.get(name, "student"), name
        others = [n for n in held.get(holder, ()) if entries[n].event != course[0]]
        held[holder] = others + placed[course]
    faults.conclude()
    if ANY_STUDENT in held:
        held[ANY_STUDENT] = sorted(set(held[ANY_STUDENT]) - _attended(held))
    return Edition(entries, held, edition.cancelled)


def read_entries(path: Path, problem: Problem) -> list[Entry]:
    """Each course's entries have distinct serial numbers: their ids', or else their meetings'."""
    faults, known = Faults(), KnownNames(problem)
    table, lines = open_timetable(path, problem, known, faults, _LAYOUT)
    # evott 0.1 wrote these columns, and put the instance's name into its calendars' UIDs.
    is_of_first_release = "students" in table.columns and not table.columns.keys() & {
        "section",
        "calendar_id",
    }
    origin = (
        problem.source.name if problem.source and is_of_first_release else faculty_mark(problem)
    )
    rows: list[tuple[int, int, Entry]] = []  # how sure its serial number is, its place, and itself
    for row, (name, day, start, room, section, meeting, end, teacher, students, cell) in lines:
        event = known.spelling(name, known.events)
        label = "" if is_nothing(section) else known.section(event, section) or unguarded(section)
        is_online = room.casefold() == "online" and known.rooms.find(room) is None
        room = "" if is_online else known.spelling(room, known.rooms)
        start, until = _clock_times(day, start, end, room, table, row)
        teachers = unguarded(teacher) if "teacher" in table.columns else None
        entry = Entry(
            event, label, unguarded(day), start, until, room, teachers, count_in(students)
        )
        entry = entry._replace(serial=count_in(meeting) or 0, origin=origin)
        if not name:
            table.fault(row, "event", "it is empty")
        if cell and not identified(entry, cell):
            table.fault(
                row, "calendar_id", f"{quoted(cell)} is not as evott wrote it; restore or empty it"
            )
        rank = 0 if cell else 1 if entry.serial else 2
        rows.append((rank, len(rows), identified(entry, cell) or entry))
    if not rows:
        faults.add(f"{table.source}: it has no meetings")
    faults.conclude()
    taken: dict[tuple[str, str], set[int]] = defaultdict(set)
    entries = {}
    for _, row, entry in sorted(rows, key=lambda row: row[:2]):
        serials = taken[entry.course]
        if entry.serial in serials or not entry.serial:  # a row that was copied, or typed
            entry = entry._replace(serial=max(serials, default=0) + 1)
        serials.add(entry.serial)
        entries[row] = entry
    return [entries[row] for row in sorted(entries)]


def _clock_times(
    day: str, start: str, end: str, room: str, table: Table, row: int
) -> tuple[str, str | None]:
    first, last = time_in(start), time_in(end)
    if start and first is None:
        table.fault(row, "start", f"{quoted(start)} is not a time such as 09:30")
    for column, cell in (("day", day), ("start", start)):
        if not cell and (day or start or room):
            table.fault(row, column, HALF_PLACED)
    if first is None:
        return "", None
    last = last and as_end(last, first)
    return f"{first:%H:%M}", clock_text(last) if last and last > first else None


def _placed_by_course(entries: list[Entry]) -> dict[tuple[str, str], list[int]]:
    placed = {
        course: [n for n in own if entries[n].day] for course, own in by_course(entries).items()
    }
    return defaultdict(list, placed)


def _attended(held: dict[Holder, list[int]]) -> set[int]:
    return set().union(*(own for (kind, _), own in held.items() if kind in ("student", "group")))


def _label_key(section: str) -> int | str:
    number = 1 if is_nothing(section) else count_in(loose(section))
    return loose(unguarded(section)) if number is None else number
