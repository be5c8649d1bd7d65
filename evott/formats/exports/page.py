"""The timetable as one offline HTML page, to search, to tick one's events on, and to print."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from evott.changes.difference import changes_summary
from evott.formats.atomic import write_text
from evott.formats.exports.grids import MOST_AT_ONCE
from evott.formats.exports.handout import Handout
from evott.formats.markup import render


def write_page(path: Path, handout: Handout, with_students: bool = True) -> None:
    kinds = ["student"] * with_students + ["group", "teacher", "room"]
    views = {
        who: events for kind in kinds for who, events in handout.held.items() if who[0] == kind
    }
    for event, name in enumerate(handout.names.events):
        views.setdefault(("event", name), []).append(event)
    # A view shows these in words, since it has no block to mark for them.
    notes = defaultdict(list)
    for number, change in enumerate(handout.changes):
        for holder in (*change.holders, *[("event", change.entry.event)] * (change.event < 0)):
            notes[holder].append(number)
    data = {
        "days": handout.week.day_names,
        "grid": handout.grid(),
        "mostAtOnce": MOST_AT_ONCE,
        "rooms": handout.names.rooms,
        "events": [_event(handout, event) for event in range(len(handout.slots))],
        "views": [[*who, events, notes.get(who, [])] for who, events in views.items()],
        "changes": list(map(str, handout.changes)),
    }
    page = render(
        __package__,
        "page.html",
        title=handout.title,
        kinds=[kind for kind in (*kinds, "event") if any(who[0] == kind for who in views)],
        summary=changes_summary(handout.changes),
        data=data,
    )
    write_text(path, page)


def _event(handout: Handout, event: int) -> dict[str, Any]:
    slots = handout.slots_of(event)
    facts = {
        "name": handout.names.events[event],
        "section": handout.sections[event],
        "slots": slots and [slots[0], slots[-1]],
        "time": slots and "\N{EN DASH}".join(handout.times_of(event)[1:]),
        "room": handout.room_of(event),
        "teachers": handout.teachers_of(event),
        "groups": handout.groups_of(event),
        "weeks": handout.weeks_in_words(event),
        "change": handout.marks.get(event),
    }
    return {name: fact for name, fact in facts.items() if fact}
