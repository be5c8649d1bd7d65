"""Where either would do, the meeting that has moved changes its room, and not one that stayed."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from evott.model import clock
from evott.model.problem import Problem
from evott.model.rules.relations import are_within
from evott.model.timetable import Timetable
from evott.search.protocol import Search
from evott.search.solution import Solution

MOST_TRIES = 60  # each lays out a whole timetable


def with_rooms_returned(search: Search, solution: Solution) -> Solution:
    """At the same cost."""
    tries = MOST_TRIES if solution.cost.altered and solution.cost.moved else 0
    while tries:
        for trade in islice(_trades(search.problem, search.to_timetable(solution)), tries):
            tries, found = tries - 1, search.from_timetable(trade)
            is_as_asked = sorted(_places(search.to_timetable(found))) == sorted(_places(trade))
            if is_as_asked and not found.cost.broken and found.cost.totals == solution.cost.totals:
                solution = found
                break
        else:
            break
    return solution


def _places(timetable: Timetable) -> Iterator[tuple[int, int]]:
    return zip(timetable.slots.tolist(), timetable.rooms.tolist(), strict=True)


def _trades(problem: Problem, timetable: Timetable) -> Iterator[Timetable]:
    """A course gets its earlier room back, and the newcomers in it go to another."""
    placed, rooms = clock.placed_meetings(problem, timetable), timetable.rooms
    earlier = {}
    for event in placed:
        places = problem.kept_places.get((problem.courses[event], problem.lengths[event]), ())
        if own := [room for slot, room in places if slot == timetable.slots[event]]:
            earlier[event] = rooms[event] if rooms[event] in own else own[0]
    displaced: dict[tuple[int, int], list[int]] = {}
    for event, room in earlier.items():
        if room not in (rooms[event], -1) and problem.suitable_rooms[event, room]:
            displaced.setdefault((problem.courses[problem.carriers[event]], room), []).append(event)
    for (_, room), events in displaced.items():
        newcomers = [e for e in np.flatnonzero(rooms == room).tolist() if e not in earlier]
        in_the_way = [
            new for new in newcomers if any(are_within(placed[new], placed[e], 0) for e in events)
        ]
        goers = [e for e in newcomers if problem.courses[e] in problem.courses[in_the_way]]
        others = np.flatnonzero(problem.suitable_rooms[goers].all(axis=0)).tolist() if goers else []
        for other in sorted(set(others) - {room}, key=lambda other: other != rooms[events[0]]):
            holders = np.setdiff1d(np.flatnonzero(rooms == other), events).tolist()
            if not any(are_within(placed[e], placed[goer], 0) for e in holders for goer in goers):
                traded = rooms.copy()
                traded[events], traded[goers] = room, other
                yield Timetable(timetable.slots, traded, timetable.sections)
