"""Keep what the parents agree on, and leave some of the rest to the repair."""

import numpy as np

import evott

MOST_GAPS = 12


def crossover(
    mother: np.ndarray, father: np.ndarray, problem: evott.Problem, rng: np.random.Generator
) -> np.ndarray:
    disputed = np.flatnonzero(mother != evott.align(father, mother, problem))
    child = mother.copy()
    child[rng.permutation(disputed)[:MOST_GAPS]] = -1
    return child
