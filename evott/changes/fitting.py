"""Giving the times and rooms of a course to those of its meetings that they fit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evott.changes.companions import Options, kept_together
from evott.model.problem import Problem
from evott.model.week import Week


class Place(NamedTuple):
    """Each is -1, or 0 for the last two, where it is not known."""

    slot: int
    room: int
    length: int = 0
    number: int = 0  # among the course's meetings, from 1


def periods_until(end: str | None, slot: int, week: Week) -> int:
    """How many from that slot on start before that time of day; 0 where that does not tell."""
    if slot < 0 or not end or week.patterns:
        return 0
    periods = week.times[slot : week.day_starts[week.day_of[slot] + 1]]
    return sum(f"{start:%H:%M}" < end for start, _ in periods)


def fitted(
    problem: Problem, courses: Sequence[tuple[Sequence[int], Sequence[Place]]]
) -> list[dict[int, int]]:
    """Takes each course's events and places. For each place its event, as far as the events last.

    A table numbers meetings as the week goes, so the number only decides where they fit alike.
    """
    scale = 1 + sum(len(places) for _, places in courses)
    options = [
        Options(
            events, [place.slot for place in places], misfits_of(problem, events, places, scale)
        )
        for events, places in courses
    ]
    return kept_together(problem, options, list(map(_fitted_alone, options)), scale)


def _fitted_alone(options: Options) -> dict[int, int]:
    best = options.misfits.argmin(axis=1).tolist()
    if len(set(best)) == len(best):
        return {place: options.events[index] for place, index in enumerate(best)}
    from scipy.optimize import linear_sum_assignment

    pairs = zip(*linear_sum_assignment(options.misfits), strict=True)
    return {int(place): options.events[index] for place, index in pairs}


def misfits_of(
    problem: Problem, events: Sequence[int], places: Sequence[Place], scale: int = 2
) -> np.ndarray:
    """Places x events. A broken rule counts `scale` or more, and another number 1."""
    slots, rooms, lengths, numbers = np.array(places, np.int64).reshape(-1, 4).T[:, :, None]
    own = np.array(events)
    of_other_length = (lengths > 0) & (lengths != problem.lengths[own])
    is_closed = (slots < 0) | ~problem.open_slots[own, slots]
    is_unsuitable = np.where(rooms < 0, ~problem.online[own], ~problem.suitable_rooms[own, rooms])
    rules = 4 * of_other_length + 2 * is_closed + is_unsuitable
    return np.asarray(rules * scale + (numbers != np.arange(1, len(own) + 1)))
