"""Giving a plug-in the signature of a built-in: copies go in, and what comes out is checked."""

import inspect
from collections import namedtuple
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import cycle, islice
from typing import Any

import numpy as np

from evott.evolution.individual import Individual
from evott.evolution.operators.deap_selections import (
    Candidate,
    proportional_by_rank,
    why_unfit,
)
from evott.model.arrays import FloatArray, IntArray, frozen
from evott.model.errors import PluginError
from evott.model.problem import Problem
from evott.plugins.loading import Plugin
from evott.plugins.watchdog import Watchdog
from evott.search.protocol import Guide
from evott.search.queries import slot_fault

SEVERAL_PARENTS = ("parents", "problem", "rng")
SIGNATURES = {
    "crossover": (("mother", "father", "problem", "rng"), ("ind1", "ind2")),
    "mutation": (("slots", "problem", "rng"), ("individual",)),
    "local_search": (("slots", "problem", "rng"), ("individual",)),
    "selection": (("individuals", "k"),),
    "replacement": (("population", "child"),),
}

WeekArrays = namedtuple("WeekArrays", "n_days n_slots day_starts day_of period_of last_slots")
ProblemArrays = namedtuple(
    "ProblemArrays",
    "n_events n_rooms n_slots n_students sizes seats enrolments precedences suitable_rooms "
    "open_slots week",
)


@lru_cache(maxsize=1)
def problem_arrays(problem: Problem) -> ProblemArrays:
    """The problem under the same names, in a form that numba can take."""
    week = WeekArrays._make(getattr(problem.week, name) for name in WeekArrays._fields)
    return ProblemArrays._make([*(getattr(problem, f) for f in ProblemArrays._fields[:-1]), week])


def takes_several_parents(function: Any) -> bool:
    signature = _signature_of(function)
    return signature is not None and [*signature.parameters][:1] == ["parents"]


def _signature_of(function: Any) -> inspect.Signature | None:
    try:
        return inspect.signature(getattr(function, "py_func", function))
    except (TypeError, ValueError):
        return None


def adapt(plugin: Plugin, watchdog: Watchdog) -> Callable[..., Any]:
    adapter = _Adapter(plugin, watchdog)
    return getattr(adapter, plugin.role, adapter.mutation)


class _Adapter:
    def __init__(self, plugin: Plugin, watchdog: Watchdog) -> None:
        self._plugin, self._watchdog = plugin, watchdog
        self._what = plugin.role.replace("_", " ")
        self._compiled = hasattr(plugin.function, "py_func")
        self._several = plugin.role == "crossover" and takes_several_parents(plugin.function)
        forms = (SEVERAL_PARENTS,) if self._several else SIGNATURES[plugin.role]
        if plugin.role == "selection" and (reason := why_unfit(plugin.function)):
            raise self._fault(reason)
        self._in_place = self._form_among(forms) != forms[0]

    def crossover(self, parents: Sequence[IntArray], problem: Problem, rng: Any) -> Guide:
        rows = frozen(parents)
        child = self._breed([rows] if self._several else parents, problem, rng)
        if not (isinstance(child, tuple) and len(child) == 2 and np.ndim(child[0])):
            return Guide(self._checked(child, problem))
        return Guide(self._checked(child[0], problem), rows, self._weights(child[1], rows.shape))

    def mutation(self, slots: IntArray, problem: Problem, rng: Any) -> IntArray:
        return self._checked(self._breed([slots], problem, rng), problem)

    def selection(self, population: list[Individual], k: int) -> list[Individual]:
        members = _by_stand_in(population)
        with proportional_by_rank(list(members)):
            chosen = self._call(list(members), k)
        listed = isinstance(chosen, list | tuple | np.ndarray) and 0 < len(chosen) <= k
        if not listed or not all(isinstance(one, Individual) and one in members for one in chosen):
            raise self._fault(f"must return a list of {k} of the individuals that it is given")
        return [members[one] for one in islice(cycle(chosen), k)]

    def replacement(self, population: list[Individual], child: Individual, margin: float) -> Any:
        members, (newcomer,) = _by_stand_in(population), _by_stand_in([child])
        loser = self._call(list(members), newcomer)
        if loser is None or loser is newcomer:
            return None
        if not isinstance(loser, Individual) or loser not in members:
            raise self._fault("must return the member that the child replaces, or None")
        return members[loser]

    def _breed(self, parents: Sequence[IntArray], problem: Problem, rng: Any) -> Any:
        if self._in_place:
            # DEAP swaps slices, which are copies in a list but views in an array.
            genes = [parent.copy() if self._compiled else parent.tolist() for parent in parents]
            child = self._call(*genes)
            if child is None:
                child = genes[0]
            elif isinstance(child, tuple | list) and len(child) in (1, 2) and np.ndim(child[0]):
                child = child[0]
        else:
            given = problem_arrays(problem) if self._compiled else problem
            child = self._call(*map(frozen, parents), given, rng)
        return child

    def _checked(self, child: Any, problem: Problem) -> IntArray:
        if fault := slot_fault(child, problem):
            raise self._fault(f"returned a child that is {fault}")
        return frozen(child)

    def _weights(self, given: Any, shape: tuple[int, ...]) -> FloatArray:
        try:
            weights = np.array(given, np.float64)
        except (TypeError, ValueError):
            weights = np.zeros(0)
        if weights.shape != shape:
            raise self._fault(
                f"returned a pair; give one child, or a child and weights of shape {shape}, "
                "with a row for each parent"
            )
        if not (np.isfinite(weights) & (weights >= 0)).all():
            raise self._fault("returned a weight that is negative or not finite")
        return weights

    def _form_among(self, forms: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
        if (signature := _signature_of(self._plugin.function)) is None:
            return forms[0]
        # DEAP's form goes first where further arguments all have defaults, unless they are ours.
        for form in forms if "rng" in signature.parameters else reversed(forms):
            try:
                signature.bind(*form)
            except TypeError:
                continue
            return form
        offered = SIGNATURES[self._plugin.role] + (SEVERAL_PARENTS,) * (self._what == "crossover")
        wanted = " or ".join(f"({', '.join(form)})" for form in offered)
        has_more = len(signature.parameters) > len(forms[-1])
        hint = "; bind further arguments with functools.partial, in a file" * has_more
        raise self._fault(
            f"takes ({', '.join(signature.parameters)}), but must take {wanted}{hint}"
        )

    def _call(self, *args: Any) -> Any:
        return self._watchdog.call(
            self._what, *self._plugin.definition, self._plugin.function, *args
        )

    def _fault(self, cause: str) -> PluginError:
        file, line = self._plugin.definition
        return PluginError(f"{file}{f', line {line}' if line else ''}: the {self._what} {cause}")


def _by_stand_in(population: list[Individual]) -> dict[Any, Individual]:
    return {Candidate(**vars(member.detached())): member for member in population}
