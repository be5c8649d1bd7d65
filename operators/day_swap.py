"""Pass on a whole day. Soft cost is counted day by day, so a good day stays good."""

import numpy as np

import evott


def crossover(
    mother: np.ndarray, father: np.ndarray, problem: evott.Problem, rng: np.random.Generator
) -> np.ndarray:
    father = evott.align(father, mother, problem)
    week = problem.week
    day = rng.integers(week.n_days)
    first, end = week.day_starts[day], week.day_starts[day + 1]
    child = np.where((first <= mother) & (mother < end), -1, mother)
    return np.where((first <= father) & (father < end), father, child)
