"""Reading each of a faculty's tables in turn, with the names that the others give."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from evott.formats.faculty.assembly import arguments, numbered, require_within_limits
from evott.formats.faculty.flat.export import Export
from evott.formats.faculty.flat.layout import EXPORT
from evott.formats.faculty.flat.naming import name_by_subject_and_number
from evott.formats.faculty.sections import Offering, People, cut_groups, offering_of
from evott.formats.faculty.tables.costs import Persons, read_costs
from evott.formats.faculty.tables.enrolments import Enrolments
from evott.formats.faculty.tables.event_names import EventNames
from evott.formats.faculty.tables.events import Activity, read_activity, title_at
from evott.formats.faculty.tables.features import take_kinds_as_needs
from evott.formats.faculty.tables.groups import Groups
from evott.formats.faculty.tables.meetings import Meeting, on_patterns
from evott.formats.faculty.tables.pattern_choice import PatternChoice, settle_pattern_column
from evott.formats.faculty.tables.relations import read_relations
from evott.formats.faculty.tables.rooms import Rooms
from evott.formats.faculty.tables.teachers import Teachers
from evott.formats.faculty.tables.travel import read_travel
from evott.formats.faculty.tables.week import read_week
from evott.formats.faculty.timing import Timing, day_names_of, read_timing
from evott.formats.faculty.uneven import put_on_patterns
from evott.formats.faculty.values.openings import patterns_touching
from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.faults import Faults, quoted
from evott.formats.spreadsheets.table import Row, Table
from evott.model.errors import InputError
from evott.model.labels import listing
from evott.model.tabled import Present
from evott.model.week import Week


def arguments_of(
    path: Path, given: dict[str, Table], faults: Faults
) -> tuple[dict[str, Any], Present | None]:
    """For `Problem`, and an export's timetable. They may be incomplete where there are faults."""
    periods = read_week(given["week"]) if "week" in given else None
    export, tables, left_out = None, dict(given), []
    if EXPORT in given:
        export = Export(given[EXPORT], day_names_of(periods), "rooms" not in given)
        left_out = _take_from(export, tables)
    elif "events" not in tables:
        name_by_subject_and_number(tables["enrolments"])
    timing = read_timing(periods, tables.get("patterns"), export.patterns if export else ())
    week = timing.week
    rooms, teachers = Rooms(tables["rooms"], week), Teachers(tables.get("teachers"), week)
    rows = list(tables["events"].rows()) if "events" in tables else []
    patterns = _pattern_choice(timing, rows, bool(periods and periods.grid))
    event_names, groups = EventNames(rows, left_out), Groups(tables.get("groups"), rows)
    take_kinds_as_needs(rooms.rows, rows)
    listed = [
        {
            s: read_activity(row, event_names, week, patterns, rooms, teachers, groups)
            for s, row in own.items()
        }
        for own in event_names.rows
    ]
    if export and "enrolments" not in tables:
        tables["enrolments"] = export.enrolments_table(lambda n: event_names.find(n) is not None)
    enrolments = Enrolments(tables.get("enrolments"), event_names, groups)
    if not event_names.names.names:
        source = tables.get("enrolments") or tables["events"]
        faults.add(f"{source.source}: it lists no {source.layout.table.removesuffix('s')}")
    meeting = on_patterns(patterns.any()) if patterns else Meeting()
    listed = listed or [{"": Activity(meetings=[meeting])} for _ in event_names.names.names]
    try:
        offerings, people = _offerings(event_names, listed, enrolments, groups)
        _complete_from(enrolments, offerings, teachers)
        if export and patterns:
            export.complete(offerings, patterns, teachers)
            export.seat_largest(rooms, offerings, people)
        teachers.doubt_the_idle()
        _doubt(path, offerings, people, groups, faults)
        require_within_limits(offerings)
    except InputError as error:
        faults.add(f"{path}: counting every meeting, {error}")
        return {}, None
    persons = Persons(teachers.names.names, people.by_name())
    costs = read_costs(tables.get("costs"), week and week.grid, persons)
    if export and costs is None:
        costs = export.default_costs(has_students=bool(people.names))
    if not any(rule.cost == "avoided" for rule in costs or ()):
        _pass_over_wishes(given, listed, teachers, timing)
    if week and not week.patterns:
        week = _evened(week, offerings, rooms, teachers)
    held = numbered(offerings)
    cross_listed = export.cross_listings(held) if export else []
    relations = read_relations(tables.get("relations"), event_names, held, cross_listed)
    travel = read_travel(tables.get("travel"), rooms)
    if export:
        export.doubt_rooms(rooms.names)
        export.report(gives_patterns=not (timing.day_cells or (periods and periods.offers)))
    if not (week and offerings):
        return {}, None
    found = arguments(offerings, people, rooms, teachers, week, costs, timing.avoided, relations)
    present = export.present(set(event_names.names.names).__contains__) if export else None
    return {**found, "travel": travel}, present


def _take_from(export: Export, tables: dict[str, Table]) -> list[Row]:
    """Adds the tables that are lacking. Returns the events that are left out."""
    left_out: list[Row] = []
    if "events" not in tables:
        tables["events"], others = export.events_table()
        left_out = list(others.rows())
        if "enrolments" in tables:
            export.name_alike(tables["enrolments"])
    if "rooms" not in tables:
        tables["rooms"] = export.rooms_table()
    for column, table in (("capacity", "rooms"), ("student", "enrolments")):
        is_given = table in tables and tables[table].source != export.table.source
        if is_given and column in export.table.columns:
            export.table.pass_over(column, f"the table `{table}` gives that")
    return left_out


def _complete_from(enrolments: Enrolments, offerings: list[Offering], teachers: Teachers) -> None:
    """A class's teacher and title may stand beside its students, where `events` has none."""
    for column, firsts in enrolments.first_rows.items():
        for event, offering in enumerate(offerings):
            for section in offering.sections:
                row = firsts.get((event, section.label)) or firsts.get((event, ""))
                own = section.activity
                if row and not (own.row and column in own.row.table.columns):
                    row.table.use(row.table.columns[column])
                    section.activity = (
                        replace(own, title=title_at(row))
                        if column == "title"
                        else replace(own, teachers=teachers.named_at(row))
                    )


def _pattern_choice(timing: Timing, rows: list[Row], has_periods: bool) -> PatternChoice | None:
    settle_pattern_column(rows, {name for offer in timing.offers for name in offer.sets})
    if not (timing.week and timing.offers):
        return None
    cells = [*timing.day_cells, *(row.cell("days") for row in rows)]
    return PatternChoice(timing.week, timing.offers, cells, has_periods)


def _evened(grid: Week, offerings: list[Offering], rooms: Rooms, teachers: Teachers) -> Week:
    activities = {id(s.activity): s.activity for offering in offerings for s in offering.sections}
    week = put_on_patterns(list(activities.values()), grid)
    if week.patterns:
        rooms.closed = [patterns_touching(own, week) for own in rooms.closed]
        teachers.closed |= {n: patterns_touching(own, week) for n, own in teachers.closed.items()}
    return week


def _offerings(
    event_names: EventNames,
    listed: list[dict[str, Activity]],
    enrolments: Enrolments,
    groups: Groups,
) -> tuple[list[Offering], People]:
    """Groups are numbered after the students. One that attends nothing is left out."""
    of_groups = [
        {g: label for label, activity in own.items() for g in sorted(activity.groups)}
        | dict.fromkeys(_in_several(own), "")
        | enrolments.of_groups[event]
        for event, own in enumerate(listed)
    ]
    students = enrolments.students.names
    attending = sorted({group for own in of_groups for group in own})
    numbers = {group: number for number, group in enumerate(attending, len(students))}
    names = [groups.names.names[group] for group in attending]
    people = People(
        [*students, *(n if enrolments.students.find(n) is None else f"Group {n}" for n in names)],
        [1] * len(students) + [groups.sizes[group] for group in attending],
        {numbers[group]: numbers.get(groups.whole_of.get(group, -1)) for group in attending},
    )
    offerings = []
    for event, name in enumerate(event_names.names.names):
        own = {numbers[group]: label for group, label in of_groups[event].items()}
        offerings.append(offering_of(name, listed[event], enrolments.sections[event] | own, people))
    return offerings, people


def _in_several(sections: dict[str, Activity]) -> list[int]:
    """A group that the rows of several sections name is spread over the sections."""
    named = [group for activity in sections.values() for group in activity.groups]
    return [group for group in named if sections.keys() - {""} and named.count(group) > 1]


def _doubt(
    path: Path, offerings: list[Offering], people: People, groups: Groups, faults: Faults
) -> None:
    attending = {people.names[group].removeprefix("Group ") for group in people.groups}
    own = zip(groups.names.names, groups.sizes, strict=True)
    if idle := [
        name for name, size in own if size and name.removeprefix("Group ") not in attending
    ]:
        faults.note(str(path), f"no event is attended by the group {listing(map(quoted, idle))}")
    if cut := cut_groups(offerings, people):
        faults.note(str(path), f"to fit into sections, {hints.all_of(cut)} will be split")
    empty = [
        quoted(offering.name)
        for offering in offerings
        if not offering.choosers
        and not any(s.students or s.head_count > 0 for s in offering.sections)
    ]
    if empty:
        faults.note(str(path), f"nobody is enrolled in {listing(empty)}")
    rows = [s.activity.row for offering in offerings for s in offering.sections if s.activity.row]
    weeks = [row for row in rows if row.cell("weeks")]
    if weeks and all(row.cell("weeks").isdigit() for row in weeks):
        weeks[0].at("weeks").note("a lone number is that one week; for 12 weeks write 1-12")


def _pass_over_wishes(
    tables: dict[str, Table], listed: list[dict[str, Activity]], teachers: Teachers, timing: Timing
) -> None:
    wishes = {
        "events": any(activity.avoided for own in listed for activity in own.values()),
        "teachers": any(teachers.avoided.values()),
        "week": timing.avoided,
    }
    if any(offer.avoid for offer in timing.offers):
        wishes["patterns" if "patterns" in tables else "week"] = True
    for name in (name for name, has_any in wishes.items() if has_any):
        (tables.get(name) or tables[EXPORT]).pass_over(
            "avoid", "it counts once `costs` has a row such as `avoided,5`"
        )
