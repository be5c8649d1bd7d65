"""The events that only move together, and the slots that they can take."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from evott.model.arrays import BoolArray, IntArray
from evott.model.problem import Problem
from evott.search.common.day_sets import day_set_options
from evott.search.common.facts import usable_starts
from evott.search.common.lists import Lists, numbered


class Block(NamedTuple):
    events: list[int]
    options: IntArray  # a row of slots for each
    shape: tuple[int, ...]


class Blocks:
    """A block is one event, a course with sets of days, or several of those that start together.

    One without options is hopeless, and stays unplaced.
    """

    def __init__(self, problem: Problem) -> None:
        self.is_open = usable_starts(problem, problem.suitable_rooms)
        self._all = _joined(_courses_and_singles(problem, self.is_open), problem.together)
        sizes = np.array([len(block.events) for block in self._all])
        events = np.concatenate([block.events for block in self._all])
        self.events = Lists(np.concatenate([[0], np.cumsum(sizes)]), events)
        self.of_event = np.repeat(np.arange(len(sizes)), sizes)[np.argsort(events)]
        self.is_single = sizes[self.of_event] == 1
        self.shape = numbered(block.shape for block in self._all)
        self.n_options = np.array([len(block.options) for block in self._all])
        self.first_option = np.cumsum(self.n_options * sizes) - self.n_options * sizes
        self.options = np.concatenate([block.options.ravel() for block in self._all])
        self.is_hopeless = self.n_options[self.of_event] == 0
        self.is_open[self.is_hopeless | self.is_single] = False
        for block in (block for block in self._all if len(block.events) == 1):
            self.is_open[block.events[0], block.options] = True
        self._joint = _JointOptions([b for b in self._all if len(b.events) > 1 and len(b.options)])

    def nearest(self, slots: IntArray) -> IntArray:
        """Each block at the option that has most of these slots, or unplaced if none has any."""
        is_kept = self.is_single & (slots >= 0) & self.is_open[np.arange(len(slots)), slots]
        nearest = np.where(is_kept, slots, -1)
        events, their_slots = self._joint.nearest(slots)
        nearest[events] = their_slots
        return nearest


class _JointOptions:
    """The options of all blocks of several events, in flat arrays."""

    def __init__(self, blocks: list[Block]) -> None:
        none = [np.zeros(0, np.int64)]
        self._slots = np.concatenate(none + [block.options.ravel() for block in blocks])
        self._events = np.concatenate(none + [np.tile(b.events, len(b.options)) for b in blocks])
        counts = np.array([len(block.options) for block in blocks], np.int64)
        self._sizes = np.repeat(np.array([len(b.events) for b in blocks], np.int64), counts)
        self._first_entry = np.cumsum(self._sizes) - self._sizes
        self._first_option = np.cumsum(counts) - counts

    def nearest(self, slots: IntArray) -> tuple[IntArray, IntArray]:
        if not (options := len(self._sizes)):
            return self._events, self._slots
        shared = np.add.reduceat(
            slots[self._events] == self._slots, self._first_entry, dtype=np.int64
        )
        ranked = np.maximum.reduceat(shared * options + np.arange(options), self._first_option)
        is_chosen = np.zeros(options, bool)
        is_chosen[ranked[ranked >= options] % options] = True
        entries = np.repeat(is_chosen, self._sizes)
        return self._events[entries], self._slots[entries]


def _courses_and_singles(problem: Problem, is_open: BoolArray) -> list[Block]:
    day_sets = defaultdict(list)
    for course, days in problem.day_sets.tolist():
        day_sets[course].append(days)
    blocks = []
    for course, events in problem.meetings.items():
        if course not in day_sets:
            blocks += [Block([e], np.flatnonzero(is_open[e])[:, None], ()) for e in events]
            continue
        options, is_in_order = day_set_options(problem.week, day_sets[course], is_open[events])
        has_room = problem.online[events[0]] or problem.suitable_rooms[events].all(axis=0).any()
        shape = tuple(day_sets[course]) if is_in_order else (-2, course)
        blocks.append(Block(events, options if has_room else options[:0], shape))
    return blocks


def _joined(blocks: list[Block], together: IntArray) -> list[Block]:
    """Of two that can never start together, the second is given up."""
    owner = {event: number for number, block in enumerate(blocks) for event in block.events}
    held = dict(enumerate(blocks))
    for one, other in together.tolist():
        ours, theirs = held[owner[one]], held[owner[other]]
        if one == other or not (len(ours.options) and len(theirs.options)):
            continue
        here = ours.options[:, ours.events.index(one)]
        there = theirs.options[:, theirs.events.index(other)]
        shape = (-1, owner[one])
        if ours is theirs:
            held[owner[one]] = Block(ours.events, ours.options[here == there], shape)
            continue
        rows, their_rows = np.nonzero(here[:, None] == there)
        if not len(rows):
            held[owner[other]] = theirs._replace(options=theirs.options[:0])
            continue
        del held[owner[other]]
        options = np.hstack([ours.options[rows], theirs.options[their_rows]])
        held[owner[one]] = Block(ours.events + theirs.events, options, shape)
        owner.update(dict.fromkeys(theirs.events, owner[one]))
    return list(held.values())
