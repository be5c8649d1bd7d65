"""The timetable as a workbook: its tables, then grids of the week, rooms, teachers and groups."""

from functools import partial
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from evott.changes.difference import HEADINGS
from evott.formats.exports import sheets
from evott.formats.exports.grid_sheets import add_days, add_weeks
from evott.formats.exports.grids import is_crowded
from evott.formats.exports.handout import Handout
from evott.formats.exports.tables import meeting_rows, section_rows


def write_workbook(path: Path, handout: Handout, with_students: bool = True) -> None:
    book, events = sheets.new_workbook(), list(range(len(handout.slots)))
    table = sheets.add_table(book, "timetable", meeting_rows(handout, with_marks=True))
    for row, event in enumerate(handout.in_order(events), 2):
        for cell in table[row] if event in handout.marks else ():
            cell.fill = sheets.CHANGED
    if handout.changes:
        _add_changes(book, handout, with_students)

    with_room, without_room = (partial(_text, handout, shown) for shown in (True, False))
    if is_crowded(handout, events):
        add_days(book, "whole week", handout, without_room)
    else:
        add_weeks(book, "whole week", [(handout.title, events)], handout, with_room)
    for kind in ("room", "teacher", "group"):
        if weeks := handout.events_by(kind):
            add_weeks(
                book, f"by {kind}", weeks, handout, without_room if kind == "room" else with_room
            )
    if with_students and len(rows := section_rows(handout)) > 1:
        sheets.add_table(book, "sections", rows)
    sheets.save(book, path)


def _add_changes(book: Workbook, handout: Handout, with_students: bool) -> None:
    rows: list[list[Any]] = [["change", "event", "from", "to", "students", "who"]]
    for change in handout.changes:
        cells = [HEADINGS[change.kind], change.title, *change.sides()]
        if change.kind == "section" and with_students:
            rows += [[*cells, handout.people[name], name] for _, name in change.holders]
        else:
            rows.append([*cells, change.students, ""])
    has_names = any(row[-1] for row in rows[1:])
    sheets.add_table(book, "changes", rows if has_names else [row[:-1] for row in rows])


def _text(handout: Handout, with_room: bool, event: int) -> str:
    room = f" ({handout.room_of(event) or 'online'})" * with_room
    section = handout.sections[event]
    notes = (
        section and f"section {section}",
        handout.groups_of(event),
        handout.weeks_in_words(event),
    )
    lines = (
        handout.names.events[event] + room,
        ", ".join(filter(None, notes)),
        handout.marks.get(event),
    )
    return "\n".join(filter(None, lines))
