"""The timetable as one offline HTML page, to search, to tick one's events on, and to print."""

from datetime import date
from pathlib import Path
from typing import Any

from evott.changes.history import round_summary
from evott.explain.usage import in_words
from evott.formats.atomic import write_text
from evott.formats.exports.grids import MOST_AT_ONCE, Axes
from evott.formats.exports.handout import Handout
from evott.formats.exports.views import Note, Views
from evott.formats.markup import render


def write_page(path: Path, handout: Handout, with_students: bool = True) -> None:
    kinds = ["student"] * with_students + ["group", "teacher", "room", "event"]
    weeks, axes = Views(handout), Axes(handout)
    views = [view for kind in kinds for view in weeks.of(kind)]
    notes: dict[Note, int] = {}
    data = {
        "days": axes.days,
        "periods": axes.periods,
        "bands": axes.bands,
        "areHours": axes.are_hours,
        "mostAtOnce": MOST_AT_ONCE,
        "rooms": handout.names.rooms,
        "events": [_event(handout, event) for event in range(len(handout.slots))],
        "views": [
            [*view[:-1], [notes.setdefault(note, len(notes)) for note in view.notes]]
            for view in views
        ],
        "notes": [note._asdict() for note in notes],
    }
    page = render(
        __package__,
        "page.html",
        title=handout.given_title or f"Timetable: {handout.title}",
        today=date.today(),
        kinds=list(dict.fromkeys(view.kind for view in views)),
        rounds=[{"summary": round_summary(one), "changes": one} for one in handout.rounds],
        figures={
            name: in_words(rows)
            for name, rows in (
                ("Each room's use", weeks.room_use),
                ("Each teacher's load", weeks.teacher_loads),
            )
            if rows
        },
        data=data,
    )
    write_text(path, page)


def _event(handout: Handout, event: int) -> dict[str, Any]:
    facts = {
        "name": handout.names.events[event],
        "title": handout.titles[event],
        "section": handout.sections[event],
        "listed": handout.classes[event][1:] and handout.classes[event],
        "days": handout.days_of(event),
        "span": handout.spans.get(event),
        "room": handout.place_of(event),
        "teachers": handout.teachers_of(event),
        "groups": handout.groups_of(event),
        "weeks": handout.weeks_in_words(event),
        "weekBits": handout.weeks_in_words(event) and str(handout.weeks_held(event)),
        "change": handout.marks.get(event),
    }
    return {name: fact for name, fact in facts.items() if fact}
