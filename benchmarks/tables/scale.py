"""Time and memory of a whole `evott solve`, the reading of its instance included."""

from pathlib import Path

from benchmarks.plan import Plan
from benchmarks.probes import run_probes
from benchmarks.processes import POST_ENROLMENT, Arguments, compile_kernels
from benchmarks.tables.markdown import markdown
from evott.runs.folder import RunFolder
from evott.runs.logs import read_log

SIZE = ("events", "rooms", "students")


def scale(plan: Plan) -> str:
    def solve(instance: Path, seed: int, run: Path) -> Arguments:
        flags = f"--time={plan.seconds:g}", f"--seed={seed}", f"--out={run}", "--json"
        return "-m", "evott", "solve", instance, *flags

    compile_kernels(POST_ENROLMENT)
    rows = []
    for _, seed, path, facts in run_probes(plan, solve):
        folder = RunFolder(path)
        instance, log = folder.read_record()["instance"], read_log(folder.log)
        first = next((row["cpu_seconds"] for row in log if not row["best_unplaced"]), None)
        used = facts["os_seconds"], round(facts["megabytes"])
        soft = facts["soft"] if facts["feasible"] else None
        rows.append([*(instance[name] for name in SIZE), seed, first, *used, soft])
    return markdown(
        [*SIZE, "seed", "feasible after (s)", "CPU used (s)", "peak MB", "soft cost"], rows
    )
