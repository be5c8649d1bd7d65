"""Pass on slots' contents, after the greedy partition crossover of graph colouring. Compiled.

The parents take turns to give the slot that holds most students of events not yet placed.
"""

from typing import Any

import numpy as np
from numba import njit


@njit
def crossover(
    mother: np.ndarray, father: np.ndarray, problem: Any, rng: np.random.Generator
) -> np.ndarray:
    child = np.full(problem.n_events, -1)
    given = np.zeros(problem.n_slots, np.bool_)
    first = rng.integers(0, 2)
    for turn in range(problem.n_slots):
        parent = mother if (turn + first) % 2 else father
        weight = np.zeros(problem.n_slots, np.int64)
        for event in range(problem.n_events):
            if child[event] < 0 and parent[event] >= 0:
                weight[parent[event]] += problem.sizes[event] + 1
        fullest = -1
        for slot in range(problem.n_slots):
            if not given[slot] and (fullest < 0 or weight[slot] > weight[fullest]):
                fullest = slot
        given[fullest] = True
        for event in range(problem.n_events):
            if child[event] < 0 and parent[event] == fullest:
                child[event] = fullest
    return child
