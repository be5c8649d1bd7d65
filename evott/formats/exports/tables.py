"""The rows of the timetable's table, and of the table of sections."""

from typing import Any

from evott.changes.calendar_ids import calendar_id
from evott.formats.exports.handout import Handout


def meeting_rows(handout: Handout, with_marks: bool = False) -> list[list[Any]]:
    """The header, and a row for each event. New columns follow those that scripts know."""
    entries, events = handout.edition.entries, range(len(handout.slots))
    columns: dict[str, Any] = {
        "event": handout.names.events,
        "meeting": handout.numbers,
        **{name: [getattr(e, name) for e in entries] for name in ("day", "start", "end", "room")},
        "teacher": [entry.teachers for entry in entries],
        "students": [entry.students for entry in entries],
        "section": handout.sections,
    }
    for name, cells in (
        ("title", handout.titles),
        ("cross_listed", [_other_names(handout, event) for event in events]),
        ("groups", list(map(handout.groups_of, events))),
        ("weeks", list(map(handout.weeks_of, events))),
        ("change", [handout.marks.get(event, "") * with_marks for event in events]),
        ("calendar_id", list(map(calendar_id, entries))),
    ):
        if any(cells):
            columns[name] = cells
    rows = [[cells[event] for cells in columns.values()] for event in handout.in_order(events)]
    return [list(columns), *rows]


def _other_names(handout: Handout, event: int) -> str:
    return "; ".join(handout.label_of(other) for other in handout.classes[event] if other != event)


def section_rows(handout: Handout) -> list[list[str]]:
    """The header, and the section of each student or group in each event that has any."""
    rows = {
        (name, handout.names.events[event], handout.sections[event])
        for kind in ("student", "group")
        for name, events in handout.events_by(kind)
        for event in events
        if handout.sections[event]
    }
    return [["student", "event", "section"], *map(list, sorted(rows))]
