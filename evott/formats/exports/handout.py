"""A named timetable with the titles, marks and grid that the exports share."""

from collections import defaultdict
from functools import cached_property

from evott.changes.named import NamedTimetable
from evott.model import term_weeks
from evott.model.edition import course_title
from evott.model.week import clock_text


class Handout(NamedTimetable):
    @property
    def title(self) -> str:
        return self.problem.source.name if self.problem.source else "Timetable"

    def title_of(self, event: int) -> str:
        return course_title(self.names.events[event], self.sections[event])

    def weeks_in_words(self, event: int) -> str:
        return term_weeks.in_words(int(self.problem.weeks[event]))

    @cached_property
    def marks(self) -> dict[int, str]:
        return {change.event: change.mark() for change in self.changes if change.event >= 0}

    def events_by_slot(self) -> dict[int | None, list[int]]:
        """The events that take each slot; any may be asked for."""
        by_slot: dict[int | None, list[int]] = defaultdict(list)
        for event in range(len(self.slots)):
            for slot in self.slots_of(event):
                by_slot[slot].append(event)
        return by_slot

    def grid(self) -> list[tuple[str, list[int | None]]]:
        """For each time of day at which a period lies, its slot on each day."""
        rows: dict[str, list[int | None]] = {}
        for slot, (start, end) in enumerate(self.week.times):
            label = f"{clock_text(start)}\N{EN DASH}{clock_text(end)}"
            rows.setdefault(label, [None] * self.week.n_days)[self.week.day_of[slot]] = slot
        return sorted(rows.items())
