"""A faculty's tables and their columns, and which of the tables it must have."""

from evott.formats.faculty.vocabulary import VOCABULARY
from evott.formats.spreadsheets.finding import Schema
from evott.formats.spreadsheets.header import Layout
from evott.formats.spreadsheets.table import Table

_TIMES = ("unavailable", "available", "avoid")
_LINKS = ("teacher", "groups", "features", "rooms", "after", "together", "pin", "pin_room")
_SHAPE = ("meetings", "length", "days", "pattern", "min_days", "weeks", "size", "max_size")
LAYOUTS = {
    layout.table: layout._replace(vocabulary=VOCABULARY)
    for layout in (
        Layout(
            ("student", "event"),
            ("section", "status", "kind"),
            "enrolments",
            ("student", "event", "section", "status"),
            uniform=("section", "status"),
            auxiliary=("kind",),
        ),
        Layout(
            ("room", "capacity"),
            ("features", "building", *_TIMES[:2]),
            "rooms",
            ("features", *_TIMES),
        ),
        Layout(
            ("event",),
            ("course", "kind", "section", *_SHAPE, *_LINKS, *_TIMES, "title"),
            "events",
            (*_LINKS, *_TIMES),
            people=("teacher",),
            label="title",
            auxiliary=("kind",),
        ),
        Layout(("day", "start", "end"), ("avoid", "pattern"), "week", auxiliary=("pattern",)),
        Layout(("days", "start", "end"), ("pattern", "avoid"), "patterns"),
        Layout(("relation", "events"), ("limit", "weight"), "relations", ("events",)),
        Layout(("from", "to", "minutes"), (), "travel"),
        Layout(("group",), ("size", "part_of"), "groups", ("part_of",)),
        Layout(("teacher",), _TIMES, "teachers", _TIMES),
        Layout(("cost", "weight"), ("limit", "who"), "costs"),
        Layout(("heading", "means"), (), "headings"),
    )
}


def _enrolments_if_needed(tables: dict[str, Table], unused: list[str]) -> list[str]:
    """Where the events do not say who attends, a file that is not in use may well do."""
    events = tables.get("events")
    needs_none = events and (not unused or events.columns.keys() & {"groups", "size"})
    return [] if needs_none else ["enrolments"]


SCHEMA = Schema(LAYOUTS, VOCABULARY, ("rooms",), _enrolments_if_needed)
