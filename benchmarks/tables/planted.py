"""Which kinds of instance give away the timetable that they were built around."""

import numpy as np

import evott
from benchmarks.batches import run_batch
from benchmarks.plan import Plan
from benchmarks.tables.markdown import markdown
from evott.runs.folder import RunFolder

HEADER = ("events", "rooms", "students", "mean event", "pairs that clash", "set-up", "soft costs")


def planted(plan: Plan) -> str:
    runs, rows = run_batch(plan, plan.preset_flags), []
    for name, path in plan.instances.items():
        problem = evott.read(path)
        size = problem.n_events, problem.n_rooms, problem.n_students
        facts = *size, float(problem.sizes.mean()), f"{clashing_share(problem):.0%}"
        for preset in plan.presets:
            own = (run for run in runs if (run.instance, run.setup) == (name, preset))
            results = (RunFolder(run.path).read_record()["result"] for run in own)
            costs = (str(result["soft"]) if result["feasible"] else "-" for result in results)
            rows.append([*facts, preset, ", ".join(costs)])
    return markdown(HEADER, rows)


def clashing_share(problem: evott.Problem) -> float:
    """Of the pairs of events, those that share a student."""
    attends = np.zeros((problem.n_events, problem.n_students), np.float32)
    attends[tuple(problem.enrolments.T)] = 1
    return float(np.mean((attends @ attends.T)[np.triu_indices(problem.n_events, 1)] > 0))
