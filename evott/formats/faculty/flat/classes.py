"""The classes of an export: its rows of one name, merged."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import reduce
from itertools import combinations
from operator import itemgetter, or_

from evott.formats.faculty.flat.columns import determines, distinct, when_of
from evott.formats.faculty.flat.layout import OF_EVENTS
from evott.formats.faculty.flat.meetings import Held, Room, meetings_of
from evott.formats.faculty.tables.events import title_at
from evott.formats.faculty.tables.statuses import Statuses
from evott.formats.faculty.values.lists import JOINER, items, people_in
from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.cells import count_at, is_nothing, is_total
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Row, Table
from evott.model import limits
from evott.model.labels import counted, listing
from evott.model.similarity import name_key
from evott.model.week import Pattern

_OF_MEETINGS = ("days", "start", "end", "time", "length", "room", "building", "capacity", "weeks")
_OF_CLASSES = ("event", "teacher", "title", "size", "groups", "first_day", "last_day", *OF_EVENTS)
_PRIMARY = re.compile(r"\s*\((?:p|primary|secondary)\)", re.IGNORECASE)
_SURELY_APART = re.compile(r"[;|\n]")


@dataclass
class ClassMeeting:
    pattern: Pattern
    room: Room
    weeks: int
    row: Row
    teachers: dict[str, None] = field(default_factory=dict)  # in order, like a class's students


@dataclass
class Class:
    name: str
    row: Row  # its first
    meetings: list[ClassMeeting] = field(default_factory=list)
    students: dict[str, Row] = field(default_factory=dict)
    groups: dict[str, None] = field(default_factory=dict)
    size: int = 0

    @property
    def min_days(self) -> int:
        """Its present number of days if two meetings share one, as a lab and a lecture may."""
        days = [meeting.pattern.days for meeting in self.meetings]
        count = reduce(or_, days, 0).bit_count()
        return count if count < sum(own.bit_count() for own in days) else -1


def read_classes(table: Table, day_names: tuple[str, ...]) -> tuple[list[Class], list[Class]]:
    """Those that stand, and those whose every row is dropped or cancelled."""
    statuses = Statuses(table)
    indices = [i for c in (*_OF_CLASSES, *_OF_MEETINGS) for i in table.columns.get(c, ())]
    of_class = itemgetter(*indices, *(i for own in indices for i in table.joined.get(own, ())))
    alike: defaultdict[object, list[Row]] = defaultdict(list)
    gone: dict[str, Class] = {}
    above, stands = "", True
    for row in table.kept_rows():
        name = row.cell("event")
        if not name and above and "student" not in table.columns and row.cell("days"):
            row.at("event").note("a row with days but no name is taken as of the class above it")
            row.cells[table.columns["event"][0]] = name = above
        elif not name or is_total(name):
            row.at("event").note("the row names no class, so it is not read")
            continue
        else:
            above, stands = name, not statuses.leave_out(row)
        if not stands:
            gone.setdefault(name, Class(name, row))
        else:
            alike[of_class(row.cells)].append(row)
    statuses.report("row")
    firsts = [rows[0] for rows in alike.values()]
    teachers = _teachers_in({cell for row in firsts for cell in row.every("teacher")})
    classes: dict[str, Class] = {}
    untimed: list[tuple[Class, Row]] = []
    attended: defaultdict[str, defaultdict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for rows, meetings in zip(alike.values(), meetings_of(firsts, day_names), strict=True):
        name = name_key(rows[0].cell("event"))
        own = classes.setdefault(name, Class(name, rows[0]))
        staffs = [teachers[cell] for cell in rows[0].every("teacher")]
        numbers = {
            _add(own, held, _staff_of(held, meetings, staffs, table), rows[0]) for held in meetings
        }
        _merge(own, rows[0])
        untimed += [(own, rows[0])] * (not meetings)
        for group in (group for cell in rows[0].every("groups") for group in items(cell)):
            attended[name][f"group {group}"] |= numbers
        for row in rows if "student" in table.columns else ():
            if not is_nothing(student := row.cell("student")):
                own.students.setdefault(student, row)
                attended[name][student] |= numbers
    for row in (row for own, row in untimed if own.meetings):
        row.at("days").note("of the rows of a class, this has no time, so it is no meeting")
    for own in classes.values():
        _require_one_class(own, attended[own.name])
    _report_repeats(table, [rows for rows in alike.values() if rows[1:]])
    return list(classes.values()), [own for name, own in gone.items() if name not in classes]


def _staff_of(held: Held, meetings: list[Held], staffs: list[list[str]], table: Table) -> list[str]:
    """`Instructor 2` is of the second meeting alone if it stands among that meeting's columns."""
    teachers, days = (table.columns.get(column, []) for column in ("teacher", "days"))
    if len(teachers) == len(days) > 1 and days[0] < teachers[1] and teachers[0] < days[1]:
        others = {meeting.number for meeting in meetings} - {held.number}
        if staffs[held.number]:
            staffs = [staff for number, staff in enumerate(staffs) if number not in others]
    return [name for staff in staffs for name in staff]


def _add(own: Class, held: Held, teachers: list[str], row: Row) -> int:
    """The meeting's number. One that lacks only its room is the same."""
    same = (
        number
        for number, known in enumerate(own.meetings)
        if known.pattern == held.pattern and len({known.room.name, held.room.name} - {""}) < 2
    )
    if (number := next(same, len(own.meetings))) == len(own.meetings):
        own.meetings.append(ClassMeeting(held.pattern, held.room, held.weeks, row))
    known = own.meetings[number]
    known.room, known.weeks = max(known.room, held.room), known.weeks | held.weeks
    staff = known.teachers
    if staff and not staff.keys() >= set(teachers):
        row.at("teacher").note("rows of one meeting name several teachers, who all teach it")
    staff |= dict.fromkeys(teachers)
    return number


def _merge(own: Class, row: Row) -> None:
    size = count_at(row, "size", 0, limits.MAX_SIZE) or 0
    if size and own.size not in (0, size):
        row.at("size").note("rows of one class differ in it, and the largest counts")
    own.size = max(own.size, size)
    own.groups |= dict.fromkeys(cell for cell in row.every("groups") if not is_nothing(cell))
    if title_at(row) not in ("", title_at(own.row)):
        row.at("title").note("rows of one class differ in it, and the first counts")
    for column in (c for c in OF_EVENTS if row.cell(c) not in ("", own.row.cell(c))):
        row.at(column).fault(f"{quoted(own.name)} has another in row {own.row.number}")


def _require_one_class(own: Class, attended: dict[str, set[int]]) -> None:
    """Further meetings are attended by the same students, and so do not overlap."""
    if not own.meetings[1:]:
        return
    name, causes = quoted(own.name), []
    for one, other in combinations(own.meetings, 2):
        a, b = one.pattern, other.pattern
        if a.days & b.days and one.weeks & other.weeks and a.start < b.end and b.start < a.end:
            causes.append((one.row, other.row, "its two meetings overlap"))
    for numbers in attended.values():
        if lacking := [m for n, m in enumerate(own.meetings) if numbers and n not in numbers]:
            rows = own.meetings[min(numbers)].row, lacking[0].row
            causes.append((*rows, "not all its students have both meetings"))
    for first, second, cause in causes[:1]:
        first, second = sorted((first, second), key=lambda row: row.number)
        second.at("event").fault(
            f"{name} is also in row {first.number}, and {cause}. {_telling_apart(first, second)}"
        )
    if not causes:
        own.meetings[1].row.at("days").note("a class's row with another time is a further meeting")


def _telling_apart(one: Row, other: Row) -> str:
    table, advice = one.table, "If they are two classes, "
    when = [*table.columns["event"], *when_of(table)]
    for index, heading in table.unused().items():
        if one.cells[index] != other.cells[index] and determines(table, when, [index]):
            return advice + hints.settling(f"{table.headings('event')[0]} + {heading}", "event")
    return advice + "give each its own name"


def _report_repeats(table: Table, repeats: list[list[Row]]) -> None:
    """Rows that agree in all that is read. Many of them may well be a row for each student."""
    if "student" in table.columns:
        for rows in repeats:
            seen: set[str] = set()
            for row in rows:
                if row.cell("student") in seen:
                    row.at("student").note("it repeats an enrolment, which counts once")
                seen.add(row.cell("student"))
        return
    if not repeats:
        return
    first, *others = rows = repeats[0]
    which = f"{quoted(first.cell('event'))} is in rows {listing(str(r.number) for r in rows)}"
    more = sum(len(own) - 1 for own in repeats[1:])
    which += f" (likewise {counted(more, 'more row')})" * bool(more)
    event = table.columns["event"]
    differing = {
        i: h
        for i, h in table.unused().items()
        if any(len({r.cells[i] for r in own}) > 1 for own in repeats)
    }
    if not differing:
        others[0].at("event").note(f"{which}; they count as one row")
        return
    unread = hints.all_of(differing.values())
    heading = differing[max(differing, key=lambda i: len(distinct(table, [*event, i])))]
    others[0].at("event").fault(
        f"{which}. They differ only where evott does not read, in {unread}. "
        f"If each is a student's, {hints.settling(heading, 'student')}; "
        f"{hints.headings_row(heading, 'nothing')} counts them as one row"
    )


def _teachers_in(cells: set[str]) -> dict[str, list[str]]:
    """Registries write `Surname, First`, so a comma parts names only where more speaks for it."""
    pieces = {cell: _pieces(cell) for cell in cells}
    alone = {piece for own in pieces.values() for piece in own}
    is_first_name_first = 2 * sum(" " in one and "," not in one for one in alone) > len(alone)

    def names(piece: str) -> list[str]:
        parts = people_in(piece)
        are_codes = all(part[-1].isdigit() for part in parts)
        are_whole = all(" " in part for part in parts)
        are_several = is_first_name_first or len(parts) > 2 or not alone.isdisjoint(parts)
        return parts if are_codes or (are_whole and are_several) else [piece]

    return {cell: [name for piece in own for name in names(piece)] for cell, own in pieces.items()}


def _pieces(cell: str) -> list[str]:
    apart = items(_PRIMARY.sub(";", cell), _SURELY_APART)
    return list(filter(None, (piece.strip(", ") for own in apart for piece in items(own, JOINER))))
