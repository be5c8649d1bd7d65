"""The timetable as a workbook: the table, then grids of the whole week, each room and teacher."""

from pathlib import Path
from typing import Any

from openpyxl.styles import Border, Side

from evott.formats.exports import sheets
from evott.formats.exports.handout import Handout

LINE_HEIGHT, MOST_HEIGHT = 15, 409
DAY_WIDTH = 34
_BORDER = Border(*[Side("thin", color="BBBBBB")] * 4)


def write_workbook(path: Path, handout: Handout) -> None:
    book, rows = sheets.new_workbook(), handout.rows()
    table = sheets.add_sheet(book, "timetable", (36, 10, 10, 9, 9, 18, 24, 10))
    sheets.put_table(table, rows)
    table.auto_filter.ref = table.dimensions
    views = {
        "whole week": [(handout.title, list(range(len(handout.slots))))],
        "by room": handout.events_by("room"),
        "by teacher": handout.events_by("teacher"),
    }
    for title, grids in views.items():
        if grids:
            sheet, row = sheets.add_sheet(book, title, (16, *[DAY_WIDTH] * handout.week.n_days)), 1
            for name, events in grids:
                row = (
                    _put_grid(sheet, row, name, events, handout, with_rooms=title != "by room") + 1
                )
    sheets.save(book, path)


def _put_grid(
    sheet: Any, row: int, name: str, events: list[int], handout: Handout, with_rooms: bool
) -> int:
    """Returns the row after it."""
    by_slot = handout.events_by_slot(events)

    def entry(event: int) -> str:
        return handout.names.events[event] + (f" ({handout.room_of(event)})" if with_rooms else "")

    sheets.put_row(sheet, row, [name, *handout.week.day_names], heading=True)
    for label, slots in handout.grid():
        row += 1
        texts = ["\n".join(map(entry, by_slot[slot])) for slot in slots]
        for cell in sheets.put_row(sheet, row, [label, *texts]):
            cell.alignment, cell.border = sheets.WRAPPED, _BORDER
        lines = max(sum(len(line) // DAY_WIDTH + 1 for line in text.split("\n")) for text in texts)
        sheet.row_dimensions[row].height = min(LINE_HEIGHT * lines, MOST_HEIGHT)
    return row + 1
