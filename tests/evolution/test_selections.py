"""DEAP's selections as plug-ins."""

from functools import partial

import numpy as np
import pytest
from deap import tools

import evott

BOUND = {
    "selTournament": {"tournsize": 3},
    "selDoubleTournament": {"fitness_size": 2, "parsimony_size": 1.4, "fitness_first": True},
    "selEpsilonLexicase": {"epsilon": 1},
    "selNSGA3": {"ref_points": tools.uniform_reference_points(4, 2)},
}
OTHERS = ["selBest", "selWorst", "selRandom", "selLexicase", "selAutomaticEpsilonLexicase"]


def ranks_of_parents(problem, selection, generations=300):
    """From 0 for the fittest to 9. No child enters, so the ranks stay as they are."""
    seen = []
    evott.solve(
        problem,
        seed=1,
        generations=generations,
        population=10,
        crossover="father",
        local_search="none",
        selection=selection,
        replacement=lambda population, child: None,
        callback=seen.append,
    )
    order = [member.id for member in tools.selBest(seen[-1].population, 10)]
    return [[order.index(s.birth[who]) for who in ("mother", "father")] for s in seen[10:]]


@pytest.mark.parametrize(
    "selection",
    [
        "deap.tools:selRoulette",
        "deap.tools:selStochasticUniversalSampling",
        lambda individuals, k: tools.selRoulette(individuals, k),
    ],
    ids=["roulette", "sampling", "wrapped"],
)
def test_proportional_selections_favour_the_better_members(medium, selection):
    """Shares of 10 down to 1 give a mean rank of 3, where chance alone gives 4.5."""
    ranks = np.array(ranks_of_parents(medium, selection))
    assert ranks.mean() == pytest.approx(3, abs=0.4)
    assert (ranks[:, 0] != ranks[:, 1]).mean() > 0.8
    assert ranks.max() == 9
    assert tools.selRoulette.__defaults__ == ("fitness",)


@pytest.mark.parametrize("name", [*BOUND, *OTHERS, "selNSGA2", "selSPEA2"])
def test_every_other_one_picks_parents(medium, name):
    ranks = ranks_of_parents(medium, partial(getattr(tools, name), **BOUND.get(name, {})), 40)
    assert (np.mean(ranks) < 3.5) == (name not in ("selWorst", "selRandom"))


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("selTournamentDCD", "crowding distances"),
        ("selTournament", "--set selection.tournsize=VALUE"),
    ],
)
def test_one_that_cannot_work_is_refused_with_the_reason(medium, name, reason):
    with pytest.raises(evott.PluginError, match=reason):
        evott.solve(medium, generations=1, selection=f"deap.tools:{name}")
