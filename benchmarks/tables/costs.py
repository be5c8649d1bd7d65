"""Soft costs by `evott table`, beside the published ones."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from benchmarks.batches import Run, peak_megabytes, run_batch
from benchmarks.plan import Plan
from benchmarks.processes import FACULTY, Process, compile_kernels, output_of
from evott.runs.folder import RunFolder


def costs(plan: Plan) -> str:
    return _table(plan, run_batch(plan, plan.preset_flags), [plan.published])


def costs_and_memory(plan: Plan) -> str:
    compile_kernels(FACULTY)
    return f"{costs(plan)}No process took more than {peak_megabytes(plan):.0f} MB.\n"


def population(plan: Plan) -> str:
    return _table(plan, run_batch(plan, plan.preset_flags, ["--set=population=1"]), [])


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
