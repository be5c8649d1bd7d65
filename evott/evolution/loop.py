"""The steady-state memetic algorithm. One generation is one birth."""

from collections.abc import Sequence
from typing import NamedTuple

from deap import base

from evott.evolution.individual import Individual


class Birth(NamedTuple):
    """The child at each stage, and those around it."""

    parents: Sequence[Individual]  # the mother first; a founder has none
    crossed: Individual
    repaired: Individual
    child: Individual
    left_out: Individual | None  # the member that it replaced, or the child itself


def breed(toolbox: base.Toolbox, population: list[Individual]) -> Birth:
    parents = toolbox.select(population)
    crossed, guide = toolbox.mate(parents)
    start = toolbox.inherit(parents[0], crossed)
    repaired = toolbox.repair(toolbox.mutate(start))
    child = toolbox.improve(repaired, guide)
    child.fitness.values = toolbox.evaluate(child)
    left_out = toolbox.replace(population, child)
    return Birth(parents, crossed, repaired, child, left_out)


def found(toolbox: base.Toolbox, population: list[Individual], founder: Individual) -> Birth:
    """A birth while the population is not yet full."""
    repaired = toolbox.repair(founder)
    child = toolbox.improve(repaired, None)
    child.fitness.values = toolbox.evaluate(child)
    return Birth((), founder, repaired, child, toolbox.replace(population, child))
