"""The operators of a run: built-in ones by name, and plug-ins behind the same signatures."""

import inspect
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from evott.evolution.operators.adapting import adapt, fit_of, takes_several_parents
from evott.evolution.operators.crossover import CROSSOVERS
from evott.evolution.operators.feedback import Feedback
from evott.evolution.operators.mutation import MUTATIONS, Mutation
from evott.evolution.operators.replacement import REPLACEMENTS, Replacement
from evott.evolution.operators.selection import SELECTIONS, Selection
from evott.evolution.params import ROLES, Params
from evott.model.arrays import IntArray, frozen
from evott.model.errors import InputError, InputNote
from evott.model.labels import listing
from evott.model.problem import Problem
from evott.plugins.loading import Modules, Plugin, load_plugin
from evott.plugins.watchdog import Watchdog
from evott.search.protocol import Guide

Crossover = Callable[[Sequence[IntArray], Problem, np.random.Generator], Guide]

DEFAULT_PARENTS = 4
LOCAL_SEARCHES = {
    "annealing": "A stretch of annealing at the heat that the whole population shares.",
    "descent": "Moves and swaps that break no rule and raise no cost.",
    "none": "No local search, which shows what a crossover does by itself.",
}
BUILT_IN: dict[str, Mapping[str, Any]] = {
    "crossover": CROSSOVERS,
    "mutation": MUTATIONS,
    "selection": SELECTIONS,
    "replacement": REPLACEMENTS,
    "local_search": {name: name for name in LOCAL_SEARCHES},
}


@dataclass(frozen=True)
class Operators:
    crossover: Crossover
    mutation: Mutation
    selection: Selection
    replacement: Replacement
    local_search: str | Mutation
    names: dict[str, str]
    n_parents: int
    takes_several: bool
    has_plugins: bool
    feedback: Feedback

    @property
    def anneals(self) -> bool:
        return self.local_search == "annealing"


def load_plugins(params: Params, watchdog: Watchdog) -> dict[str, Plugin]:
    """Load whichever operators are not built in. This runs their files, each one once."""
    modules: Modules = {}
    return {
        role: load_plugin(spec, role, list(BUILT_IN[role]), watchdog, modules)
        for role, spec in _plugin_specs(params).items()
    }


def uses_plugins(params: Params) -> bool:
    return bool(_plugin_specs(params))


def _plugin_specs(params: Params) -> dict[str, Any]:
    specs = {role: getattr(params, role) for role in ROLES}
    return {
        role: spec
        for role, spec in specs.items()
        if not (isinstance(spec, str) and spec in BUILT_IN[role])
    }


def untaken_arguments(params: Params, plugins: dict[str, Plugin]) -> dict[str, str]:
    """Parameters such as `crossover.indpb` that their operator does not take, each with why."""
    found = {}
    for role in ROLES:
        if not (arguments := params.arguments(role)):
            continue
        if role in plugins:
            name, taken = plugins[role].name, fit_of(plugins[role], arguments).keywords
        else:
            name = getattr(params, role)
            taken = _keywords_of(BUILT_IN[role][name])
        for argument in arguments:
            if taken is not None and argument not in taken:
                has = f"it has {listing(taken)}" if taken else "it has none to set"
                operator = f"the {role.replace('_', ' ')} {name}"
                found[f"{role}.{argument}"] = f"{operator} has no argument {argument!r}; {has}"
    return found


def _keywords_of(built_in: Any) -> list[str]:
    parameters = inspect.signature(built_in).parameters.values() if callable(built_in) else ()
    return [one.name for one in parameters if one.default is not one.empty]


def make_operators(params: Params, plugins: dict[str, Plugin], watchdog: Watchdog) -> Operators:
    for name, why in untaken_arguments(params, plugins).items():
        raise InputError(f"{name}: {why}")
    functions, names, feedback = {}, {}, Feedback()
    for role in ROLES:
        arguments = params.arguments(role)
        if role in plugins:
            names[role] = plugins[role].name
            functions[role] = adapt(plugins[role], arguments, watchdog, feedback)
        else:
            names[role] = getattr(params, role)
            built_in = BUILT_IN[role][names[role]]
            functions[role] = partial(built_in, **arguments) if arguments else built_in
    given = plugins["crossover"].function if "crossover" in plugins else functions["crossover"]
    several = takes_several_parents(given)
    if "crossover" not in plugins:
        functions["crossover"] = partial(_cross, given, several)
    if not several and params.parents not in (None, 2):
        note = (
            f"parents = {params.parents} is not used: the crossover {names['crossover']} takes two."
        )
        warnings.warn(note, InputNote, stacklevel=2)
    n_parents = (params.parents or DEFAULT_PARENTS) if several else 2
    return Operators(
        **functions,
        names=names,
        n_parents=n_parents,
        takes_several=several,
        has_plugins=bool(plugins),
        feedback=feedback,
    )


def _cross(
    function: Callable[..., Any],
    several: bool,
    parents: Sequence[IntArray],
    problem: Problem,
    rng: np.random.Generator,
) -> Guide:
    rows = frozen(parents)
    child = function(*([rows] if several else parents), problem, rng)
    return Guide(child[0], rows, child[1]) if isinstance(child, tuple) else Guide(child)
