"""Every built-in and example crossover, and every preset, on the same instances and seeds."""

import math
from collections import defaultdict
from statistics import fmean, stdev

from benchmarks.batches import run_batch
from benchmarks.catalogue import read_catalogue
from benchmarks.plan import Plan
from benchmarks.processes import ROOT
from benchmarks.tables.markdown import markdown
from evott.evolution.operators.crossover import CROSSOVERS
from evott.evolution.presets import preset_names
from evott.runs.folder import RunFolder

SWEEPS = (
    [f"--crossover={spec}" for spec in (*CROSSOVERS, *sorted(ROOT.glob("operators/*.py")))],
    [f"--preset={name}" for name in preset_names() if name != "default"],
    ["--set=recombination=start"],
)


def crossovers(plan: Plan) -> str:
    """Each family has its sum and that sum's error. The first family gives the order."""
    found: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for run in run_batch(plan, *SWEEPS):
        result = RunFolder(run.path).read_record()["result"]
        found[run.setup][run.instance] += [result["soft"]] * result["feasible"]
    catalogue, families = read_catalogue(), defaultdict(list)
    for instance in plan.instances:
        families[catalogue[instance].family].append(instance)
    figures = {
        setup: [
            figure
            for instances in families.values()
            for figure in summary([own[instance] for instance in instances], len(plan.seeds))
        ]
        for setup, own in found.items()
    }
    rows = sorted(figures.items(), key=lambda row: math.inf if row[1][0] is None else row[1][0])
    headings = [heading for family in families for heading in (family, "standard error")]
    return markdown(["set-up", *headings], [(setup, *own) for setup, own in rows])


def summary(costs: list[list[int]], seeds: int) -> tuple[float | None, float | None]:
    """The sum of the instances' means, and its error. A mean that lacks a seed would flatter."""
    if any(len(own) < seeds for own in costs):
        return None, None
    error = math.sqrt(sum(stdev(own) ** 2 for own in costs) / seeds) if seeds > 1 else None
    return math.fsum(map(fmean, costs)), error
