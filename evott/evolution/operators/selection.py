"""The built-in ways to choose parents, in DEAP's form: `select(individuals, k)`."""

import random
from collections.abc import Callable
from itertools import cycle, islice

from deap import tools

from evott.evolution.individual import Individual
from evott.evolution.params import MAX_POPULATION
from evott.search.tuned import checked_number

Selection = Callable[[list[Individual], int], list[Individual]]


def turns(individuals: list[Individual], k: int) -> list[Individual]:
    """The mother has waited longest for a child; the other parents are drawn at random."""
    mother = min(individuals, key=lambda member: member.last_bred)
    others = [member for member in individuals if member is not mother] or [mother]
    random.shuffle(others)
    return [mother, *islice(cycle(others), k - 1)]


def tournament(individuals: list[Individual], k: int, tournsize: int = 2) -> list[Individual]:
    """Each parent is the fittest of `tournsize` members drawn at random, by default two."""
    size = checked_number("selection.tournsize", tournsize, int, 1, MAX_POPULATION)
    return list(tools.selTournament(individuals, k, size))


SELECTIONS: dict[str, Selection] = {f.__name__: f for f in (turns, tournament)}
