"""The week of a student, group, teacher, room or event, as the page and the workbook show it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from evott.explain.usage import RoomUse, TeacherLoad, room_use, teacher_loads
from evott.formats.exports.handout import Handout
from evott.model.edition import Holder
from evott.model.labels import counted, listing


class Note(NamedTuple):
    """A change in words, for a week that has no block to mark for it."""

    text: str
    removed: str  # the event and section, if a meeting of it is gone


class View(NamedTuple):
    kind: str
    name: str
    events: list[int]
    remark: str = ""
    notes: tuple[Note, ...] = ()


class Views:
    def __init__(self, handout: Handout) -> None:
        self._handout = handout
        self.room_use = room_use(handout.problem, handout.timetable)
        self.teacher_loads = teacher_loads(handout.problem, handout.timetable)

    def of(self, kind: str) -> list[View]:
        """Also of the names that are gone, but for students', so that their readers learn why."""
        views = {view.name: view for view in self._present(kind)}
        for (theirs, name), notes in self._notes.items():
            if theirs == kind and (name in views or kind != "student"):
                views[name] = views.get(name, View(kind, name, []))._replace(notes=tuple(notes))
        return list(views.values())

    def _present(self, kind: str) -> list[View]:
        if kind == "group":
            return list(_of_groups(self._handout))
        if kind == "event":
            named = defaultdict(list)
            for event, name in enumerate(self._handout.names.events):
                named[name].append(event)
            return [View(kind, *pair) for pair in named.items()]
        remarks = {
            **{("room", use.room): _use_in_words(use) for use in self.room_use},
            **{("teacher", load.teacher): _load_in_words(load) for load in self.teacher_loads},
        }
        return [
            View(kind, name, events, remarks.get((kind, name), ""))
            for name, events in self._handout.events_by(kind)
        ]

    @cached_property
    def _notes(self) -> dict[Holder, list[Note]]:
        """Without the losses that a later round made good."""
        notes, restored = defaultdict(list), set[str]()
        for age, changes in enumerate(self._handout.rounds):
            for change in changes:
                is_removed = change.kind == "removed"
                if is_removed and change.title in restored:
                    continue
                note = Note("Earlier: " * (age > 0) + str(change), change.title * is_removed)
                for holder in (
                    *change.holders,
                    *[("event", change.entry.event)] * (change.event < 0),
                ):
                    if change.event not in self._handout.held.get(holder, ()):
                        notes[holder].append(note)
            restored |= {change.title for change in changes if change.kind == "new"}
        return notes


def _use_in_words(use: RoomUse) -> str:
    hours = (
        f"{counted(use.seats, 'seat')}. In use for {use.hours:g} of {use.open_hours:g} hours a week"
    )
    if use.share_of_seats is None:
        return f"{hours}."
    return f"{hours}, with {use.share_of_seats:.0%} of the seats filled."


def _load_in_words(load: TeacherLoad) -> str:
    hours = f"{load.hours:g} hour{'s' * (load.hours != 1)} a week"
    return f"{hours}, in {counted(load.meetings, 'meeting')} on {counted(load.days, 'day')}."


def _of_groups(handout: Handout) -> Iterator[View]:
    held, name_of = dict(handout.events_by("group")), handout.names.events.__getitem__
    for group, own in held.items():
        events = {*own, *handout.of_all_parts(group, held, name_of)}
        busier = [
            part
            for part in handout.parts.get(group, ())
            if any(set(held[one]) - events for one in handout.within(part))
        ]
        remarks = (
            "Each section is only for the groups that it names." * (len(events) > len(own)),
            f"Further classes are in the weeks of {listing(busier, len(busier))}." * bool(busier),
        )
        yield View("group", group, sorted(events), " ".join(filter(None, remarks)))
