"""The built-in crossovers. Each would work as it stands in a user's file.

The first line of each docstring is what `operators list` shows.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

import evott
from evott.model.arrays import FloatArray, IntArray
from evott.model.problem import Problem

Rng = np.random.Generator


def voting(parents: IntArray, problem: Problem, rng: Rng) -> tuple[IntArray, FloatArray]:
    """The other parents' slots, each weighed by its votes and by how little it costs them."""
    mother, others = parents[0], parents[1:]
    votes, is_new = (others[:, None] == others).sum(axis=1), others != mother
    hard, soft = np.array([evott.event_costs(other, problem) for other in others]).swapaxes(0, 1)
    paid = 3 * hard + soft / problem.cost_unit
    choice = (votes * is_new * (paid.max() + 1) - paid).argmax(axis=0)
    # For a slot with up to one, two or three thirds of the votes: the mother's own, and another.
    worth = np.array([[0.05, 0.5, 1.0], [1.0, 3.3, 2.5]])
    burden = 1 + 10 * paid / max(problem.sizes.mean(), 5)
    weights = np.zeros(parents.shape)
    weights[1:] = worth[1 * is_new, (3 * votes - 1) // len(others)] / (votes * burden * burden)
    total = weights.sum(axis=0)
    # An event's weights come to the eighth root of that. Unlike powers, roots round alike anywhere.
    weights *= np.sqrt(np.sqrt(np.sqrt(total))) / total
    return others[choice, np.arange(problem.n_events)], weights


def father(mother: IntArray, father: IntArray, problem: Problem, rng: Rng) -> IntArray:
    """The father as he is."""
    return father


def scanning(parents: IntArray, problem: Problem, rng: Rng) -> IntArray:
    """Each event's slot from one of the parents, drawn at random."""
    return parents[rng.integers(len(parents), size=problem.n_events), np.arange(problem.n_events)]


def uniform(mother: IntArray, father: IntArray, problem: Problem, rng: Rng) -> IntArray:
    """Each event's slot from the mother or the aligned father, by the toss of a coin."""
    return np.where(rng.random(len(mother)) < 0.5, mother, evott.align(father, mother, problem))


def days(mother: IntArray, father: IntArray, problem: Problem, rng: Rng) -> IntArray:
    """The mother, with one whole day from the aligned father."""
    father = evott.align(father, mother, problem)
    in_day = np.append(problem.week.day_of == rng.integers(problem.week.n_days), False)
    return np.where(in_day[father], father, np.where(in_day[mother], -1, mother))


def relink(mother: IntArray, father: IntArray, problem: Problem, rng: Rng) -> IntArray:
    """The mother, with each chain of moves towards the father that lowers her cost."""
    if np.mean(mother != father) > 0.5:  # close relatives are aligned already
        father = evott.align(father, mother, problem)
    return evott.relink(mother, father, problem, rng)


def mother(mother: IntArray, father: IntArray, problem: Problem, rng: Rng) -> IntArray:
    """A control that passes on nothing new: the mother as she is."""
    return mother


def random(mother: IntArray, father: IntArray, problem: Problem, rng: Rng) -> IntArray:
    """A control that passes on nothing at all: a random slot for each event."""
    return rng.integers(problem.n_slots, size=problem.n_events)


def none(mother: IntArray, father: IntArray, problem: Problem, rng: Rng) -> IntArray:
    """No crossover and no pull: each member is a chain of its own."""
    return mother


CROSSOVERS: dict[str, Callable[..., Any]] = {
    crossover.__name__: crossover
    for crossover in (voting, father, scanning, uniform, days, relink, mother, random, none)
}
CONTROLS = ("none", "mother", "random")
