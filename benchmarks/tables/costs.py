"""Soft costs by `evott table`, beside the published ones."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

from benchmarks.batches import Run, peak_megabytes, run_batch
from benchmarks.plan import Plan
from benchmarks.processes import FACULTY, Process, compile_kernels, output_of
from evott.analysis.published import read_published
from evott.model.labels import counted
from evott.runs.folder import RunFolder


def costs(plan: Plan) -> str:
    return _table(plan, run_batch(plan, plan.preset_flags), [plan.published])


def costs_and_memory(plan: Plan) -> str:
    compile_kernels(FACULTY)
    return f"{costs(plan)}No process took more than {peak_megabytes(plan):.0f} MB.\n"


def costs_and_ratio(plan: Plan) -> str:
    """Costs that differ a thousandfold are better compared by ratios than sums."""
    runs, ratios = run_batch(plan, plan.preset_flags), defaultdict(list)
    columns = {column.name: column.figures for column in read_published(plan.published).columns}
    for run in runs:
        result = RunFolder(run.path).read_record()["result"]
        if result["feasible"]:
            ratios[run.setup].append(result["soft"] / columns["best_known"][run.instance].value)
    return _table(plan, runs, [plan.published]) + "".join(
        f"{setup}: the geometric mean of cost over the best known is {geometric_mean(own):.3f}, "
        f"for {counted(len(own), 'feasible run')}.\n"
        for setup, own in ratios.items()
    )


def population(plan: Plan) -> str:
    without = ["--crossover=none"], ["--set=population=1"]
    return _table(plan, run_batch(plan, plan.preset_flags, *without), [])


def _table(plan: Plan, runs: list[Run], published: Sequence[Path]) -> str:
    command = [
        *("-m", "evott", "table", *(run.path for run in runs), "--sum"),
        f"--columns={'best,mean,sd,feasible' if len(plan.seeds) > 1 else 'best,feasible'}",
        *(f"--published={path}" for path in published),
    ]
    return f"{output_of(Process(command).finish())}\n{_endings(runs)}"


def _endings(runs: list[Run]) -> str:
    records = defaultdict(list)
    for run in runs:
        records[run.setup].append(RunFolder(run.path).read_record())
    return "".join(
        f"{setup}: {sum(r['result']['feasible'] and not r['result']['soft'] for r in own)} of "
        f"{len(own)} runs reached cost 0; the longest took "
        f"{max(record['cpu_seconds'] for record in own):.2f} s.\n"
        for setup, own in records.items()
    )
