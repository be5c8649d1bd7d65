"""Comparing set-ups: each two on paired runs, blocked by instance, and all by their ranks."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import pandas as pd

from evott.analysis.counting import counted_runs
from evott.analysis.loading import Runs
from evott.analysis.pairing import ordered_differences, pair_runs
from evott.analysis.ranking import friedman_facts, rank_table
from evott.analysis.statistics import (
    ALPHA,
    blocked_signed_ranks,
    fewest_pairs,
    holm,
    mean_and_interval,
)
from evott.model.errors import InputError
from evott.model.labels import counted, listing

THESE, LIKE_THESE = "these instances", "instances like these"
MOST_MISMATCHES = 6
Facts = dict[str, Any]


@dataclass(frozen=True)
class Comparison:
    """Plain data: a dict for each set-up, and one for each two of them. See docs/analysis.md."""

    setups: list[Facts]
    comparisons: list[Facts]
    warnings: list[str]
    friedman: Facts | None = None


def compare(runs: Runs, against: str | None = None) -> Comparison:
    """Test every two set-ups against each other, or only the one named against each other one."""
    results, warnings = counted_runs(runs)
    setups = {str(name): group for name, group in results.groupby("setup", sort=False)}
    require_setups(list(setups), against)
    rivals = [(against, b) for b in setups if b != against] if against else combinations(setups, 2)
    mismatches: list[str] = []
    tests = [_test(a, b, pair_runs(setups[a], setups[b], mismatches)) for a, b in rivals]
    warnings += mismatches[:MOST_MISMATCHES]
    if more := len(mismatches[MOST_MISMATCHES:]):
        warnings.append(f"The seeds or instances fail to match in {counted(more, 'more case')}.")
    _judge(tests)
    ranks = rank_table(results)
    if unranked := results["instance"].nunique() - len(ranks):
        warnings.append(f"The ranks leave out {counted(unranked, 'instance')} that a set-up lacks.")
    summaries = [_summary(name, own, ranks[name]) for name, own in setups.items()]
    return Comparison(summaries, tests, warnings + _too_few_runs(tests), friedman_facts(ranks))


def require_setups(setups: list[str], against: str | None) -> None:
    if len(setups) < 2:
        raise InputError(
            "there is nothing to compare: give two batches, or one with several set-ups"
        )
    if against is not None and against not in setups:
        raise InputError(f"no set-up is called {against!r}; there are {listing(map(repr, setups))}")


def _summary(name: str, runs: pd.DataFrame, ranks: pd.Series) -> Facts:
    mean, interval = mean_and_interval(runs.loc[runs["feasible"], "soft"])
    return {
        "name": name,
        "runs": len(runs),
        "feasible": int(runs["feasible"].sum()),
        "mean": mean,
        "ci": interval,
        "mean_rank": float(ranks.mean()) if len(ranks) else None,
    }


def _test(a: str, b: str, pairs: pd.DataFrame) -> Facts:
    differences = pairs["soft_a"] - pairs["soft_b"]
    mean, interval = mean_and_interval(differences[pairs["feasible_a"] & pairs["feasible_b"]])
    blocks = [ordered_differences(block) for _, block in pairs.groupby("instance")]
    within = blocked_signed_ranks(blocks)
    return {
        "a": a,
        "b": b,
        "pairs": len(pairs),
        "wins": sum(int((block < 0).sum()) for block in blocks),
        "losses": sum(int((block > 0).sum()) for block in blocks),
        "mean_difference": mean,
        "ci": interval,
        "effect_size": within.effect_size,
        "p_value": within.p_value,
        "instances": len(blocks),
        "instance_wins": sum(vote < 0 for vote in within.votes),
        "instance_losses": sum(vote > 0 for vote in within.votes),
        "p_instances": _across_instances(within.votes, within.effect_size),
    }


def _across_instances(votes: list[float], effect_size: float) -> float:
    """Each instance is one observation. A lead that points the other way supports nothing."""
    across = blocked_signed_ranks([votes]) if votes else None
    return across.p_value if across and across.effect_size * effect_size > 0 else 1.0


def _judge(tests: list[Facts]) -> None:
    """Two set-ups with no pairs were not tested, and raise the bar for no others."""
    families = [[test[p] for test in tests if test["pairs"]] for p in ("p_value", "p_instances")]
    corrected, wider = (iter(holm(family)) for family in families)
    # Holm's bar falls with each verdict, so those that are reached no longer count.
    pairs, instances = (
        fewest_pairs(max(sum(p >= ALPHA for p in holm(family)), 1)) for family in families
    )
    for test in tests:
        p_these, p_like = (next(corrected), next(wider)) if test["pairs"] else (1.0, 1.0)
        decided = p_these < ALPHA
        too_few = not decided and test["wins"] + test["losses"] < pairs
        test.update(
            p_corrected=p_these,
            p_instances_corrected=p_like,
            better=(test["a"] if test["effect_size"] < 0 else test["b"]) if decided else None,
            scope=LIKE_THESE if decided and p_like < ALPHA else THESE,
            pairs_needed=pairs if too_few else None,
        )
        test["conclusion"] = _verdict(test, instances) if decided else _no_verdict(test)


def _verdict(test: Facts, instances_needed: int) -> str:
    first = test["better"] == test["a"]
    winner, loser, side = (
        (test["a"], test["b"], "wins") if first else (test["b"], test["a"], "losses")
    )
    instances, leads = test["instances"], test[f"instance_{side}"]
    wins = f"it wins {test[side]} of {test['pairs']} pairs"
    evidence = f"corrected p = {test['p_corrected']:.2g}"
    if instances == 1:
        return f"{winner} is better than {loser} on this instance: {wins} ({evidence})."
    text = (
        f"{winner} is better than {loser} on these {instances} instances: {wins}, "
        f"and leads on {counted(leads, 'instance')} ({evidence})."
    )
    wider = f"corrected p = {test['p_instances_corrected']:.2g}"
    if test["scope"] == LIKE_THESE:
        return f"{text} That also holds for instances like them ({wider})."
    why = f"that takes {instances_needed} or more" if instances < instances_needed else wider
    return f"{text} It is not shown for instances like them ({why})."


def _no_verdict(test: Facts) -> str:
    where = "this instance" if test["instances"] == 1 else THESE
    evidence = f"{counted(test['pairs'], 'pair')}, corrected p = {test['p_corrected']:.2g}"
    if test["pairs_needed"]:
        evidence += f"; {test['wins'] + test['losses']} differ, and it takes {test['pairs_needed']}"
    return (
        f"The data cannot tell whether {test['a']} or {test['b']} is better on {where} "
        f"({evidence})."
    )


def _too_few_runs(tests: list[Facts]) -> list[str]:
    short = [test for test in tests if 0 < test["pairs"] < (test["pairs_needed"] or 0)]
    if not short:
        return []
    pairs, instances = short[0]["pairs_needed"], min(test["instances"] for test in short)
    seeds = counted(math.ceil(pairs / instances), "seed")
    which = f" in {len(short)} of {len(tests)} comparisons" if len(tests) > 1 else ""
    return [
        f"There are too few runs for any verdict{which}. After Holm's correction it takes at "
        f"least {pairs} pairs that differ: {seeds} on {counted(instances, 'instance')}."
    ]
