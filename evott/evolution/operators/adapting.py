"""Giving a plug-in the signature of a built-in: copies go in, and what comes out is checked."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import cycle, islice
from typing import Any

import numpy as np

from evott.evolution.individual import Individual
from evott.evolution.operators.candidate import candidate_of
from evott.evolution.operators.compiled_forms import ContextNumbers, problem_arrays
from evott.evolution.operators.deap_selections import proportional_by_rank, why_unfit
from evott.evolution.operators.feedback import Feedback
from evott.model.arrays import FloatArray, IntArray, frozen
from evott.model.errors import PluginError
from evott.model.problem import Problem
from evott.plugins.loading import Plugin
from evott.plugins.signatures import CONTEXT, Fit, Misfit, fit, signature_of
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


def takes_several_parents(function: Any) -> bool:
    return [name for name in _names_in(function) if name != CONTEXT][:1] == ["parents"]


def _names_in(function: Any) -> list[str]:
    signature = signature_of(function)
    return [*signature.parameters] if signature else []


def fit_of(plugin: Plugin, arguments: Mapping[str, Any]) -> Fit:
    function, role = plugin.function, plugin.role
    several = role == "crossover" and takes_several_parents(function)
    forms = (SEVERAL_PARENTS,) if several else SIGNATURES[role]
    try:
        # DEAP's form goes first where further arguments all have values, unless they are ours.
        return fit(
            function, forms if "rng" in _names_in(function) else forms[::-1], arguments, role
        )
    except Misfit as error:
        raise _fault(plugin, str(error)) from None


def adapt(
    plugin: Plugin, arguments: Mapping[str, Any], watchdog: Watchdog, feedback: Feedback
) -> Callable[..., Any]:
    adapter = _Adapter(plugin, arguments, watchdog, feedback)
    return getattr(adapter, plugin.role, adapter.mutation)


def _fault(plugin: Plugin, cause: str) -> PluginError:
    (file, line), what = plugin.definition, plugin.role.replace("_", " ")
    return PluginError(f"{file}{f', line {line}' if line else ''}: the {what} {cause}")


class _Adapter:
    def __init__(
        self, plugin: Plugin, arguments: Mapping[str, Any], watchdog: Watchdog, feedback: Feedback
    ) -> None:
        self._plugin, self._watchdog, self._feedback = plugin, watchdog, feedback
        self._what, self._fault = plugin.role.replace("_", " "), partial(_fault, plugin)
        if plugin.role == "selection" and (reason := why_unfit(plugin.function)):
            raise self._fault(reason)
        self._function, self._fit = partial(plugin.function, **arguments), fit_of(plugin, arguments)
        self._compiled = hasattr(plugin.function, "py_func")
        self._several = self._fit.form == SEVERAL_PARENTS
        self._in_place = "rng" not in self._fit.form

    def crossover(self, parents: Sequence[IntArray], problem: Problem, rng: Any) -> Guide:
        rows = frozen(parents)
        child = self._breed([rows] if self._several else parents, problem, rng)
        if not (isinstance(child, tuple) and len(child) == 2 and np.ndim(child[0])):
            return Guide(self._checked(child, problem))
        return Guide(self._checked(child[0], problem), rows, self._weights(child[1], rows.shape))

    def mutation(self, slots: IntArray, problem: Problem, rng: Any) -> IntArray:
        return self._checked(self._breed([slots], problem, rng), problem)

    def selection(self, population: list[Individual], k: int) -> list[Individual]:
        members = self._by_stand_in(population)
        with proportional_by_rank(list(members)):
            chosen = self._call(list(members), k)
        listed = isinstance(chosen, list | tuple | np.ndarray) and 0 < len(chosen) <= k
        if not listed or not all(isinstance(one, Individual) and one in members for one in chosen):
            raise self._fault(f"must return a list of {k} of the individuals that it is given")
        return [members[one] for one in islice(cycle(chosen), k)]

    def replacement(self, population: list[Individual], child: Individual, margin: float) -> Any:
        members, (newcomer,) = self._by_stand_in(population), self._by_stand_in([child])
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

    def _call(self, *args: Any) -> Any:
        function = self._function
        if self._fit.takes_context:
            context: Any = self._feedback.context_for(self._plugin.role, self._fault)
            if self._compiled:
                context = ContextNumbers(context.generation, context.progress, float(context.heat))
            if (at := self._fit.context_at) is None:
                function = partial(function, context=context)
            else:
                args = (*args[:at], context, *args[at:])
        return self._watchdog.call(self._what, *self._plugin.definition, function, *args)

    def _by_stand_in(self, population: list[Individual]) -> dict[Any, Individual]:
        return {candidate_of(member, self._feedback.run.search): member for member in population}
