"""Fitting DEAP's selections to a fitness that has four parts and is minimised."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from deap import base, tools

from evott.evolution.operators.candidate import Candidate
from evott.plugins.loading import plain

# They take the first part of a fitness for a share of the wheel, the larger the better.
_PROPORTIONAL = (tools.selRoulette, tools.selStochasticUniversalSampling)


class Share(base.Fitness):
    weights = (1.0,)


@contextmanager
def proportional_by_rank(candidates: list[Candidate]) -> Iterator[None]:
    """Linear ranking: a member's share is the number of members that are no fitter.

    The default of DEAP's `fit_attr` is what changes, so a user's function that calls them is
    served too.
    """
    ranks = sorted(candidate.fitness.wvalues for candidate in candidates)
    for candidate in candidates:
        candidate.share = Share((bisect_right(ranks, candidate.fitness.wvalues),))
    before = [selection.__defaults__ for selection in _PROPORTIONAL]
    try:
        for selection in _PROPORTIONAL:
            selection.__defaults__ = ("share",)
        yield
    finally:
        for selection, defaults in zip(_PROPORTIONAL, before, strict=True):
            selection.__defaults__ = defaults


def why_unfit(selection: Any) -> str | None:
    if plain(selection) is tools.selTournamentDCD:
        return (
            "needs NSGA-II's crowding distances and picks four at a time, but here there is one "
            "objective and one birth at a time; use `tournament`"
        )
    return None
