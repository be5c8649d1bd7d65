"""An individual: a slot for each event. Rooms are not genes; they follow by matching."""

from dataclasses import dataclass, field

import numpy as np
from deap import base

from evott.evolution.cost import Cost
from evott.model.arrays import IntArray


class Fitness(base.Fitness):
    """Distance, unplaced events, meetings on one day and cost, minimised in that order."""

    weights = (-1.0, -1.0, -1.0, -1.0)


@dataclass(eq=False)
class Individual:
    """`id` is the generation of its birth. `slots` is read-only, with -1 for a gap."""

    id: int
    slots: IntArray
    cost: Cost
    operator: str  # the crossover that made it, or "clone", "construct" or "revive"
    mother: int | None = None
    father: int | None = None
    mean_cost: float | None = None  # priced, and averaged over the annealing that it had
    last_bred: int = 0  # the generation of its last child, or else of its birth
    fitness: Fitness = field(default_factory=Fitness)


def difference(one: IntArray, other: IntArray) -> int:
    """The number of events that two slot vectors place differently."""
    return int(np.count_nonzero(one != other))


def diversity(population: list[Individual]) -> float:
    """The share of events that two members place differently, averaged over all pairs."""
    size = len(population)
    if size < 2:
        return 0.0
    slots = np.array([member.slots for member in population]) + 1
    events = slots.shape[1]
    counts = np.bincount((slots * events + np.arange(events)).ravel())
    agreeing = int(counts @ counts) - size * events
    return 1 - agreeing / (size * (size - 1) * events)
