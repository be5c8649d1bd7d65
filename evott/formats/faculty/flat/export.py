"""What an export gives where no table does: events, enrolments, rooms and cross-listings."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from evott.formats.faculty.flat.classes import Class, ClassMeeting, read_classes
from evott.formats.faculty.flat.columns import (
    drop,
    is_stated,
    missing_columns,
    not_found,
    several_terms,
)
from evott.formats.faculty.flat.layout import OF_EVENTS
from evott.formats.faculty.flat.settling import settle_columns
from evott.formats.faculty.layouts import LAYOUTS
from evott.formats.faculty.sections import Offering, People
from evott.formats.faculty.tables.events import Activity, title_at
from evott.formats.faculty.tables.meetings import Meeting
from evott.formats.faculty.tables.pattern_choice import PatternChoice
from evott.formats.faculty.tables.relations import Held
from evott.formats.faculty.tables.rooms import Rooms
from evott.formats.faculty.tables.teachers import Teachers
from evott.formats.faculty.values.lists import items
from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.cells import Register, count_in, is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.glossary import NOTHING
from evott.formats.spreadsheets.spelling import key
from evott.formats.spreadsheets.table import Row, Table
from evott.model.costs import CostRule
from evott.model.errors import InputError
from evott.model.labels import counted, listing
from evott.model.relation import Relation
from evott.model.tabled import Present
from evott.model.week import EVERY_WEEK, Pattern, clock_text, time_at

MOST_NAMES = 6  # of one class, where its room is only a guess
Lines = Iterable[tuple[Row, Sequence[str]]]


class Export:
    def __init__(self, table: Table, day_names: tuple[str, ...], needs_rooms: bool) -> None:
        """Raises where it lacks a column."""
        self.table, self._day_names = table, day_names
        settle_columns(table)
        if missing := missing_columns(table, needs_rooms):
            raise InputError(not_found(table, missing))
        if cause := several_terms(table):
            raise InputError(cause)
        self.classes, self._gone = read_classes(table, day_names)
        self.timed = [own for own in self.classes if own.meetings]
        self._meetings = [(own, meeting) for own in self.timed for meeting in own.meetings]
        self.names_rooms = "room" in table.columns or any(m.room.name for _, m in self._meetings)
        self._require_single_rooms()
        self._taken: list[str] = []
        self._unseated: dict[str, None] = {}
        self._named: dict[tuple[str, str], Class] = {}
        self._laid_out: dict[tuple[str, str], Class] = {}

    @property
    def patterns(self) -> set[Pattern]:
        return {meeting.pattern for _, meeting in self._meetings}

    def name_of(self, own: Class, is_known: Callable[[str], bool]) -> tuple[str, str]:
        """Its event and section. Those are two where only the name without the section is known."""
        parts = self.table.joined.get(self.table.columns["event"][0], [])
        course = " ".join(filter(None, (own.row.cells[index] for index in parts[:-1])))
        if course and not is_known(own.name) and is_known(course):
            return course, own.row.cells[parts[-1]]
        return own.name, ""

    def present(
        self, is_known: Callable[[str], bool], end_of: Callable[[int], int] = int
    ) -> Present:
        lines = [(0, ["event", "section", "day", "start", "end", "room"])]
        for own, meeting in self._meetings:
            on, start, end, _ = meeting.pattern
            days = " ".join(name for day, name in enumerate(self._day_names) if on >> day & 1)
            times = (clock_text(time_at(minutes)) for minutes in (start, end_of(end)))
            cells = [*self.name_of(own, is_known), days, *times, meeting.room.name]
            lines.append((meeting.row.number, cells))
        return Present(self.table.source, lines)

    def rooms_table(self) -> Table:
        """One with no capacity has no seats until `seat_largest` gives it some."""
        firsts: dict[str, ClassMeeting] = {}
        features: defaultdict[str, set[str]] = defaultdict(set)
        for own, meeting in (pair for pair in self._meetings if pair[1].room.name):
            firsts.setdefault(meeting.room.name, meeting)
            features[meeting.room.name].update(items(own.row.cell("features")))
        if not firsts:
            raise InputError(f"{self.table.source}: it names no room, and no table lists any")
        for room, meeting in firsts.items():
            if len(named := items(room)) > 1 and not firsts.keys().isdisjoint(named):
                remark = f"{quoted(room)} is taken as a room of its own, since a meeting has one"
                meeting.row.at("room").note(remark)
        seats = self._capacities()
        self._unseated = dict.fromkeys(room for room in firsts if room not in seats)
        largest = "seating the largest class that it held"
        if seats and self._unseated:
            remark = (
                f"with no capacity, each of {hints.all_of(self._unseated)} is taken as {largest}"
            )
            self.table.faults.note(self.table.source, remark)
        self._taken.append(counted(len(firsts), "room") + f", each {largest}" * (not seats))
        lines = (
            (
                m.row,
                (room, str(seats.get(room, 0)), m.room.building, "; ".join(sorted(features[room]))),
            )
            for room, m in sorted(firsts.items())
        )
        return self._table("rooms", ("room", "capacity", "building", "features"), lines)

    def seat_largest(self, rooms: Rooms, offerings: list[Offering], people: People) -> None:
        """Cross-listed classes count together. Call it after `complete`."""
        needs = {
            own.name: max(s.head_count, people.count(s.students), s.max_size * bool(o.choosers))
            for o in offerings
            for s in o.sections
            if (own := self._named.get((o.name, s.label)))
        }
        for together in self._by_place().values():
            name = together[0][1].room.name
            if name in self._unseated and (room := rooms.names.find(name)) is not None:
                held = sum(needs.get(own.name, 0) for own, _ in together)
                rooms.seats[room] = max(rooms.seats[room], held)
        if self._unseated and not any(needs.values()):
            remark = "no column is read as `student` or `size`, so any room suits any class"
            self.table.faults.note(self.table.source, remark)

    def doubt_rooms(self, listed: Register) -> None:
        for meeting in (meeting for _, meeting in self._meetings if meeting.room.name):
            if listed.find_by_any_name(meeting.room.name) is None:
                lacking = f"the table `rooms` lacks {quoted(meeting.room.name)}"
                meeting.row.at("room").note(f"{lacking}, so no class is put there")

    def events_table(self) -> tuple[Table, Table]:
        """The classes that have a time, and those that are left out."""
        if not self.timed:
            raise InputError(f"{self.table.source}: none of its classes has days and a time")
        self._taken.append(counted(len(self.timed), "event"))
        untimed = [own for own in self.classes if not own.meetings]
        for left, reason in ((untimed, "no time"), (self._gone, "only dropped rows")):
            if left:
                names = listing((quoted(own.name) for own in left), hints.MOST_HEADINGS)
                remark = f"with {reason}, {counted(len(left), 'event')} left out: {names}"
                self.table.faults.note(self.table.source, remark)
        columns = [column for column in (*OF_EVENTS, "crn") if column in self.table.columns]
        header = ("event", "size", "groups", *columns)

        def line(own: Class) -> tuple[Row, Sequence[str]]:
            cells = own.name, str(own.size or ""), "; ".join(own.groups)
            return own.row, (*cells, *map(own.row.cell, columns))

        timed, others = map(line, self.timed), map(line, [*untimed, *self._gone])
        return self._table("events", header, timed), self._table("events", header, others)

    def enrolments_table(self, is_listed: Callable[[str], bool]) -> Table:
        named = [(own, self.name_of(own, is_listed)) for own in self.classes]
        width = 3 if any(section for _, (_, section) in named) else 2
        lines = (
            (row, (student, *name)[:width])
            for own, name in named
            if own.meetings or is_listed(name[0])
            for student, row in own.students.items()
        )
        return self._table("enrolments", ("student", "event", "section")[:width], lines)

    def name_alike(self, enrolments: Table) -> None:
        """A table of enrolments names its classes from the same columns, where it has them."""
        own = self.table.columns["event"][0]
        parts = [key(self.table.heading_at(index)) for index in self.table.joined.get(own, [])]
        index_of = {key(heading): index for index, heading in enumerate(enrolments.header)}
        columns = enrolments.columns
        if parts and index_of.keys() >= set(parts) and not enrolments.joined:
            enrolments.take("event", [index_of[part] for part in parts])
        elif parts and "section" in columns and len(columns["event"] + columns["section"]) == 2:
            enrolments.take("event", columns["event"] + columns["section"])
        if key(enrolments.headings("event")[0]) == key("crn"):
            self.table.use(self.table.columns.get("crn", ()))

    def complete(
        self, offerings: list[Offering], patterns: PatternChoice, teachers: Teachers
    ) -> None:
        """Gives each event what its row does not: its meetings, teachers and title."""
        names = {offering.name for offering in offerings}
        self._named = {self.name_of(own, names.__contains__): own for own in self.classes}
        for offering in offerings:
            for section in offering.sections:
                if own := self._named.get(name := (offering.name, section.label)):
                    activity = section.activity
                    meetings = self._meetings_of(own, activity, patterns, teachers)
                    title = activity.title or title_at(own.row)
                    section.activity = replace(activity, meetings=meetings, title=title)
                    if len(meetings) == len(own.meetings):
                        self._laid_out[name] = own
                        if activity.min_days < 0:
                            section.activity.min_days = own.min_days

    def cross_listings(self, held: list[list[Held]]) -> list[Relation]:
        """Meetings with the same days, times and room. Call it after `complete`."""
        events = {
            id(meeting): event
            for one in (one for own in held for one in own if not one.has_choosers)
            if (own := self._laid_out.get((one.name, one.label)))
            for meeting, event, laid in zip(own.meetings, one.events, one.meetings, strict=True)
            if not laid.is_online
        }
        relations, names, doubted = [], [], []
        for together in self._by_place().values():
            if len(joined := [events[id(m)] for _, m in together if id(m) in events]) > 1:
                relations.append(Relation("cross_listed", tuple(joined)))
                names.append(" = ".join(quoted(own.name) for own, _ in together))
                staffs = [set(meeting.teachers) for _, meeting in together if meeting.teachers]
                doubted += names[-1:] * bool(staffs and not set.intersection(*staffs))
        if relations:
            remark = f"classes of one time and room are taken as cross-listed: {listing(names)}"
            self.table.faults.note(self.table.source, remark)
            self._taken.append(counted(len(relations), "cross-listing"))
        if doubted:
            remark = f"{listing(doubted)} share no teacher; if their weeks differ, give `weeks`"
            self.table.faults.note(self.table.source, f"the cross-listed {remark}")
        return relations

    def default_costs(self, has_students: bool) -> list[CostRule]:
        """Few real terms are free of clashes, and the competition's costs are made for a grid."""
        remark = (
            "each student's clash costs 1, and nothing else; `--cost clash=hard` forbids them"
            if has_students
            else "no timetable is better than another; `--keep` with the export stays close to it"
        )
        self.table.faults.note(self.table.source, f"with no table `costs`, {remark}")
        return [CostRule("clash", 1)]

    def report(self, gives_patterns: bool) -> None:
        taken = [*self._taken, *[counted(len(self.patterns), "pattern")] * gives_patterns]
        given = "; ".join([*taken, "the present timetable"])
        self.table.faults.note(self.table.source, f"from its rows evott takes {given}")

    def _meetings_of(
        self, own: Class, activity: Activity, patterns: PatternChoice, teachers: Teachers
    ) -> list[Meeting]:
        row, listed = activity.row, activity.meetings[0]
        staff = [
            None if activity.teachers else teachers.numbered(m.teachers, m.row)
            for m in own.meetings
        ]
        if not own.meetings or (row and any(map(row.cell, ("meetings", "days", "length")))):
            everyone = frozenset().union(*filter(None, staff)) or None
            return [meeting._replace(teachers=everyone) for meeting in activity.meetings]
        meetings = []
        for held, its_own in zip(own.meetings, staff, strict=True):
            closed, penalties = patterns.like(held.pattern)
            if len(closed) == patterns.week.n_slots:
                held.row.at("days").note("no pattern has as many days and is as long, so it stays")
                closed = closed - {patterns.week.slot_of[held.pattern]}
            elif listed.closed:
                closed = closed | listed.closed
            has_no_room = not (held.room.name or listed.rooms or listed.pinned_room >= 0)
            if has_no_room and self.names_rooms:
                held.row.at("room").note("a class with no room is taken to need none")
            meetings.append(
                listed._replace(
                    closed=closed,
                    penalties=penalties,
                    is_online=listed.is_online or (has_no_room and self.names_rooms),
                    is_roomless=has_no_room and self.names_rooms and not listed.is_online,
                    teachers=its_own,
                    weeks=held.weeks if activity.weeks == EVERY_WEEK else 0,
                )
            )
        return meetings

    def _require_single_rooms(self) -> None:
        """Under `Location` there may be a campus, whose classes would all be cross-listed."""
        crowded = max(self._by_place().values(), key=len, default=[])
        is_guessed = "room" in self.table.columns and not is_stated(self.table, "room")
        if (
            is_guessed
            and len({tuple(meeting.teachers) or own.name for own, meeting in crowded}) > MOST_NAMES
        ):
            heading, meeting = self.table.headings("room")[0], crowded[0][1]
            meeting.row.at("room").fault(
                f"{len(crowded)} classes are in {quoted(meeting.room.name)} at one time. If "
                f"{quoted(heading)} holds no rooms, {hints.settling(heading, NOTHING)}; "
                f"{hints.headings_row(heading, 'room')} confirms it"
            )

    def _by_place(self) -> dict[tuple[Pattern, int, str], list[tuple[Class, ClassMeeting]]]:
        places = defaultdict(list)
        for own, meeting in self._meetings:
            if meeting.room.name:
                places[meeting.pattern, meeting.weeks, meeting.room.name].append((own, meeting))
        return dict(places)

    def _capacities(self) -> dict[str, int]:
        """Under a bare `capacity`, registries as often give a class's limit."""
        seats: dict[str, tuple[int, Row]] = {}
        for meeting in (
            m for _, m in self._meetings if m.room.name and not is_nothing(m.room.capacity)
        ):
            room, place = meeting.room, meeting.row.at("capacity")
            if (count := count_in(room.capacity)) is None:
                place.fault(f"{quoted(room.capacity)} is not a whole number of seats")
            elif count and (first := seats.setdefault(room.name, (count, meeting.row)))[0] != count:
                cause = f"{quoted(room.name)} has {first[0]} in row {first[1].number}"
                if key(self.table.headings("capacity")[0]) == key("capacity"):
                    reason = f"{cause} and {count} in row {place.row}, so it is no room's capacity"
                    drop(self.table, "capacity", reason)
                    return {}
                place.fault(f"{cause}; a room has one capacity")
                break
        return {room: count for room, (count, _) in seats.items()}

    def _table(self, name: str, header: Sequence[str], lines: Lines) -> Table:
        """Its faults name the export's own rows."""
        rows = [(0, list(header)), *((row.number, list(cells)) for row, cells in lines)]
        return Table(self.table.source, rows, LAYOUTS[name], self.table.faults, False)
