"""Rules between events that no timetable can keep together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, combinations, islice, pairwise, product

import numpy as np

from evott.explain.exclusions import possible_starts, teachers_of, times_at
from evott.explain.ties import Tie, demands, plain_ties, ties_of
from evott.model import clock
from evott.model.labels import Labels, counted, listing
from evott.model.orders import order_cycles
from evott.model.problem import Problem
from evott.model.rules.relations import Over, Placed, are_within
from evott.model.timetable import UNPLACED

# The diagnosis comes out of the search's budget, so on a large problem it looks only so far.
MOST_TIES = 10_000
MOST_TRIES = 200_000

Rooms = Sequence[tuple[int, int, int]]  # a room for each of two events, and the travel between
_ANY_ROOMS = ((0, 0, 0), (0, 1, 0))


def cycles(problem: Problem, labels: Labels) -> Iterator[str]:
    """The relation goes by weeks too and `precedences` do not, so each has its own cycles."""
    lists = (r.events for r in problem.relations if r.is_hard and r.kind == "precedence")
    related = [pair for events in lists for pair in pairwise(events)]
    for cycle in order_cycles(problem) + order_cycles(problem, related):
        order = " before ".join(map(labels.event, [*cycle, cycle[0]]))
        yield f"The precedences form a cycle: {order}."


def impossible_pairs(problem: Problem, labels: Labels) -> Iterator[str]:
    """Of two events that a hard rule ties, or that each have one start and share something."""
    pairs = _Pairs(problem, labels)
    hard = sorted((r for r in problem.relations if r.is_hard), key=lambda r: len(r.events))
    ties = defaultdict(list)
    for tie in islice(chain(plain_ties(problem), *map(ties_of, hard)), MOST_TIES):
        ties[min(tie[:2]), max(tie[:2])].append(tie)
    for one, other in sorted({*ties, *islice(pairs.fixed_and_sharing(), MOST_TRIES // 2)}):
        if pairs.tries > MOST_TRIES:
            return
        if why := pairs.contradiction(one, other, ties[one, other]):
            yield why


def impossible_sets(problem: Problem, labels: Labels) -> Iterator[str]:
    """Of a relation's events that have only one start, alone or with one of its others."""
    of_sets = [
        r for r in problem.relations if r.is_hard and r.definition.over in (Over.DAYS, Over.DATES)
    ]

    def places(event: int) -> list[Placed]:
        times = times_at(problem, event, np.flatnonzero(problem.open_slots[event])).tolist()
        return [clock.placed_in(UNPLACED, time) for time in times]

    for relation in of_sets:
        options = {event: places(event) for event in relation.events}
        fixed = {event: own[0] for event, own in options.items() if len(own) == 1}
        if relation.kind == "max_breaks" and len(fixed) < len(options):
            continue  # another meeting may fill a break
        rule, beside = relation.in_words(), f" beside {labels.events(fixed)}" * bool(fixed)
        if clock.excess_of(problem, relation, fixed):
            yield f"At the only times that are open to {labels.events(fixed)}, {rule} is broken."
            continue
        for event, own in options.items():
            excesses = (clock.excess_of(problem, relation, fixed | {event: at}) for at in own)
            if len(own) > 1 and all(excesses):
                yield f"At each of its open times, {labels.event(event)} breaks {rule}{beside}."


class _Pairs:
    """Tries two events at each two of their times, until they fit."""

    def __init__(self, problem: Problem, labels: Labels) -> None:
        self._problem, self._labels, self.tries = problem, labels, 0
        self._starts = possible_starts(problem)
        self._times, self._rooms = cache(self._times_of), cache(self._rooms_of)
        self._people = cache(self._people_of)

    def fixed_and_sharing(self) -> Iterator[tuple[int, int]]:
        held = defaultdict(list)
        for event in np.flatnonzero(self._starts.sum(axis=1) == 1).tolist():
            rooms = self._rooms(event)
            only_room = set(rooms) - {UNPLACED} if len(rooms) == 1 else set()
            for kind, holders in enumerate((*self._people(event), only_room)):
                for holder in holders:
                    held[kind, holder].append(event)
        for events in dict.fromkeys(map(tuple, held.values())):
            yield from combinations(events, 2)

    def contradiction(self, one: int, other: int, ties: list[Tie]) -> str | None:
        if not all(self._times(event) and self._rooms(event) for event in (one, other)):
            return None  # it has no place even by itself, and that is told already
        shared = zip(self._people(one), self._people(other), strict=True)
        share_people = not all(ours.isdisjoint(theirs) for ours, theirs in shared)
        rooms = self._best_rooms(one, other)
        if self._fit(one, other, ties, rooms, share_people):
            return None
        at_fault = [tie for tie in ties if not self._fit(one, other, [tie], rooms, share_people)]
        if not self._fit(one, other, [], rooms, share_people):
            return self._collision(one, other)
        ties = at_fault[:1] or ties
        return f"{demands(ties, self._labels)}, but {self._obstacle(one, other, ties)}."

    def _fit(self, one: int, other: int, ties: list[Tie], rooms: Rooms, share_people: bool) -> bool:
        may_clash = self._problem.carriers[one] != self._problem.carriers[other]
        for ours, theirs in product(self._times(one), self._times(other)):
            self.tries += 1
            for our_room, their_room, travel in rooms:
                a, b = clock.placed_in(our_room, ours), clock.placed_in(their_room, theirs)
                keep_apart = may_clash and (share_people or our_room == their_room != UNPLACED)
                if keep_apart and are_within(a, b, travel):
                    continue
                if all(tie.holds(one, a, b, travel) for tie in ties):
                    return True
        return False

    def _best_rooms(self, one: int, other: int) -> Rooms:
        """A rule sees only whether two rooms are one, and the travel, of which less is no worse."""
        ours, theirs = self._rooms(one), self._rooms(other)
        rooms = [(room, room, 0) for room in islice(set(ours).intersection(theirs), 1)]
        apart = ((a, b) for a in ours for b in theirs if a != b)
        if (pair := next(apart, None)) is None:
            return rooms
        if UNPLACED in pair or not self._problem.travel[pair]:
            return [(*pair, 0), *rooms]
        travel = self._problem.travel[ours][:, theirs]
        return [(*pair, int(travel[np.not_equal.outer(ours, theirs)].min())), *rooms]

    def _obstacle(self, one: int, other: int, ties: list[Tie]) -> str:
        labels, rooms = self._labels, self._best_rooms(one, other)
        if not self._fit(one, other, ties, _ANY_ROOMS, False):
            ours, theirs = (
                listing(map(labels.slot, np.flatnonzero(self._starts[event]).tolist()), 3)
                for event in (one, other)
            )
            open_to = f"{labels.event(one)} has {ours}, and {labels.event(other)} has {theirs}"
            return f"none of the times that are open to them allow that: {open_to}"
        if self._fit(one, other, ties, rooms, False) or rooms[0][0] == rooms[0][1] != UNPLACED:
            walk = f", and the walk between their rooms takes {counted(rooms[0][2], 'minute')}"
            walk *= bool(rooms[0][2]) and self._fit(one, other, ties, _ANY_ROOMS, True)
            if shared := self._shared(one, other):
                return f"share {shared}{walk}"
        ours, theirs = (
            listing(map(labels.room, set(self._rooms(event)) - {UNPLACED}), 3) or "no room"
            for event in (one, other)
        )
        walk = f", {counted(rooms[0][2], 'minute')} away" * bool(rooms[0][2])
        may_use = f"{labels.event(one)} may use {ours}, and {labels.event(other)} {theirs}{walk}"
        return f"their rooms do not allow that: {may_use}"

    def _collision(self, one: int, other: int) -> str:
        problem, labels, shared = self._problem, self._labels, self._shared(one, other)
        starts = {event: np.flatnonzero(self._starts[event]).tolist() for event in (one, other)}
        if starts[one] == starts[other] and min(problem.pinned_slots[[one, other]]) >= 0:
            pair, slot = labels.events([one, other]), labels.slot(starts[one][0])
            return f"{pair} are both pinned to {slot}, but share {shared}."
        held = listing(
            f"{labels.event(event)} "
            f"{'is pinned to' if problem.pinned_slots[event] >= 0 else 'can only start at'} "
            f"{listing(map(labels.slot, own), 3)}"
            for event, own in starts.items()
        )
        result = "they overlap"
        if self._fit(one, other, [], _ANY_ROOMS, True):
            walk = counted(self._best_rooms(one, other)[0][2], "minute")
            result = f"there is no time for the walk of {walk} between them"
        return f"{held}, so {result}, but they share {shared}."

    def _shared(self, one: int, other: int) -> str:
        labels, people = self._labels, zip(self._people(one), self._people(other), strict=True)
        teachers, students = (sorted(ours & theirs) for ours, theirs in people)
        heads = [counted(int(self._problem.group_sizes[students].sum()), "student")] * bool(
            students
        )
        rooms = {*self._rooms(one), *self._rooms(other)}
        only_room = rooms - {UNPLACED} if len(rooms) == 1 else ()
        return listing([*map(labels.teacher, teachers), *heads, *map(labels.room, only_room)])

    def _times_of(self, event: int) -> list[list[int]]:
        return list(times_at(self._problem, event, np.flatnonzero(self._starts[event])).tolist())

    def _rooms_of(self, event: int) -> list[int]:
        if self._problem.online[event]:
            return [UNPLACED]
        return list(np.flatnonzero(self._problem.suitable_rooms[event]).tolist())

    def _people_of(self, event: int) -> tuple[set[int], set[int]]:
        """Its teachers, and its students if they may not clash."""
        problem = self._problem
        students = problem.students_of(event).tolist() if problem.is_hard("clash") else []
        return set(teachers_of(problem, event)), set(students)
