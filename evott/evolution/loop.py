"""The steady-state loop. One generation is one birth."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from deap import base

from evott.evolution.individual import Individual


class Birth(NamedTuple):
    """The child at each stage, and those around it."""

    generation: int
    mother: Individual | None
    father: Individual | None
    crossed: Individual
    repaired: Individual
    child: Individual
    left_out: Individual | None  # the member that it replaced, or the child itself


def evolve(
    toolbox: base.Toolbox,
    population: list[Individual],
    budget: Callable[[int], float | None],
    generation: int = 1,
) -> Iterator[Birth]:
    """Breed until the budget, asked how far the run has come, says None."""
    while (progress := budget(generation)) is not None:
        toolbox.prepare(population, generation, progress)
        mother, father = toolbox.select(population)
        crossed = toolbox.mate(mother, father)
        repaired = toolbox.repair(toolbox.mutate(crossed))
        child = toolbox.improve(repaired)
        child.fitness.values = toolbox.evaluate(child)
        left_out = toolbox.replace(population, child)
        yield Birth(generation, mother, father, crossed, repaired, child, left_out)
        generation += 1
