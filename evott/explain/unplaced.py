"""What stands in the way of the events that a timetable leaves unplaced."""

from collections.abc import Iterator

import numpy as np

from evott.explain.contradictions import layouts_of, why_no_day_set
from evott.explain.exclusions import (
    possible_starts,
    rooms_open_from,
    teachers_of,
    why_no_room,
    why_no_slot,
)
from evott.model.arrays import BoolArray, IntArray
from evott.model.checker import broken_around
from evott.model.costs import COMPETITION
from evott.model.labels import MOST_LISTED, Labels, counted, listing
from evott.model.orders import MOST_MATCHED
from evott.model.problem import Problem
from evott.model.timetable import Timetable

MOST_CHECKS = 20  # of whole timetables, each to confirm one remedy
_CAUSES = {
    "students block": "its students have",
    "teachers block": "its teacher has",
    "full rooms block": "every room that suits it is taken by",
    "the order blocks": "it is out of order with",
    "its companions block": "it would not start with",
}


def explain_unplaced(problem: Problem, timetable: Timetable) -> Iterator[str]:
    """For each unplaced event: what blocks it, and the slot with fewest students in conflict."""
    blockers = _Blockers(problem, timetable)
    return map(blockers.explain, np.flatnonzero(timetable.slots < 0).tolist())


class _Blockers:
    """An obstacle is a table whose columns are starts and whose cells are events or -1."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self._problem, self._timetable, self._labels = problem, timetable, Labels(problem)
        attendance = problem.attendance(timetable.sections)
        self._attendance = attendance[: None if problem.is_hard("clash") else 0]
        self._checks = 0
        self._starts = possible_starts(problem)
        housed = np.flatnonzero(timetable.rooms >= 0)
        self._students = self._engagements(self._attendance, problem.n_students)
        self._teachers = self._engagements(problem.teaching, problem.n_teachers)
        occupancy = np.column_stack([housed, timetable.rooms[housed]])
        self._rooms = self._engagements(occupancy, problem.n_rooms)

    def explain(self, event: int) -> str:
        problem, labels = self._problem, self._labels
        opening = f"{labels.event(event)} is unplaced"
        if not self._starts[event].any():
            return f"{opening}: {why_no_slot(problem, event, labels)}."
        if why := why_no_day_set(problem, int(problem.courses[event]), labels):
            return f"{opening}: {why}."
        if not problem.suitable_rooms[event].any() and not problem.online[event]:
            opening += f": {why_no_room(problem, event, labels)}"
        remedy = self._few_clashes(event) if not problem.conventions.is_benchmark else ""
        return f"{opening}. {self._describe(event)}{remedy or self._further_rules(event)}"

    def _engagements(self, pairs: IntArray, holders: int) -> np.ndarray:
        """Holders x slots: the event that each student, teacher or room has then, or -1."""
        problem, slots = self._problem, self._timetable.slots
        held = np.full((holders, problem.n_slots), -1, np.int16)
        event, holder = pairs[slots[pairs[:, 0]] >= 0].T
        for later in range(int(problem.lengths.max())):
            lasts = (problem.lengths[event] > later) & (slots[event] + later < problem.n_slots)
            held[holder[lasts], slots[event[lasts]] + later] = event[lasts]
        return held

    def _in_its_way(self, held: np.ndarray, event: int) -> np.ndarray:
        """Of those engagements, one that the event would overlap by starting in each slot."""
        held = np.where(self._problem.weeks[held] & self._problem.weeks[event], held, -1)
        for _ in range(self._problem.lengths[event] - 1):
            held[:, :-1] = np.where(held[:, :-1] < 0, held[:, 1:], held[:, :-1])
        return held

    def _students_of(self, event: int) -> IntArray:
        return self._attendance[self._attendance[:, 0] == event, 1]

    def _vacant_rooms(self, event: int) -> BoolArray:
        return rooms_open_from(self._problem, event) & (self._in_its_way(self._rooms, event) < 0)

    def _obstacles(self, event: int) -> list[np.ndarray]:
        """In the order of `_CAUSES`."""
        problem, placed = self._problem, self._timetable.slots
        slots, order, companions = np.arange(problem.n_slots), [], []
        for first, second in problem.precedences[
            (problem.precedences == event).any(axis=1)
        ].tolist():
            if (there := placed[other := second if first == event else first]) >= 0:
                gap = there - slots if first == event else slots - there
                order.append(np.where(gap < problem.lengths[first], other, -1))
        for other in problem.together[(problem.together == event).any(axis=1)].ravel().tolist():
            if placed[other] >= 0:
                companions.append(np.where(slots != placed[other], other, -1))
        rooms = self._in_its_way(self._rooms[problem.suitable_rooms[event]], event)
        return [
            self._in_its_way(self._students[self._students_of(event)], event),
            self._in_its_way(self._teachers[teachers_of(problem, event)], event),
            np.where(self._vacant_rooms(event).any(axis=0), -1, rooms),
            *(np.array(rows).reshape(-1, problem.n_slots) for rows in (order, companions)),
        ]

    def _describe(self, event: int) -> str:
        obstacles, is_open, labels = self._obstacles(event), self._starts[event], self._labels
        blocked = [(held >= 0).any(axis=0) & is_open for held in obstacles]
        tally = listing(f"{c} {b.sum()}" for c, b in zip(_CAUSES, blocked, strict=True) if b.any())
        conflicts = self._problem.group_sizes[self._students_of(event)] @ (obstacles[0] >= 0)
        slot = min(
            np.flatnonzero(is_open).tolist(),
            key=lambda s: (conflicts[s], sum(b[s] for b in blocked)),
        )
        details = "".join(
            f"; {words} {labels.events(np.unique(held[held[:, slot] >= 0, slot]).tolist())}"
            for words, held in zip(_CAUSES.values(), obstacles, strict=True)
            if (held[:, slot] >= 0).any()
        )
        summary = f"Of {counted(int(is_open.sum()), 'open slot')}, {tally}. " if tally else ""
        best = f"{labels.slot(slot)}, with {counted(conflicts[slot], 'student')} in conflict"
        return f"{summary}Its best is {best}{details}."

    def _few_clashes(self, event: int) -> str:
        """Where it would fit but for a few students' clashes, who they are and what allows that."""
        problem, labels = self._problem, self._labels
        course = int(problem.courses[event])
        events, layouts = [event], [[s] for s in np.flatnonzero(self._starts[event]).tolist()]
        if course in problem.day_sets[:, 0]:
            events = problem.meetings[course]
            is_whole = (self._timetable.slots[events] < 0).all() and len(events) <= MOST_MATCHED
            layouts = list(layouts_of(problem, course)) if is_whole else []
        students, options = self._students_of(event), []
        views = [(self._obstacles(one), self._vacant_rooms(one)) for one in events]
        for slots in layouts:
            seen = list(zip(views, slots, strict=True))
            rooms = np.all([vacant[:, slot] for (_, vacant), slot in seen], axis=0)
            has_room = rooms.any() or problem.online[event]
            if has_room and not any((o[:, s] >= 0).any() for (own, _), s in seen for o in own[1:]):
                clashing = {
                    student
                    for one, ((own, _), slot) in zip(events, seen, strict=True)
                    for student in self._students_of(one)[own[0][:, slot] >= 0].tolist()
                }
                room = int(np.where(rooms, problem.seats, -1).argmax()) if rooms.any() else -1
                options.append((problem.group_sizes[list(clashing)].sum(), slots, room, clashing))
        if not options or not len(students):
            return ""
        _, slots, room, clashing = min(options, key=lambda option: option[0])
        if not 0 < len(clashing) <= MOST_LISTED or not self._only_clashes(events, slots, room):
            return ""
        who, when = listing(map(labels.student, sorted(clashing))), listing(map(labels.slot, slots))
        remedy = f" Only the clashes of {who} keep it from {when}. The row `clash,10` in `costs`"
        if any(rule.cost == "clash" and rule.is_hard for rule in problem.costs):
            remedy += ", in place of `clash,hard`,"
        replaces = "; that table replaces the default costs" * (problem.costs == COMPETITION)
        return f"{remedy} would allow that, at 10 a clash{replaces}."

    def _only_clashes(self, events: list[int], starts: list[int], room: int) -> bool:
        """The checker knows the rules that the obstacles leave out, if the problem has any."""
        problem, timetable = self._problem, self._timetable
        has_hard_costs = any(rule.is_hard and rule.cost != "clash" for rule in problem.costs)
        if not has_hard_costs and {"weeks", "choices"}.isdisjoint(problem.extras):
            return True
        self._checks += 1
        if self._checks > MOST_CHECKS:
            return False
        slots, rooms = timetable.slots.copy(), timetable.rooms.copy()
        slots[events], rooms[events] = starts, room
        hard = broken_around(problem, Timetable(slots, rooms, timetable.sections), events)
        return not any(count for kind, count in hard.items() if kind != "student_clash")

    def _further_rules(self, event: int) -> str:
        """Those that bind it too, and that the description does not look at."""
        problem = self._problem
        hard = dict.fromkeys(r.cost for r in problem.costs if r.is_hard and r.cost != "clash")
        rules = [
            *["its sets of days"] * (problem.courses[event] in problem.day_sets[:, 0]),
            *["the events that start with it"] * (event in problem.together),
            *(f"the hard cost {cost!r}" for cost in hard),
        ]
        return f" It is also bound by {listing(rules)}." if rules else ""
