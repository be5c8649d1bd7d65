"""Runs in the data format of IOHprofiler, which IOHanalyzer and `iohinspector` read."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from evott.analysis.counting import counted_runs
from evott.analysis.loading import Runs
from evott.formats.atomic import new_folder
from evott.formats.file_names import safe_file_name
from evott.model.errors import InputError
from evott.model.labels import counted
from evott.runs.setups import natural_order
from evott.version import __version__

UNPLACED = 1_000_000  # what an unplaced meeting adds to the one value that the format has
_IOH_VERSION = "0.3.18"  # of the format; a reader may choose its parser by this
_COLUMNS = ["evaluations", "raw_y", "cpu_seconds"]


def write_iohanalyzer(folder: Path, runs: Runs) -> list[str]:
    """A set-up is an algorithm, an instance a function, and a birth an evaluation.

    Returns warnings.
    """
    results, warnings = counted_runs(runs)
    singles = runs.each()
    traces = {index: _improvements(singles[index]) for index in results.index}
    results = results[pd.Series({i: len(trace) > 0 for i, trace in traces.items()}, dtype=bool)]
    if unlogged := len(traces) - len(results):
        warnings.append(f"Left out: {counted(unlogged, 'run')} with no log.")
    if results.empty:
        raise InputError("there is no finished run with a log to export")
    instances, taken = sorted(results["instance"].unique(), key=natural_order), set[str]()
    with new_folder(folder) as scratch:
        for setup, of_setup in results.groupby("setup", sort=False):
            home = scratch / safe_file_name(setup.replace("=", "-"), taken)
            for instance, own in of_setup.groupby("instance"):
                number = instances.index(instance) + 1
                meetings = runs.stored[own.index[0]].record["instance"]["events"]
                by_seed = {int(seed): traces[index] for index, seed in own["seed"].items()}
                _write_function(home, setup, number, instance, meetings, by_seed)
    return warnings


def _improvements(run: Runs) -> pd.DataFrame:
    """The first birth, by which a reader knows a new run, each that improved, and the last."""
    log = run.log.reindex(columns=["generation", "cpu_seconds", "best_soft", "best_unplaced"])
    value = (log["best_soft"] + UNPLACED * log["best_unplaced"]).cummin()
    rows = log.assign(evaluations=range(1, len(log) + 1), raw_y=value)
    return rows.loc[(value != value.shift()) | (rows["evaluations"] == len(log)), _COLUMNS]


def _write_function(
    home: Path, setup: str, number: int, name: str, dimension: int, traces: dict[int, pd.DataFrame]
) -> None:
    stem = f"f{number}_{safe_file_name(name)}"
    data = f"data_{stem}/IOHprofiler_f{number}_DIM{dimension}.dat"
    (home / data).parent.mkdir(parents=True)
    texts = (trace.to_csv(sep=" ", index=False, lineterminator="\n") for trace in traces.values())
    (home / data).write_text("".join(texts))
    runs = [_run(seed, trace) for seed, trace in traces.items()]
    # It has no `experiment_attributes`, since `iohinspector` evaluates those as Python.
    facts = {
        "version": _IOH_VERSION,
        "suite": "evott",
        "function_id": number,
        "function_name": name,
        "maximization": False,
        "algorithm": {"name": setup, "info": f"exported by evott {__version__}"},
        "run_attributes": ["seed"],
        "attributes": _COLUMNS,
        "scenarios": [{"dimension": dimension, "path": data, "runs": runs}],
    }
    (home / f"IOHprofiler_{stem}.json").write_text(json.dumps(facts, indent=2) + "\n")


def _run(seed: int, trace: pd.DataFrame) -> dict[str, Any]:
    best = trace.loc[trace["raw_y"].idxmin()]
    return {
        "instance": 1,
        "evals": int(trace["evaluations"].max()),
        "best": {"evals": int(best["evaluations"]), "y": float(best["raw_y"]), "x": []},
        "seed": seed,
    }
