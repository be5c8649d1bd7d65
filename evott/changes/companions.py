"""Fitting the places of several courses at once, where their meetings must start together.

`together` ties meeting to meeting, so a pin or a length in one course decides for the others too.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evott.model.problem import Problem

MOST_NODES = 2000  # of the branching; a limit of time would not give the same on every machine


class Options(NamedTuple):
    """Of one course."""

    events: Sequence[int]
    slots: list[int]  # of its places
    misfits: np.ndarray  # places x events


def kept_together(
    problem: Problem, courses: list[Options], fits: list[dict[int, int]], weight: int
) -> list[dict[int, int]]:
    """`fits` has each course's event for each place. Those that part two companions are redone."""
    course_of = {event: n for n, own in enumerate(courses) if own.slots for event in own.events}
    slot_of = {
        e: own.slots[p] for own, fit in zip(courses, fits, strict=True) for p, e in fit.items()
    }
    pairs = [(a, b) for a, b in problem.together.tolist() if a in course_of and b in course_of]
    parted = [a for a, b in pairs if _are_apart(slot_of.get(a, -1), slot_of.get(b, -1))]
    if not parted:
        return fits
    from scipy.cluster.hierarchy import DisjointSet

    tied, fits = DisjointSet(range(len(courses))), list(fits)
    for one, other in pairs:
        tied.merge(course_of[one], course_of[other])
    for root in sorted({tied[course_of[event]] for event in parted}):
        numbers = sorted(tied.subset(root))
        own_pairs = [pair for pair in pairs if tied[course_of[pair[0]]] == root]
        for number, fit in zip(
            numbers, _fitted_jointly([courses[n] for n in numbers], own_pairs, weight), strict=False
        ):
            fits[number] = fit
    return fits


def _are_apart(one: int, other: int) -> bool:
    return one != other and min(one, other) >= 0


def _fitted_jointly(
    courses: list[Options], pairs: list[tuple[int, int]], weight: int
) -> list[dict[int, int]]:
    """The least misfit, where a pair that is parted counts `weight`. Empty if none is found.

    There is a 0 or 1 for each place and event of a course, and then one for each pair.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import lil_array

    cells = [
        (number, place, index)
        for number, own in enumerate(courses)
        for place, index in np.ndindex(own.misfits.shape)
    ]
    of_place, of_event = defaultdict(list), defaultdict(list)
    slots = [courses[number].slots[place] for number, place, _ in cells]
    for cell, (number, place, index) in enumerate(cells):
        of_place[number, place].append(cell)
        of_event[courses[number].events[index]].append(cell)
    # Each row has cells that add up to at most 1, a pair that may excuse one more, and their least.
    rows: list[tuple[list[int], int | None, int]] = []
    for number, own in enumerate(courses):
        spare = len(own.slots) - len(own.events)
        rows += [(of_place[number, p], None, int(spare <= 0)) for p in range(len(own.slots))]
        rows += [(of_event[event], None, int(spare >= 0)) for event in own.events]
    for pair, (one, other) in enumerate(pairs, len(cells)):
        for cell in of_event[one]:
            apart = [theirs for theirs in of_event[other] if _are_apart(slots[cell], slots[theirs])]
            rows.append(([cell, *apart], pair, -1))
    matrix = lil_array((len(rows), len(cells) + len(pairs)))
    for row, (members, excuse, _) in enumerate(rows):
        matrix[row, members] = 1
        if excuse is not None:
            matrix[row, excuse] = -1
    costs = np.concatenate([*(own.misfits.ravel() for own in courses), [weight] * len(pairs)])
    found = milp(
        costs,
        constraints=LinearConstraint(matrix.tocsr(), [least for *_, least in rows], 1),
        integrality=1,
        bounds=Bounds(0, 1),
        options={"node_limit": MOST_NODES, "mip_rel_gap": 0},
    )
    if found.x is None:
        return []
    fits: list[dict[int, int]] = [{} for _ in courses]
    for cell in np.flatnonzero(found.x[: len(cells)] > 0.5).tolist():
        number, place, index = cells[cell]
        fits[number][place] = courses[number].events[index]
    return fits
