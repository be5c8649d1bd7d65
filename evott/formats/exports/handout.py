"""A named timetable with the titles, marks and clock times that the exports share."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from evott.changes.difference import Change
from evott.changes.history import rounds_of
from evott.changes.named import NamedTimetable, weeks_held
from evott.model import term_weeks
from evott.model.edition import course_title

Meeting = TypeVar("Meeting")


class Span(NamedTuple):
    """In minutes since midnight."""

    start: int
    end: int

    def __str__(self) -> str:
        return "\N{EN DASH}".join("{:02}:{:02}".format(*divmod(edge, 60)) for edge in self)


class Handout(NamedTimetable):
    given_title = ""

    @property
    def title(self) -> str:
        if self.given_title:
            return self.given_title
        return self.problem.source.name if self.problem.source else "Timetable"

    @cached_property
    def titles(self) -> list[str]:
        """Of each event; empty where it would say no more than the name."""
        pairs = zip(self.names.events, self.names.titles or self.names.events, strict=True)
        return [title * (title != name) for name, title in pairs]

    def label_of(self, event: int) -> str:
        return course_title(self.names.events[event], self.sections[event])

    def place_of(self, event: int) -> str:
        return self.room_of(event) or self.instead_of_room(self.names.events[event])

    def instead_of_room(self, name: str) -> str:
        """A lab that a registry lists with no room is not therefore online."""
        is_roomless = name in self.names.roomless or self.problem.conventions.is_benchmark
        return "no room" if is_roomless else "online"

    def weeks_held(self, event: int) -> int:
        return weeks_held(self.problem, event, self.slots[event])

    def weeks_in_words(self, event: int) -> str:
        return term_weeks.in_words(self.weeks_held(event))

    def days_of(self, event: int) -> list[int]:
        """Several for a pattern, and none if it is unplaced."""
        days = int(self.week.days_of[self.slots[event]]) if self.slots[event] >= 0 else 0
        return [day for day in range(self.week.n_days) if days >> day & 1]

    @cached_property
    def spans(self) -> dict[int, Span]:
        """Of each event that is placed."""
        return {
            event: Span(*(60 * int(at[:2]) + int(at[3:]) for at in self.times_of(event)[1:]))
            for event, slot in enumerate(self.slots)
            if slot >= 0
        }

    @cached_property
    def parts(self) -> dict[str, list[str]]:
        """Of each group that has any."""
        parts = defaultdict(list)
        for part, whole in zip(self.names.groups, self.names.part_of, strict=False):
            parts[whole].append(part)
        return dict(parts)

    def within(self, group: str) -> list[str]:
        """Itself and its parts, at any depth."""
        return [group, *(one for part in self.parts.get(group, ()) for one in self.within(part))]

    def of_all_parts(
        self, group: str, held: Mapping[str, Sequence[Meeting]], name_of: Callable[[Meeting], str]
    ) -> list[Meeting]:
        """Every section of the events that all its parts attend, given each group's meetings."""
        members = [held.get(one, ()) for one in self.within(group) if self.people.get(one)]
        taken = [set(map(name_of, own)) for own in members]
        return [m for own in members for m in own if all(name_of(m) in its for its in taken)]

    @cached_property
    def rounds(self) -> list[list[Change]]:
        """Of changes, the latest first."""
        return rounds_of(self.edition)

    @cached_property
    def marks(self) -> dict[int, str]:
        marks = defaultdict(list)
        for change in (change for changes in self.rounds for change in changes):
            if change.event >= 0:
                marks[change.event].append(change.mark())
        return {
            event: "; earlier ".join([latest, *(mark[0].lower() + mark[1:] for mark in others)])
            for event, (latest, *others) in marks.items()
        }

    def by_time(self) -> list[tuple[Span, list[list[int]]]]:
        """For each start and end that some meeting has, the events of each day."""
        rows: dict[Span, list[list[int]]] = defaultdict(lambda: [[] for _ in self.week.day_names])
        for event, span in self.spans.items():
            for day in self.days_of(event):
                rows[span][day].append(event)
        return sorted(rows.items())
