"""A timetable with everything named, which each export format then lays out."""

from collections import defaultdict
from typing import Any

from evott.model.labels import Labels, names_of
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.model.weekdays import labelled

COLUMNS = ("event", "meeting", "day", "start", "end", "room", "teacher", "students")


class Handout:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.title = problem.source.name if problem.source else "Timetable"
        self.names, self.week = names_of(problem), labelled(problem.week)
        self.slots: list[int] = timetable.slots.tolist()
        self.rooms: list[int] = timetable.rooms.tolist()
        self._problem = problem
        self._meetings = Labels(problem).meetings
        self._teachers: list[list[str]] = [[] for _ in self.slots]
        for event, teacher in problem.teaching.tolist():
            self._teachers[event].append(self.names.teachers[teacher])

    def room_of(self, event: int) -> str:
        return self.names.rooms[self.rooms[event]] if self.rooms[event] >= 0 else ""

    def teachers_of(self, event: int) -> str:
        return "; ".join(self._teachers[event])

    def times_of(self, slot: int) -> tuple[str, str, str]:
        """Day, start and end."""
        if slot < 0:
            return "", "", ""
        start, end = self.week.times[slot]
        return self.week.day_names[self.week.day_of[slot]], f"{start:%H:%M}", f"{end:%H:%M}"

    def rows(self) -> list[list[Any]]:
        """The header, and a row for each event in the order of the week; the unplaced come last."""
        order = sorted(
            range(len(self.slots)), key=lambda e: (self.slots[e] < 0, self.slots[e], self.rooms[e])
        )
        rows = [
            [
                self.names.events[event],
                self._meetings[event][0],
                *self.times_of(self.slots[event]),
                self.room_of(event),
                self.teachers_of(event),
                int(self._problem.sizes[event]),
            ]
            for event in order
        ]
        return [list(COLUMNS), *rows]

    def events_by(self, kind: str) -> list[tuple[str, list[int]]]:
        """Each student, teacher or room, with its events."""
        in_rooms = [[event, room] for event, room in enumerate(self.rooms) if room >= 0]
        pairs = {"student": self._problem.enrolments, "teacher": self._problem.teaching}.get(kind)
        held: list[tuple[str, list[int]]] = [(name, []) for name in getattr(self.names, f"{kind}s")]
        for event, holder in in_rooms if pairs is None else pairs.tolist():
            held[holder][1].append(event)
        return held

    def events_by_slot(self, events: list[int] | None = None) -> dict[int | None, list[int]]:
        """These events or all; any slot may be asked for."""
        by_slot: dict[int | None, list[int]] = defaultdict(list)
        for event in range(len(self.slots)) if events is None else events:
            by_slot[self.slots[event]].append(event)
        return by_slot

    def grid(self) -> list[tuple[str, list[int | None]]]:
        """For each time of day at which a period lies, its slot on each day."""
        rows: dict[str, list[int | None]] = {}
        for slot, day in enumerate(self.week.day_of.tolist()):
            label = "\N{EN DASH}".join(self.times_of(slot)[1:])
            rows.setdefault(label, [None] * self.week.n_days)[day] = slot
        return sorted(rows.items())
