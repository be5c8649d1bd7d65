"""How soon runs reach a cost: the targets, the times to them, and the expected running time."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from evott.analysis.loading import KEYS, Runs
from evott.model.errors import InputError
from evott.model.labels import listing

Target = float | Mapping[str, float] | None
Targets = Iterable[float] | Mapping[str, Iterable[float]] | None
MOST_TARGETS = 25
CLOCKS = {"cpu_seconds": "CPU seconds", "generation": "generations"}


def targets_of(runs: Runs, target: Target = None) -> dict[str, float]:
    """One by instance. Unless given, the runs' own target, or else their median feasible result."""
    if target is not None:
        return {name: costs[0] for name, costs in _given(runs, target).items()}
    found = {}
    for instance, own in runs.results.groupby("instance", sort=False):
        aims = own.reindex(columns=["target"])["target"].dropna()
        costs = own.loc[own["feasible"].eq(True), "soft"].astype(float)
        if len(aims):
            found[instance] = aims.max()  # a run that stopped there tells nothing of lower ones
        elif len(costs):
            found[instance] = costs.quantile(0.5, interpolation="higher")
    return found


def times_to_targets(
    runs: Runs, targets: Target | Targets = None, clock: str = "cpu_seconds"
) -> pd.DataFrame:
    """For each run and target, the `time` to a feasible timetable that good, or NaN, and the
    time that it `spent` until then or until its end."""
    if clock not in CLOCKS:
        raise InputError(f"the clock is {listing(map(repr, CLOCKS))}, not {clock!r}")
    log = runs.log.reindex(columns=["run", "instance", clock, "best_soft", "best_unplaced"])
    feasible = log[log["best_unplaced"] == 0]
    costs = _spread(runs, feasible) if targets is None else _given(runs, targets)
    by_run, last = dict(list(feasible.groupby("run"))), log.groupby("run")[clock].max()
    rows = []
    for _, run in runs.results.iterrows():
        own = by_run.get(run["run"], feasible[:0])
        recorded = run["cpu_seconds"] if clock == "cpu_seconds" else 0
        end = max(recorded, last.get(run["run"], 0))
        for target in costs.get(run["instance"], ()):
            time = own.loc[own["best_soft"] <= target, clock].astype(float).min()
            rows.append([*run[list(KEYS)], target, time, end if np.isnan(time) else time])
    return pd.DataFrame(rows, columns=[*KEYS, "target", "time", "spent"])


def expected_running_time(
    runs: Runs, targets: Target | Targets = None, clock: str = "cpu_seconds"
) -> pd.DataFrame:
    """For each set-up, instance and target, `ert`: all that its `runs` spent on the target, over
    the number that `reached` it. That is infinite where none did."""
    groups = times_to_targets(runs, targets, clock).groupby(
        ["setup", "instance", "target"], sort=False
    )
    table = groups.agg(runs=("run", "size"), reached=("time", "count"), ert=("spent", "sum"))
    table["ert"] = (table["ert"] / table["reached"]).where(table["reached"] > 0, np.inf)
    return table.reset_index()


def _given(runs: Runs, targets: Target | Targets) -> dict[str, list[float]]:
    names = list(runs.results["instance"].unique())
    if not isinstance(targets, Mapping):
        return dict.fromkeys(names, _as_list(targets))
    if lacking := set(names) - targets.keys():
        raise InputError(f"there is no target for {min(lacking)!r}")
    return {name: _as_list(targets[name]) for name in names}


def _as_list(costs: object) -> list[float]:
    found: list[Any] = list(costs) if isinstance(costs, Iterable) else [costs]
    if not found or not all(isinstance(cost, int | float | np.number) for cost in found):
        raise InputError(f"a target is a cost, not {costs!r}")
    return list(dict.fromkeys(found))


def _spread(runs: Runs, feasible: pd.DataFrame) -> dict[str, list[float]]:
    """From the highest cost that a run held to the lowest, evenly in the logarithm of cost + 1."""
    aims = runs.results.reindex(columns=["instance", "target"]).groupby("instance")["target"]
    found = {}
    for instance, costs in feasible.groupby("instance")["best_soft"]:
        lowest = max([costs.min(), *aims.get_group(instance).dropna()])
        spread = np.geomspace(max(costs.max(), lowest) + 1, lowest + 1, MOST_TARGETS)
        found[str(instance)] = list(dict.fromkeys((np.rint(spread) - 1).astype(int).tolist()))
    return found
