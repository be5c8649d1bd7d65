"""Trying a block at each of its times, and seeking the further move that clears a blocked one."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from evott.changes.suggesting.blocks import Block, Blocks
from evott.changes.suggesting.effects import Costing, Effects
from evott.changes.suggesting.obstacles import Obstacle, Obstacles
from evott.changes.suggesting.rooms import RoomChoice, clock_columns
from evott.changes.suggesting.standing import Move, Standing
from evott.changes.suggesting.surroundings import Surroundings
from evott.model.problem import Problem
from evott.model.rules.relations import are_within
from evott.model.timetable import Timetable
from evott.model.twins import twins_of

CLEARINGS_COMPARED = 3  # of those that work; counting the costs of them all would take too long


class Trial(NamedTuple):
    move: Move
    effects: Effects
    obstacles: list[Obstacle]
    cleared: "Trial | None" = None  # this move and a further one together

    @property
    def rank(self) -> tuple[int, ...]:
        """Free places, then those that a further move clears, then the rest; each by cost."""
        effects = (self.cleared or self).effects
        tier = 1 if self.cleared else 2 * bool(self.obstacles)
        hit = sum(change > 0 for change in effects.people.values())
        return tier, len(self.obstacles) * (tier == 2), effects.same_day, effects.soft, hit


class Trials:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self._problem, self.before = problem, Standing.of(problem, timetable)
        self._around = around = Surroundings(problem, timetable.sections)
        self.blocks, self._costing = Blocks(problem, timetable), Costing(around, self.before)
        self._obstacles = Obstacles(around, self.blocks.day_sets)
        self.rooms = RoomChoice(around, self._costing, self.before)

    def at(self, block: Block, time: int) -> Trial | None:
        """In its best room. None where it lies at that time, and has no other room."""
        free = [self._blocked(move) for move in self.rooms.moves(block, time, self.before, False)]
        trials = [self._trial(move, []) for move, obstacles in free if not obstacles]
        if (best := min(trials, key=lambda t: t.rank, default=None)) and not best.obstacles:
            return best
        blocked = [(trial.move, trial.obstacles) for trial in trials]
        blocked += sorted((pair for pair in free if pair[1]), key=lambda pair: len(pair[1]))
        taken = map(self._blocked, self.rooms.moves(block, time, self.before, True))
        first = None
        for move, obstacles in chain(blocked, taken):
            first = first or (move, obstacles)
            if not obstacles and not (trial := self._trial(move, [])).obstacles:
                return trial
            if cleared := self._cleared(move, obstacles or trial.obstacles):
                return self._trial(move, obstacles)._replace(cleared=cleared)
        return first and self._trial(*first)

    def _blocked(self, move: Move) -> tuple[Move, list[Obstacle]]:
        return move, list(self._obstacles.of(move, self.before.after(move)))

    def _trial(self, move: Move, obstacles: list[Obstacle]) -> Trial:
        effects = self._costing.effects(move, self.before.after(move))
        return Trial(move, effects, list(dict.fromkeys([*obstacles, *effects.obstacles])))

    def _cleared(self, move: Move, obstacles: list[Obstacle]) -> Trial | None:
        def rank(trial: Trial) -> tuple[int, tuple[int, ...]]:
            """Another room troubles fewer people than another time."""
            slots = self.before.slots
            return sum(spot.slot != slots[e] for e, spot in trial.move.items()), trial.rank

        found = (t for event in self._in_the_way(move, obstacles) for t in self._with(move, event))
        return min(islice(found, CLEARINGS_COMPARED), key=rank, default=None)

    def _in_the_way(self, move: Move, obstacles: list[Obstacle]) -> Iterator[int]:
        """An event of each other block that has a part in all the obstacles.

        Twins are passed over, since nobody could tell that they had traded places.
        """
        kind = twins_of(self._problem).kind
        seen = set(np.flatnonzero(np.isin(kind, kind[list(move)])).tolist())
        for event in obstacles[0].events:
            if event not in seen and event in self.before.placed:
                seen.update(members := set(self.blocks.members(event)))
                if all(members.intersection(obstacle.events) for obstacle in obstacles):
                    yield event

    def _with(self, move: Move, event: int) -> Iterator[Trial]:
        """That move, with each of that event's block after which no rule is broken."""
        block, between = self.blocks.of(event), self.before.after(move)
        for time in self._promising(block, between):
            for further in self.rooms.moves(block, time, between, False):
                is_blocked = any(self._obstacles.of(further | move, between.after(further)))
                if not is_blocked and not (trial := self._trial(move | further, [])).obstacles:
                    yield trial

    def _promising(self, block: Block, standing: Standing) -> list[int]:
        """The open times without a hard clash: its own, then by students who clash."""
        students, is_shut = np.zeros(len(block.slots), np.int64), np.zeros(len(block.slots), bool)
        for at, event in enumerate(block.events):
            near = self._around.neighbours(event)
            ours, theirs = clock_columns(block.clock[:, at]), standing.columns(near.events)
            overlaps = ~np.isin(near.events, block.events) & are_within(ours, theirs, 0)
            students += overlaps @ near.students
            is_shut |= overlaps @ near.must_not_clash > 0
            is_shut |= ~self._problem.open_slots[event, block.slots[:, at]]
        distance = abs(block.slots - standing.slots[block.events]).sum(axis=1)
        order = np.lexsort((distance, students, distance > 0))
        return [time for time in order.tolist() if not is_shut[time]]
