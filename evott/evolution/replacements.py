"""The built-in ways to make room for a child. Each returns the member to go, or None."""

from collections.abc import Callable

from deap import tools

from evott.evolution.individual import Individual, difference

# The third argument is the difference in cost that the present heat alone would explain.
Replacement = Callable[[list[Individual], Individual, float], Individual | None]
CULL, KEEP = 1.0, 2.0


def crowding(population: list[Individual], child: Individual, noise: float) -> Individual | None:
    """The member most like the child goes, unless another lags clearly behind them both."""
    nearest = min(population, key=lambda member: difference(member.slots, child.slots))
    nearest = next((member for member in population if member.id == child.mother), nearest)
    (last,) = tools.selWorst(population, 1)
    is_new = difference(nearest.slots, child.slots) > 0
    if is_new and _lags(last, child, CULL * noise) and _lags(last, nearest, CULL * noise):
        return last
    # Annealing needs to go uphill too, so a mother's own continuation is always taken.
    if (noise and child.operator == "clone") or not _lags(child, nearest, KEEP * noise):
        return nearest
    return None


def worst(population: list[Individual], child: Individual, noise: float) -> Individual | None:
    """The least fit member goes, unless the child is clearly worse still."""
    (last,) = tools.selWorst(population, 1)
    return None if _lags(child, last, KEEP * noise) else last


def oldest(population: list[Individual], child: Individual, noise: float) -> Individual | None:
    """The oldest member goes, whatever its fitness."""
    return min(population, key=lambda member: member.id)


def _lags(one: Individual, other: Individual, margin: float) -> bool:
    *hard, cost = other.fitness.values
    return bool(one.fitness.values > (*hard, cost + margin))


REPLACEMENTS: dict[str, Replacement] = {f.__name__: f for f in (crowding, worst, oldest)}
