"""The toolbox that `make_toolbox` hands out."""

from typing import Any

from deap import base

from evott.evolution.params import TOOLBOX_PARAMETERS, Params
from evott.evolution.toolbox.guided_steps import GuidedSteps
from evott.evolution.toolbox.individuals import Traces
from evott.evolution.toolbox.strict_steps import StrictSteps
from evott.model.errors import InputError
from evott.model.labels import listing
from evott.model.problem import Problem


class Toolbox(base.Toolbox):
    """It keeps `guided_steps` for a run, whatever its user registers."""

    def __init__(self, problem: Problem, params: Params) -> None:
        super().__init__()
        traces = Traces(problem)
        strict, self.guided_steps = StrictSteps(traces), GuidedSteps(traces, params)
        for name in (
            "construct",
            "repair",
            "improve",
            "evaluate",
            "evaluate_priced",
            "match_rooms",
        ):
            self.register(name, getattr(strict, name))
        for name in ("recombine", "anneal", "replace", "best"):
            self.register(name, getattr(self.guided_steps, name))


def make_toolbox(problem: Problem, **parameters: Any) -> Toolbox:
    """A DEAP toolbox with the steps of the built-in loop; see docs/own-loop.md.

    Individuals are lists or arrays of slots. Like DEAP's mutations, `repair`, `improve` and
    `anneal` work in place, return a tuple of one, and draw from the global `random`. `crossover`,
    `heat`, `pull`, `effort` and `tuning` are as for `solve`, and steer `recombine` and `anneal`.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"make_toolbox takes a Problem, not {problem!r}; see evott.read")
    for name in sorted(parameters.keys() - set(TOOLBOX_PARAMETERS)):
        known = listing(TOOLBOX_PARAMETERS)
        raise InputError(f"a toolbox has no parameter {name!r}; it has {known}")
    return Toolbox(problem, Params().updated(**parameters))
