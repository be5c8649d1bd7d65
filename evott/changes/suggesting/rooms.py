"""The rooms that are worth trying for a block at each of its times."""

from collections.abc import Hashable, Iterator
from functools import cache
from itertools import islice, product

import numpy as np

from evott.changes.suggesting.blocks import Block
from evott.changes.suggesting.effects import Costing
from evott.changes.suggesting.obstacles import too_close
from evott.changes.suggesting.standing import Move, Spot, Standing
from evott.changes.suggesting.surroundings import Surroundings
from evott.model.arrays import IntArray
from evott.model.rules.relations import Placed, are_within
from evott.model.timetable import UNPLACED

MOST_COMBINATIONS = 64  # of rooms, for a block that takes several at once


def placing(block: Block, time: int, rooms: tuple[int, ...]) -> Move:
    """With a room for each set of roommates."""
    move = {}
    for positions, room in zip(block.roommates, rooms, strict=True):
        for at in positions:
            days, start, end, weeks, break_end = block.clock[time, at].tolist()
            placed = Placed(days, start, end, weeks, room, break_end)
            move[block.events[at]] = Spot(int(block.slots[time, at]), placed)
    return move


def clock_columns(times: IntArray, room: IntArray | int = UNPLACED) -> Placed:
    """From the last axis of a block's `clock`, with a new axis for the meetings to compare."""
    days, start, end, weeks, break_end = np.moveaxis(times, -1, 0)[..., None]
    return Placed(days, start, end, weeks, room, break_end)  # type: ignore[arg-type]


class RoomChoice:
    """Of rooms that nobody could tell apart by their day, only the cheapest is tried."""

    def __init__(self, around: Surroundings, costing: Costing, before: Standing) -> None:
        self._around, self._costing, self._before = around, costing, before
        self._problem = problem = around.problem
        self._has_room_costs = self._any_cost_reads("seatless", "rooms", "room_penalties")
        self._has_buildings = self._any_cost_reads("building_changes")
        self._has_travel = "travel" in problem.extras
        self._ranked: dict[tuple[int, ...], IntArray] = {}
        self._near = cache(self._nearby)

    def free(self, block: Block, time: int, standing: Standing) -> list[list[int]]:
        """For each set of roommates, best first."""
        return [
            [room for room, count in self._occupancy(block, positions, time, standing) if not count]
            for positions in block.roommates
        ]

    def moves(self, block: Block, time: int, standing: Standing, taken: bool) -> Iterator[Move]:
        """To free rooms. With `taken`, to rooms in use that are like none of the free ones."""
        choices = [self._to_try(block, at, time, standing, taken) for at in block.roommates]
        for rooms in islice(product(*choices), MOST_COMBINATIONS):
            move = placing(block, time, rooms)
            if any(standing.placed.get(event) != spot.placed for event, spot in move.items()):
                yield move

    def _to_try(
        self, block: Block, positions: list[int], time: int, standing: Standing, taken: bool
    ) -> list[int]:
        occupancy = self._occupancy(block, positions, time, standing)
        kinds = self._kinds(block, positions, time, standing, [room for room, _ in occupancy])
        # Each part of the block needs a room of its own, and the best may be where it is now.
        enough = len(block.roommates) + (standing.slots[block.events] == block.slots[time]).all()
        alike: dict[Hashable, list[int]] = {}
        for (room, count), kind in zip(occupancy, kinds, strict=True):
            if not count:
                alike.setdefault(kind, []).append(room)
        free = [room for rooms in alike.values() for room in rooms[:enough]]
        if not taken:
            return free
        others = (pair for pair, kind in zip(occupancy, kinds, strict=True) if kind not in alike)
        in_use = [room for room, _ in sorted(others, key=lambda pair: pair[1])]
        return in_use + free * (len(block.roommates) > 1)

    def _any_cost_reads(self, *facts: str) -> bool:
        rules = (rule for rule in self._problem.costs if rule.weight)
        return any(rule.definition.reads(fact) for rule in rules for fact in facts)

    def _occupancy(
        self, block: Block, positions: list[int], time: int, standing: Standing
    ) -> list[tuple[int, int]]:
        """Each room that suits and is open then, best first, with the meetings that are in it."""
        problem, rooms = self._problem, self._suitable(block, positions)
        if rooms[0] == UNPLACED:
            return [(UNPLACED, 0)]
        is_there = are_within(clock_columns(block.clock[time, positions]), standing.columns(), 0)
        is_there = np.any(is_there, axis=0) & (standing.rooms >= 0)
        is_there[block.events] = False
        counts = np.bincount(standing.rooms[is_there], minlength=problem.n_rooms)
        is_open = np.ones(len(rooms), bool)
        for at in positions:
            slot, length = block.slots[time, at], problem.lengths[block.events[at]]
            is_open &= problem.room_available[rooms, slot : slot + length].all(axis=1)
        rooms = rooms[is_open] if is_open.any() else rooms[:1]  # which then names the cause
        return list(zip(rooms.tolist(), counts[rooms].tolist(), strict=True))

    def _suitable(self, block: Block, positions: list[int]) -> IntArray:
        """By their cost; then the present room, and then the smallest."""
        problem, events = self._problem, [block.events[at] for at in positions]
        if (key := tuple(events)) in self._ranked:
            return self._ranked[key]
        suits = problem.suitable_rooms[events].all(axis=0)
        if problem.is_hard("overfull"):
            suits &= problem.seats >= max(self._around.needs[event] for event in events)
        present, rooms = self._before.rooms[events[0]], np.flatnonzero(suits).tolist()
        if problem.online[events[0]]:
            rooms = [UNPLACED]

        def rank(room: int) -> tuple[tuple[int, int], bool, int]:
            cost = 0, 0
            if self._has_room_costs:
                move = placing(block._replace(roommates=[positions]), 0, (room,))
                cost = self._costing.of_courses(frozenset(events), self._before.after(move))
            return cost, room != present, problem.seats[room]

        # Where none suits, the largest says why not.
        self._ranked[key] = np.array(sorted(rooms, key=rank) or [int(problem.seats.argmax())])
        return self._ranked[key]

    def _kinds(
        self, block: Block, positions: list[int], time: int, standing: Standing, rooms: list[int]
    ) -> list[Hashable]:
        """Equal for rooms that are alike to its people and its relations."""
        problem, own = self._problem, np.array(rooms)
        neighbours, related = self._near(tuple(block.events[at] for at in positions))
        facts = [np.where(np.isin(own, standing.rooms[related]), own, UNPLACED)[:, None]]
        if self._has_buildings:
            facts.append(problem.buildings[own, None])
        for at in positions if self._has_travel else ():
            ours = clock_columns(block.clock[time, at], own[:, None])
            facts.append(too_close(problem, ours, standing.columns(neighbours)))
        return [row.tobytes() for row in np.hstack(facts)]

    def _nearby(self, events: tuple[int, ...]) -> tuple[IntArray, IntArray]:
        """The other events that share people or a relation with these, and those of the latter."""
        related = {other for event in events for other in self._around.related(event)}
        near = related.union(*(self._around.neighbours(e).events.tolist() for e in events))
        neighbours, others = (np.array(sorted(s - {*events}), np.int64) for s in (near, related))
        return neighbours, others
