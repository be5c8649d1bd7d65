"""The greedy partition crossover of Galinier and Hao, with slots for colours. Compiled.

The parents take turns to hand on their largest group: the events of one slot that the child lacks.
Colours have no order but slots do, so a group keeps its slot, or takes the free one that is most
like it. An event that is left over takes a parent's slot where it has no conflict, or stays a gap.
"""

from typing import Any

import numpy as np
from numba import njit


@njit
def crossover(
    mother: np.ndarray, father: np.ndarray, problem: Any, rng: np.random.Generator
) -> np.ndarray:
    child = np.full(problem.n_events, -1)
    is_left = np.ones(problem.n_events, np.bool_)
    is_free = np.ones(problem.n_slots, np.bool_)
    first = rng.integers(0, 2)
    for turn in range(first, first + problem.n_slots):
        giver, other = (mother, father) if turn % 2 else (father, mother)
        sizes = counts(giver, is_left, problem.n_slots)
        slot = sizes.argmax()
        if not sizes[slot]:
            break
        group = is_left & (giver == slot)
        is_left &= ~group
        if not is_free[slot]:
            slot = ((counts(other, group, problem.n_slots) + 1) * is_free).argmax()
        is_free[slot] = False
        for event in range(problem.n_events):
            if group[event] and problem.open_slots[event, slot]:
                child[event] = slot
    for event in range(problem.n_events):
        for slot in (father[event], mother[event]):
            if child[event] < 0 and not (problem.conflict_graph[event] & (child == slot)).any():
                child[event] = slot
    return child


@njit
def counts(slots: np.ndarray, chosen: np.ndarray, n_slots: int) -> np.ndarray:
    """How many of the chosen events are in each slot."""
    found = np.zeros(n_slots, np.int64)
    for event in range(len(slots)):
        if chosen[event] and slots[event] >= 0:
            found[slots[event]] += 1
    return found
