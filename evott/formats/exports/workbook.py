"""The timetable as a workbook: its tables, then grids of the week, rooms, teachers and groups."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from evott.changes.difference import HEADINGS
from evott.explain.usage import RoomUse, TeacherLoad, in_words
from evott.formats.exports import sheets
from evott.formats.exports.grid_sheets import add_days, add_weeks
from evott.formats.exports.grids import blocks_by_day, is_crowded
from evott.formats.exports.handout import Handout
from evott.formats.exports.tables import meeting_rows, section_rows
from evott.formats.exports.views import View, Views


def write_workbook(path: Path, handout: Handout, with_students: bool = True) -> None:
    book, events, views = sheets.new_workbook(), list(range(len(handout.slots))), Views(handout)
    table = sheets.add_table(book, "timetable", meeting_rows(handout, with_marks=True))
    for row, event in enumerate(handout.in_order(events), 2):
        for cell in table[row] if event in handout.marks else ():
            cell.fill = sheets.CHANGED
    if handout.rounds:
        _add_changes(book, handout, with_students)

    whole = View("week", handout.title, events)
    if is_crowded(blocks_by_day(handout, events)):
        add_days(book, "whole week", whole, handout)
    else:
        add_weeks(book, "whole week", [whole], handout)
    for kind in ("room", "teacher", "group"):
        if weeks := views.of(kind):
            add_weeks(book, f"by {kind}", weeks, handout)
    if with_students and len(rows := section_rows(handout)) > 1:
        sheets.add_table(book, "sections", rows)
    _add_figures(book, "room use", views.room_use)
    _add_figures(book, "teacher load", views.teacher_loads)
    sheets.add_footers(book, f"{handout.title}, issued {date.today()}")
    sheets.save(book, path)


def _add_changes(book: Workbook, handout: Handout, with_students: bool) -> None:
    rows: list[list[Any]] = []
    for age, changes in enumerate(handout.rounds):
        number = len(handout.rounds) - age if handout.rounds[1:] else ""
        for change in changes:
            cells = [HEADINGS[change.kind], change.title, *change.sides()]
            if change.kind == "section" and with_students:
                sizes = ((handout.people.get(name), name) for _, name in change.holders)
                rows += [[*cells, size, name, number] for size, name in sizes]
            else:
                rows.append([*cells, change.students, "", number])
    headings = ("change", "event", "from", "to", "students", "who", "round")
    columns = [
        column
        for column in zip(headings, *rows, strict=True)
        if column[0] not in ("who", "round") or any(column[1:])
    ]
    sheets.add_table(book, "changes", list(zip(*columns, strict=True)))


def _add_figures(
    book: Workbook, title: str, rows: Sequence[RoomUse] | Sequence[TeacherLoad]
) -> None:
    """As numbers, so that they can be sorted and added."""
    if not rows:
        return
    headings, _ = in_words(rows)
    for heading, *cells in sheets.add_table(book, title, [headings, *rows]).columns:
        for cell in cells if heading.value.startswith("share") else ():
            cell.number_format = "0%"
