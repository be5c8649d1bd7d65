"""Settling by an export's values what its headings leave open. Each such guess is shown."""

from evott.formats.faculty.flat.columns import (
    determines,
    distinct,
    drop,
    is_stated,
    values_of,
    when_of,
)
from evott.formats.faculty.flat.layout import DAY_COLUMNS
from evott.formats.faculty.flat.meeting_text import has_range, is_unset, lines_in, said_in
from evott.formats.faculty.flat.naming import settle_name, settle_title
from evott.formats.faculty.tables.rooms import needs_no_room
from evott.formats.faculty.values.day_spellings import are_weekdays
from evott.formats.spreadsheets.cells import count_in, is_total
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.lookalikes import outline
from evott.formats.spreadsheets.spelling import is_plural, key
from evott.formats.spreadsheets.table import Table


def settle_columns(table: Table) -> None:
    _leave_out_totals(table)
    settle_name(table)
    _settle_students(table)
    _settle_times(table)
    _settle_room(table)
    _settle_teacher(table)
    settle_title(table)
    if "weeks" in table.columns and all(cell.isdigit() for cell in values_of(table, "weeks")):
        drop(table, "weeks", "a lone number may be how many weeks, and not which")


def _leave_out_totals(table: Table) -> None:
    rows = table.kept_rows()
    for row in [row for row in rows[-3:] if is_total(next(filter(None, row.cells), ""))]:
        table.faults.note(f"{table.source}, row {row.number}", "it is a total, and is not read")
        rows.remove(row)


def _settle_students(table: Table) -> None:
    """`Students` may count them, and `ID` is a student's if a class has several."""
    columns = table.columns
    if "student" in columns and is_plural(table.headings("student")[0]):
        is_count = None not in map(count_in, values_of(table, "student"))
        if is_count and determines(table, columns.get("event", ()), columns["student"]):
            table.take("size", columns["student"])
    if "student" not in columns and columns.keys() >= {"person", "event"}:
        meeting = [*columns.get("event", ()), *when_of(table)]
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
