"""The timetable as one offline HTML page, searchable by student, teacher, room and event."""

from collections import defaultdict
from pathlib import Path

from evott.formats.atomic import write_text
from evott.formats.exports.handout import Handout
from evott.formats.markup import render


def write_page(path: Path, handout: Handout) -> None:
    courses = defaultdict(list)
    for event, name in enumerate(handout.names.events):
        courses[name].append(event)
    holders = {kind: handout.events_by(kind) for kind in ("teacher", "room", "student")}
    holders["event"] = list(courses.items())
    data = {
        "days": handout.week.day_names,
        "grid": handout.grid(),
        "events": [
            [name, handout.slots[event], handout.room_of(event), handout.teachers_of(event)]
            for event, name in enumerate(handout.names.events)
        ],
        "views": [[kind, name, events] for kind, held in holders.items() for name, events in held],
    }
    write_text(path, render(__package__, "page.html", title=handout.title, data=data))
