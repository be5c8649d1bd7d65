"""An individual: its genes are a slot for each event. Rooms and sections only travel with it."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
from deap import base

from evott.model.arrays import IntArray, frozen
from evott.model.twins import Twins
from evott.search.solution import Cost, Solution


class Fitness(base.Fitness):
    """Distance, unplaced events, meetings on one day and cost, minimised in that order."""

    weights = (-1.0, -1.0, -1.0, -1.0)


@dataclass(eq=False)
class Individual:
    """`id` is the generation of its birth. `slots` is read-only, with -1 for a gap."""

    id: int
    solution: Solution
    operator: str  # the crossover that made it, or "clone", "construct", "start" or "revive"
    mother: int | None = None
    father: int | None = None
    mean_cost: float | None = None  # priced, and averaged over the annealing that it had
    last_bred: int = 0  # the generation of its last child, or else of its birth
    continues_mother: bool = False  # her fitness is stale, so it is not judged against her
    fitness: Fitness = field(default_factory=Fitness)

    @property
    def slots(self) -> IntArray:
        return self.solution.slots

    @property
    def cost(self) -> Cost:
        return self.solution.cost

    def detached(self) -> "Individual":
        """A copy for a user's code, through which the run cannot be changed."""
        slots, cost, rooms, sections = self.solution
        cost = cost._replace(soft_by_kind=dict(cost.soft_by_kind))
        solution = Solution(frozen(slots), cost, frozen(rooms), frozen(sections))
        return replace(self, solution=solution, fitness=Fitness(self.fitness.values))


def difference(one: IntArray, other: IntArray) -> int:
    """The number of events that two slot vectors place differently."""
    return int(np.count_nonzero(one != other))


def diversity(population: list[Individual], twins: Twins, weights: IntArray | None = None) -> float:
    """The share of meetings that two members place differently, averaged over all pairs."""
    if (size := len(population)) < 2:
        return 0.0
    places, agreeing = _agreeing_pairs(tuple(population), twins)
    if weights is None:
        total, agreed = len(twins.kind), int(agreeing.sum())
    else:
        total, agreed = int(weights.sum()), int(agreeing @ weights[twins.meeting_at(places)])
    return (size * size * total - agreed) / (size * (size - 1) * total)


@lru_cache(maxsize=1)  # the log and the next birth both ask
def _agreeing_pairs(members: tuple[Individual, ...], twins: Twins) -> tuple[IntArray, IntArray]:
    """The places that are in use, and for each the ordered pairs of members that both have it."""
    places = twins.places([member.slots for member in members]).ravel()
    places.sort()
    edges = np.concatenate([[True], places[1:] != places[:-1], [True]]).nonzero()[0]
    return places[edges[:-1]], (edges[1:] - edges[:-1]) ** 2
