"""The same run of fixed generations with all of this processor's instructions, and with AVX2."""

import math
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from llvmlite import binding

from benchmarks.batches import Run, run_batch
from benchmarks.plan import Plan
from benchmarks.processes import POST_ENROLMENT, compile_kernels
from benchmarks.tables.markdown import markdown
from evott.model.errors import InputError
from evott.runs.folder import RunFolder
from evott.runs.logs import read_log

BIRTHS_A_SECOND = 40  # about, so that the suite's seconds say how long it takes
# The first processor with AVX2. Unless its features are named too, numba takes the host's.
AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2,+bmi,+bmi2,+fma,+lzcnt,+popcnt"}

Log = list[dict[str, Any]]


def vectors(plan: Plan) -> str:
    features = binding.get_host_cpu_features()
    if not features.get("avx2"):
        return "This processor has no AVX2.\n"
    host = {"NUMBA_CPU_NAME": binding.get_host_cpu_name(), "NUMBA_CPU_FEATURES": features.flatten()}
    targets = {"host": host, "avx2": AVX2}
    for environment in targets.values():
        compile_kernels(POST_ENROLMENT, **environment)
    flags = [f"--generations={math.ceil(plan.seconds * BIRTHS_A_SECOND)}"]
    rows: list[list[object]] = []
    for seed in plan.seeds:  # in turns and one at a time, so that both meet the same machine
        sides = [
            run_batch(
                replace(plan, folder=plan.folder / name, seeds=[seed], jobs=1),
                flags,
                environment=environment,
            )
            for name, environment in targets.items()
        ]
        if not plan.failures:
            rows += (_row(*pair) for pair in zip(*sides, strict=True))
    header = ["instance", "seed", "births", "host (s)", "AVX2 (s)", "ratio", "without start-up"]
    has = "has" if features.get("avx512bw") else "lacks"
    note = f"The host, {host['NUMBA_CPU_NAME']}, {has} AVX-512. Each two logs agree."
    return f"{markdown(header, rows)}\n{note}\n"


def _row(host: Run, avx2: Run) -> list[object]:
    folders = RunFolder(host.path), RunFolder(avx2.path)
    logs = [read_log(folder.log) for folder in folders]
    if generation := first_difference(*logs):
        raise InputError(f"{host.path} and {avx2.path} differ from generation {generation} on")
    whole = [folder.read_record()["cpu_seconds"] for folder in folders]
    births = [log[-1]["cpu_seconds"] - log[0]["cpu_seconds"] for log in logs]
    ratios = (f"{narrow / wide:.2f}" if wide else None for wide, narrow in (whole, births))
    return [host.instance, host.seed, len(logs[0]), *(f"{s:.2f}" for s in whole), *ratios]


def first_difference(one: Log, other: Log) -> int | None:
    """The generation, in any column but the clock's."""
    for generation, (ours, theirs) in enumerate(zip_longest(one, other), 1):
        if not (ours and theirs) or {**ours, "cpu_seconds": 0} != {**theirs, "cpu_seconds": 0}:
            return generation
    return None
