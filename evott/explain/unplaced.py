"""Why the events that a timetable leaves unplaced are so, in words."""

from collections.abc import Iterator

import numpy as np

from evott.explain.day_sets import layouts_of, why_no_day_set
from evott.explain.exclusions import why_no_room, why_no_slot
from evott.explain.obstacles import FULL_ROOMS, STUDENTS, STUDENTS_WALK, Places, Surroundings
from evott.model.arrays import BoolArray, IntArray
from evott.model.checker import broken_around
from evott.model.costs import COMPETITION
from evott.model.labels import MOST_LISTED, Labels, counted, listing
from evott.model.orders import MOST_MATCHED
from evott.model.problem import Problem
from evott.model.timetable import Timetable

MOST_CHECKS = 20  # of whole timetables, each to confirm one remedy
_OF_STUDENTS = (STUDENTS, STUDENTS_WALK)


def explain_unplaced(problem: Problem, timetable: Timetable) -> Iterator[str]:
    """For each unplaced event: what blocks it, and the slot with fewest students in conflict."""
    explainer = _Explainer(problem, timetable)
    return map(explainer.explain, np.flatnonzero(timetable.slots < 0).tolist())


class _Explainer:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self._problem, self._timetable, self._labels = problem, timetable, Labels(problem)
        self._around, self._checks = Surroundings(problem, timetable), 0

    def explain(self, event: int) -> str:
        problem, labels = self._problem, self._labels
        opening = f"{labels.event(event)} is unplaced"
        if not self._around.starts[event].any():
            return f"{opening}: {why_no_slot(problem, event, labels)}."
        if why := why_no_day_set(problem, int(problem.courses[event]), labels):
            return f"{opening}: {why}."
        if (heads := int(self._around.heads[event])) > (most := problem.section_limits[event]):
            return f"{opening}: it has {counted(heads, 'student')}, and takes {most} at most."
        if not problem.suitable_rooms[event].any() and not problem.online[event]:
            opening += f": {why_no_room(problem, event, labels)}"
        places = self._around.places_of(event)
        remedy = "" if problem.conventions.is_benchmark else self._few_clashes(event, places)
        return f"{opening}. {self._describe(event, places)}{remedy or self._further_rules(event)}"

    def _describe(self, event: int, places: Places) -> str:
        """Each start is judged in its best room: a free one, and then the least blocked."""
        labels, by_cause = self._labels, places.blocked_by()
        is_shut = 2 * ~places.is_open + by_cause.get(FULL_ROOMS, False)
        rooms = np.argmin(sum(by_cause.values(), is_shut * len(by_cause)), axis=0)
        starts = np.arange(len(rooms))
        at_best = ((cause, blocked[rooms, starts]) for cause, blocked in by_cause.items())
        blocks = {cause: blocked for cause, blocked in at_best if blocked.any()}
        conflicts = self._heads(self._clashing(event, places, rooms))
        best = int(np.lexsort((sum(blocks.values(), 0 * starts), conflicts))[0])
        details = ""
        for cause in (cause for cause, blocked in blocks.items() if blocked[best]):
            others = places.in_the_way(cause, rooms[best], best)
            details += f"; {cause.because_of} {labels.events(others) or 'itself alone'}"
        tally = listing(f"{cause.blocks} {blocked.sum()}" for cause, blocked in blocks.items())
        summary = f"Of {counted(len(starts), 'open slot')}, {tally}. " if tally else ""
        in_conflict = f", with {counted(conflicts[best], 'student')} in conflict"
        in_conflict *= self._problem.is_hard("clash")
        return f"{summary}Its best is {labels.slot(places.starts[best])}{in_conflict}{details}."

    def _clashing(self, event: int, places: Places, rooms: IntArray) -> tuple[IntArray, BoolArray]:
        """Its students, and whether each clashes at each start, with a room given for each."""
        students = self._around.students_of(self._around.listed_with(event))
        clashes = np.zeros((len(students), len(rooms)), bool)
        for cause, others, blocked in places.obstacles:
            if cause in _OF_STUDENTS and blocked.any():
                is_shared = np.isin(students, self._around.students_of(others))
                clashes[is_shared] |= blocked[rooms % len(blocked), np.arange(len(rooms))]
        return students, clashes

    def _heads(self, clashing: tuple[IntArray, BoolArray]) -> IntArray:
        return self._problem.group_sizes[clashing[0]] @ clashing[1]

    def _few_clashes(self, event: int, places: Places) -> str:
        """Where it would fit but for a few students' clashes, who they are and what allows that."""
        problem, labels = self._problem, self._labels
        if not (options := list(self._free_but_for_students(event, places))):
            return ""
        events, slots, room, clashing = min(options, key=lambda o: problem.group_sizes[o[3]].sum())
        if not 0 < len(clashing) <= MOST_LISTED or not self._only_clashes(events, slots, room):
            return ""
        who, when = listing(map(labels.student, clashing)), listing(map(labels.slot, slots))
        remedy = f" Only the clashes of {who} keep it from {when}. The row `clash,10` in `costs`"
        if any(rule.cost == "clash" and rule.is_hard for rule in problem.costs):
            remedy += ", in place of `clash,hard`,"
        replaces = "; that table replaces the default costs" * (problem.costs == COMPETITION)
        return f"{remedy} would allow that, at 10 a clash{replaces}."

    def _free_but_for_students(
        self, event: int, places: Places
    ) -> Iterator[tuple[list[int], list[int], int, list[int]]]:
        """It, or its course if that has sets of days; their slots and room; who would clash."""
        problem, course = self._problem, int(self._problem.courses[event])
        if not len(self._around.students_of([event])):
            return
        own, layouts = {event: places}, [[start] for start in places.starts.tolist()]
        if course in problem.day_sets[:, 0]:
            events = problem.meetings[course]
            if (self._timetable.slots[events] >= 0).any() or len(events) > MOST_MATCHED:
                return
            own = {one: self._around.places_of(one) for one in events}
            layouts = list(layouts_of(problem, course))
        free = np.zeros((len(own), problem.n_rooms + 1, problem.n_slots), bool)  # the last: no room
        for table, (one, its) in zip(free, own.items(), strict=True):
            others = [mask for cause, mask in its.blocked_by().items() if cause not in _OF_STUDENTS]
            if problem.online[one] or its.rooms[0] >= 0:
                table[np.ix_(its.rooms, its.starts)] = its.is_open & ~np.any(others, axis=0)
        seats, known = np.append(problem.seats, 0), {}
        for slots in layouts:
            if not (is_free := free[np.arange(len(own)), :, slots].all(axis=0)).any():
                continue
            room = int(np.where(is_free, seats, -1).argmax())
            room, clashing = room if room < problem.n_rooms else -1, set()
            for (one, its), slot in zip(own.items(), slots, strict=True):
                if (one, room) not in known:
                    rooms = np.full(len(its.starts), its.rooms.searchsorted(room))
                    known[one, room] = self._clashing(one, its, rooms)
                students, clashes = known[one, room]
                clashing.update(students[clashes[:, its.starts.searchsorted(slot)]].tolist())
            yield list(own), slots, room, sorted(clashing)

    def _only_clashes(self, events: list[int], starts: list[int], room: int) -> bool:
        """The checker knows the rules that the obstacles leave out, if the problem has any."""
        problem, timetable = self._problem, self._timetable
        has_hard_costs = any(rule.is_hard and rule.cost != "clash" for rule in problem.costs)
        if not has_hard_costs and {"choices", "relations"}.isdisjoint(problem.extras):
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
        problem, slots = self._problem, self._timetable.slots
        hard = dict.fromkeys(r.cost for r in problem.costs if r.is_hard and r.cost != "clash")
        rules = [
            *["its sets of days"] * (problem.courses[event] in problem.day_sets[:, 0]),
            *["the events that start with it"] * (event in problem.together),
            *dict.fromkeys(
                f"{relation.in_words()} with other unplaced meetings"
                for relation in self._around.relations_of(event)
                if (slots[list(relation.events)] < 0).sum() > 1
            ),
            *(f"the hard cost {cost!r}" for cost in hard),
        ]
        return f" It is also bound by {listing(rules)}." if rules else ""
