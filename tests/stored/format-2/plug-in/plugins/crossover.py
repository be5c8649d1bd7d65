import numpy as np


def crossover(parents, problem, rng):
    weights = (parents != parents[0]) / (len(parents) - 1)
    return np.where(rng.random(problem.n_events) < 0.5, parents[0], parents[1]), weights
