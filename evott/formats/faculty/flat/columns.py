"""Settling by an export's values what its headings leave open. Each such guess is shown."""

import re
from collections.abc import Sequence

from evott.formats.faculty.flat.layout import DAY_COLUMNS, LAYOUT
from evott.formats.faculty.flat.meeting_text import has_range, is_unset, lines_in, said_in
from evott.formats.faculty.tables.rooms import needs_no_room
from evott.formats.faculty.values.day_spellings import are_weekdays
from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.cells import count_in, is_nothing, is_total
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.header import columns_in
from evott.formats.spreadsheets.lookalikes import outline
from evott.formats.spreadsheets.spelling import is_plural, key
from evott.formats.spreadsheets.table import Table


def settle_columns(table: Table) -> None:
    _leave_out_totals(table)
    _settle_name(table)
    _settle_students(table)
    _settle_times(table)
    _settle_room(table)
    _settle_teacher(table)
    if "weeks" in table.columns and all(cell.isdigit() for cell in values_of(table, "weeks")):
        drop(table, "weeks", "a lone number may be how many weeks, and not which")


def values_of(table: Table, column: str) -> set[str]:
    """Those that say something."""
    indices = table.columns.get(column, ())
    cells = {row.cells[index] for index in indices for row in table.kept_rows()}
    return {cell for cell in cells if not is_nothing(cell)}


def distinct(table: Table, indices: Sequence[int]) -> set[tuple[str, ...]]:
    columns = ([row.cells[index] for row in table.kept_rows()] for index in indices)
    return set(zip(*columns, strict=True))


def determines(table: Table, ours: Sequence[int], theirs: Sequence[int]) -> bool:
    """Whether rows that agree in our columns agree in theirs."""
    return len(distinct(table, ours)) == len(distinct(table, [*ours, *theirs]))


def is_stated(table: Table, column: str) -> bool:
    """By `headings`, or by its own name."""
    return column in table.columns and table.guessed.isdisjoint(table.columns[column])


def drop(table: Table, column: str, reason: str) -> None:
    table.pass_over(column, reason)
    del table.columns[column]


def missing_columns(table: Table, needs_rooms: bool) -> list[str]:
    has = table.columns.keys()
    has_text = any(map(has_range, values_of(table, "time") | values_of(table, "days")))
    found = {
        "event": "event" in has,
        "days": "days" in has or has_text,
        "start": "start" in has or has_text,
        "end": "end" in has or "length" in has or has_text,
        "room": "room" in has or not needs_rooms or (has_text and "start" not in has),
    }
    return [column for column, is_found in found.items() if not is_found]


def not_found(table: Table, missing: list[str]) -> str:
    headings = hints.all_of(filter(None, map(str.strip, table.header)))
    return (
        f"{table.source}: as a registry's export it has no column {hints.all_of(missing)}. Its "
        f"headings are {headings}. `evott inspect` with `--draft` writes a table that says which "
        "holds what. If this is one table of several, give the folder that holds them all"
    )


def name_by_subject_and_number(enrolments: Table) -> None:
    """Either alone would make one event of `MATH 101` and `CHEM 101`, or of all in `MATH`."""
    found = columns_in(enrolments.header, LAYOUT)
    parts = [index for column in ("subject", "number") for index in found.get(column, ())]
    is_guessed = not is_stated(enrolments, "event") and enrolments.columns["event"][0] in parts
    if is_guessed and len(parts) == 2 and set(parts).isdisjoint(enrolments.columns["student"]):
        enrolments.take("event", parts)


def _leave_out_totals(table: Table) -> None:
    rows = table.kept_rows()
    for row in [row for row in rows[-3:] if is_total(next(filter(None, row.cells), ""))]:
        table.faults.note(f"{table.source}, row {row.number}", "it is a total, and is not read")
        rows.remove(row)


def _settle_name(table: Table) -> None:
    """Subject, number and section, as far as they are there and one does not repeat another.

    A name that is stated gains only a section, and only if it has several.
    """

    def first(*columns: str) -> list[int]:
        return next((table.columns[column] for column in columns if column in table.columns), [])

    course, section, crn = first("event", "number"), first("section"), first("crn")
    if is_stated(table, "event"):
        parts = course + section * (not determines(table, course, section))
    else:
        number = first("number", "event")
        if course and number != course and _holds(table, course, number):
            number = course
        subject = first("subject", "department") if number else first("subject")
        if "subject" not in table.columns and not _are_numbers(table, number):
            subject = []
        parts = [*subject * (not _holds(table, number, subject)), *number]
        if _holds(table, section, parts[-1:]):
            parts = section
        elif not _ends_with(table, parts[-1:], section):
            parts += section
        if crn and not (parts and determines(table, parts, crn)):
            kind = first("kind")
            parts = parts + (
                kind if parts and kind and determines(table, parts + kind, crn) else crn
            )
    if parts and parts != table.columns.get("event"):
        table.take("event", parts)


def _holds(table: Table, whole: list[int], part: list[int]) -> bool:
    """Whether each cell of one column has that of another in it, as `MATH-101` has `MATH`."""
    if not (whole and part):
        return False
    cells = (pair for pair in distinct(table, [whole[0], part[0]]) if all(pair))
    pairs = [[outline(cell.partition(" - ")[0]) for cell in pair] for pair in cells]  # or a title
    return bool(pairs) and all(theirs in ours and theirs != ours for ours, theirs in pairs)


def _ends_with(table: Table, name: list[int], section: list[int]) -> bool:
    """As `MATH-101-02` does with `02`."""
    pairs = distinct(table, name + section) if name and section else ()
    return bool(pairs) and all(re.split(r"\W", ours)[1:][-1:] == [its] for ours, its in pairs)


def _are_numbers(table: Table, column: list[int]) -> bool:
    return all(cell[:1].isdigit() for (cell,) in distinct(table, column) if cell)


def _settle_students(table: Table) -> None:
    """`Students` may count them, and `ID` is a student's if a class has several."""
    columns = table.columns
    if "student" in columns and is_plural(table.headings("student")[0]):
        is_count = None not in map(count_in, values_of(table, "student"))
        if is_count and determines(table, columns.get("event", ()), columns["student"]):
            table.take("size", columns["student"])
    if "student" not in columns and columns.keys() >= {"person", "event"}:
        meeting = [i for c in ("event", "days", "start", "time") for i in columns.get(c, ())]
        if len(distinct(table, meeting + columns["person"])) > 2 * len(distinct(table, meeting)):
            table.take("student", columns["person"])
    if columns.keys() >= {"student", "groups"} and not determines(
        table, columns.get("event", ()), columns["groups"]
    ):
        drop(table, "groups", "it differs among the students of a class")


def _settle_times(table: Table) -> None:
    columns = table.columns
    flags = [columns[day][0] for day in DAY_COLUMNS if day in columns]
    if "days" not in columns and len(flags) > 2:
        table.take("days", flags)
    for column in ("pattern", "time"):
        cells = [cell for cell in values_of(table, column) if not is_unset(cell)]
        if "days" not in columns and cells and all(map(are_weekdays, cells)):
            table.take("days", columns[column])
    if columns.keys().isdisjoint(("end", "time")) and any(
        map(has_range, values_of(table, "start"))
    ):
        table.take("time", *([index] for index in columns["start"]))
    if "time" in columns and columns.keys() >= {"start", "end", "days"}:
        drop(table, "time", "")
    elif "time" in columns and not any(map(has_range, values_of(table, "time"))):
        if "start" in columns or key(table.headings("time")[0]) == key("hours"):
            drop(table, "time", "")
        else:
            table.take("start", columns["time"])
    if "length" in columns and columns.keys().isdisjoint(("end", "time")):
        table.take("length", columns["length"])
    elif "length" in columns:
        drop(table, "length", f"the {'end' if 'end' in columns else 'time'} tells it")


def _settle_room(table: Table) -> None:
    """`101` gets its building's name, unless `headings` takes it alone and it stands once."""
    texts = (said_in(line) for cell in values_of(table, "time") for line in lines_in(cell))
    is_guessed = "room" in table.columns and not is_stated(table, "room")
    if is_guessed and any(said and said.room for said in texts):
        drop(table, "room", f"{quoted(table.headings('time')[0])} names the rooms")
    rooms, buildings = (table.columns.get(column, []) for column in ("room", "building"))
    if len(rooms) != len(buildings) or not table.joined.keys().isdisjoint(rooms):
        return
    pairs = [list(pair) for pair in zip(buildings, rooms, strict=True)]
    places = {
        (r, b)
        for pair in pairs
        for b, r in distinct(table, pair)
        if not (needs_no_room(r) or needs_no_room(b))
    }
    with_building = {
        (room, building) for room, building in places if outline(building) in outline(room)
    }
    is_said = bool(table.layout.glossary.of_heading(table.heading_at(rooms[0]))) if rooms else False
    is_whole = is_said or not any(room[0].isdigit() for room, _ in places)
    if not (is_whole and len(dict(places)) == len(places)) and 5 * len(with_building) < 4 * len(
        places
    ):
        table.take("room", *pairs)


def building_and_room(table: Table) -> list[list[int]]:
    """The columns that are joined to its rooms, if each is made of two."""
    joins = [table.joined.get(index, []) for index in table.columns.get("room", ())]
    return joins if all(len(parts) == 2 for parts in joins) else []


def _settle_teacher(table: Table) -> None:
    """A name reads better than a number in what is handed out, if it tells as many apart."""
    if len(table.columns.get("teacher", ())) != 1 or is_stated(table, "teacher"):
        return
    own, first_name = table.columns["teacher"], table.columns.get("first_name", [])
    for index in (*own, *table.other_names("teacher")):
        heading = key(table.heading_at(index))
        name = [*first_name * ("last" in heading or "surnam" in heading), index]
        if "nam" in heading and determines(table, name, own):
            table.take("teacher", name)
            return


def several_terms(table: Table) -> str | None:
    """As one, their classes would clash."""
    terms = sorted(values_of(table, "term") - {"dropped"})
    if len(terms) < 2:
        return None
    heading = table.headings("term")[0]
    return (
        f"{table.source}: column {quoted(heading)} has several terms, {hints.all_of(terms)}. "
        f"To leave one out, {hints.settling(f'{heading} = {terms[0]}', 'dropped')}; "
        f"{hints.headings_row(heading, 'nothing')} reads them as one"
    )
