"""Paired comparison of set-ups."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from evott.analysis.loading import Runs
from evott.model.errors import InputError
from evott.model.labels import counted

ALPHA = 0.05
FEWEST_PAIRS = 6  # with fewer, no outcome of the signed-rank test reaches ALPHA
_SHORTFALL = ["distance", "unplaced", "same_day"]
Facts = dict[str, Any]


@dataclass(frozen=True)
class Comparison:
    """Plain data: a dict for each set-up, and one for each two of them. See docs/analysis.md."""

    setups: list[Facts]
    comparisons: list[Facts]
    warnings: list[str]


def compare(runs: Runs) -> Comparison:
    """Test every two set-ups against each other, on runs paired by instance and seed."""
    warnings, results = [], runs.results
    finished = results[results["status"] == "finished"]
    if unfinished := len(results) - len(finished):
        warnings.append(f"Left out: {counted(unfinished, 'run')} that did not finish.")
    unique = finished.drop_duplicates(["setup", "instance", "seed"])
    if repeated := len(finished) - len(unique):
        warnings.append(
            f"Left out: {counted(repeated, 'run')} with the instance and seed of another."
        )
    setups = {str(name): group for name, group in unique.groupby("setup", sort=False)}
    if len(setups) < 2:
        raise InputError(
            "there is nothing to compare: give two batches, or one with several crossovers"
        )

    tests = [_test(*names, setups, warnings) for names in combinations(setups, 2)]
    for test, corrected in zip(tests, holm([test["p_value"] for test in tests]), strict=True):
        leader = test["a"] if test["effect_size"] < 0 else test["b"]
        test.update(p_corrected=corrected, better=leader if corrected < ALPHA else None)
        test["conclusion"] = _sentence(test)
    return Comparison([_summary(*setup) for setup in setups.items()], tests, warnings)


def holm(p_values: list[float]) -> list[float]:
    """Holm's step-down correction, which SciPy lacks."""
    order = np.argsort(p_values)
    scaled = np.array(p_values)[order] * np.arange(len(order), 0, -1)
    return list(np.minimum(np.maximum.accumulate(scaled), 1)[np.argsort(order)].tolist())


def _summary(name: str, runs: pd.DataFrame) -> Facts:
    feasible = runs[runs["feasible"].astype(bool)]
    mean, interval = _mean_and_interval(feasible["soft"])
    return {
        "name": name,
        "runs": len(runs),
        "feasible": len(feasible),
        "mean": mean,
        "ci": interval,
    }


def _mean_and_interval(column: pd.Series) -> tuple[float | None, list[float] | None]:
    from scipy import stats

    values = column.to_numpy(float)
    if len(values) < 2:
        return (float(values[0]) if len(values) else None), None
    reach = stats.t.ppf(1 - ALPHA / 2, len(values) - 1) * values.std(ddof=1) / np.sqrt(len(values))
    return float(values.mean()), [float(values.mean() - reach), float(values.mean() + reach)]


def _test(a: str, b: str, setups: dict[str, pd.DataFrame], warnings: list[str]) -> Facts:
    from scipy import stats

    pairs = _pairs(a, b, setups, warnings)
    differences = pairs["soft_a"] - pairs["soft_b"]
    mean, interval = _mean_and_interval(differences[pairs["feasible_a"] & pairs["feasible_b"]])
    # Ranks need only an order, and any shortfall in feasibility outranks every soft cost.
    ordered = differences.to_numpy(float)
    for column in reversed(_SHORTFALL):
        gap = (pairs[f"{column}_a"] - pairs[f"{column}_b"]).to_numpy(float)
        ordered = np.where(gap, gap * (np.abs(ordered).max(initial=0) + 1), ordered)
    untied = ordered[ordered != 0]
    ranks = stats.rankdata(np.abs(untied))
    return {
        "a": a,
        "b": b,
        "pairs": len(pairs),
        "wins": int((ordered < 0).sum()),
        "losses": int((ordered > 0).sum()),
        "mean_difference": mean,
        "ci": interval,
        "effect_size": float(ranks @ np.sign(untied) / ranks.sum()) if len(untied) else 0.0,
        "p_value": float(stats.wilcoxon(untied).pvalue) if len(untied) else 1.0,
    }


def _pairs(a: str, b: str, setups: dict[str, pd.DataFrame], warnings: list[str]) -> pd.DataFrame:
    """By instance and seed. Seeds with no match are independent draws, and are paired in order."""
    ours, theirs = (setups[name].astype({"feasible": bool}).sort_values("seed") for name in (a, b))
    if _budgets(ours) != _budgets(theirs):
        warnings.append(
            f"The budgets differ: {a} had {_budgets(ours)}, {b} had {_budgets(theirs)}."
        )
    keys = ["instance", "seed"]
    shared = pd.MultiIndex.from_frame(ours[keys].merge(theirs[keys]))

    def numbered(runs: pd.DataFrame) -> pd.DataFrame:
        matched = pd.MultiIndex.from_frame(runs[keys]).isin(shared)
        turn = runs.groupby([runs["instance"], matched]).cumcount()
        return runs.assign(matched=matched, turn=turn)

    pairs = numbered(ours).merge(
        numbered(theirs), on=["instance", "matched", "turn"], suffixes=("_a", "_b")
    )
    if unmatched := len(pairs) - len(shared):
        warnings.append(
            f"{a} and {b} differ in seeds, so {counted(unmatched, 'pair')} share only the instance."
        )
    if alone := len(ours) + len(theirs) - 2 * len(pairs):
        warnings.append(f"Between {a} and {b}, {counted(alone, 'run')} had no partner.")
    seconds = pairs["cpu_seconds_a"].sum(), pairs["cpu_seconds_b"].sum()
    if pairs["max_time_a"].isna().all() and max(seconds) > 1.25 * min(seconds):
        warnings.append(
            f"{a} used {seconds[0]:.0f} s of CPU time and {b} "
            f"{seconds[1]:.0f} s; --time makes that equal."
        )
    return pairs


def _budgets(runs: pd.DataFrame) -> str:
    times = [f"{time:g} s" for time in sorted(runs["max_time"].dropna().unique())]
    births = [
        f"{count:.0f} generations" for count in sorted(runs["max_generations"].dropna().unique())
    ]
    return " or ".join(times + births)


def _sentence(test: Facts) -> str:
    a, b, pairs = test["a"], test["b"], test["pairs"]
    if test["better"] is None:
        untied = test["wins"] + test["losses"]
        why = f"; {untied} differ, and it takes {FEWEST_PAIRS}" if untied < FEWEST_PAIRS else ""
        evidence = f"{counted(pairs, 'pair')}, corrected p = {test['p_corrected']:.2g}"
        return f"The data cannot tell whether {a} or {b} is better ({evidence}{why})."
    winner, loser, wins = (a, b, test["wins"]) if test["better"] == a else (b, a, test["losses"])
    return (
        f"{winner} is better than {loser}: it wins {wins} of {pairs} "
        f"pairs (corrected p = {test['p_corrected']:.2g})."
    )
