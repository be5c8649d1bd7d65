"""The kernels' share of a run, and how much they get done."""

from pathlib import Path

from benchmarks.plan import Plan
from benchmarks.probes import Probe, run_probes
from benchmarks.processes import FACULTY, POST_ENROLMENT, Arguments, compile_kernels
from benchmarks.tables.markdown import markdown


def speed(plan: Plan) -> str:
    compile_kernels(POST_ENROLMENT)
    rows = [
        [
            *(instance, seed, facts["os_seconds"], f"{facts['start_up']:.2f}"),
            f"{facts['kernels'] / facts['os_seconds']:.0%}",
            round(facts["visits"] / facts["events"] / facts["kernels"]),
        ]
        for instance, seed, _, facts in _timed_runs(plan)
    ]
    header = ["instance", "seed", "CPU used (s)", "start-up (s)", "in kernels", "sweeps a second"]
    return markdown(header, rows)


def tries(plan: Plan) -> str:
    """The rates and the share are of the time between start-up and exit."""
    compile_kernels(FACULTY)
    rows = []
    for instance, seed, _, facts in _timed_runs(plan):
        seconds = facts["ended"] - facts["start_up"]
        tried, made = (facts[name] / seconds / 1e6 for name in ("tries", "moves"))
        rows.append([instance, seed, tried, f"{made:.2f}", f"{facts['annealing'] / seconds:.0%}"])
    header = ["million tries a second", "million moves made", "in the annealing kernel"]
    return markdown(["instance", "seed", *header], rows)


def _timed_runs(plan: Plan) -> list[Probe]:
    def stopwatch(instance: Path, seed: int, run: Path) -> Arguments:
        return "-m", "benchmarks.stopwatch", instance, plan.seconds, seed, run

    return run_probes(plan, stopwatch)
