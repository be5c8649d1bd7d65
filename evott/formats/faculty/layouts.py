"""A faculty's tables and their columns."""

from evott.formats.faculty.vocabulary import VOCABULARY
from evott.formats.spreadsheets.header import Layout

_TIMES = ("unavailable", "available", "avoid")
_LINKS = ("teacher", "groups", "features", "rooms", "after", "together", "pin", "pin_room")
_SHAPE = ("meetings", "length", "days", "pattern", "min_days", "weeks", "size", "max_size")
LAYOUTS = {
    layout.table: layout._replace(vocabulary=VOCABULARY)
    for layout in (
        Layout(
            ("student", "event"),
            ("section", "status", "kind", "teacher", "title"),
            "enrolments",
            ("student", "event", "section", "status", "teacher"),
            uniform=("section", "status", "teacher"),
            auxiliary=("kind", "teacher", "title"),
            hushed=("kind",),
            label="title",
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
            hushed=("kind",),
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
        Layout(("heading", "means"), ("examples",), "headings"),
    )
}
