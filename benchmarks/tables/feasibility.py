"""How soon every event is placed. Each run has the full budget, but ends once it is feasible."""

from benchmarks.batches import run_batch
from benchmarks.plan import Plan
from benchmarks.tables.markdown import markdown
from evott.analysis.published import read_published
from evott.runs.folder import RunFolder
from evott.runs.setups import natural_order

ANY_COST = 10**15


def feasibility(plan: Plan) -> str:
    runs = run_batch(plan, [*plan.preset_flags, f"--target={ANY_COST}"])
    published, rows, feasible = read_published(plan.published).columns, [], 0
    for run in sorted(runs, key=lambda run: natural_order(run.instance)):
        record = RunFolder(run.path).read_record()
        feasible += record["result"]["feasible"]
        ours = record["result"]["unplaced"], record["cpu_seconds"]
        theirs = (column.figures[run.instance].text for column in published)
        rows.append([run.instance, run.setup, run.seed, *ours, *theirs])
    header = ["instance", "set-up", "seed", "unplaced", "seconds"]
    header += (f"published {column.name}" for column in published)
    return f"{markdown(header, rows)}\n{feasible} of {len(rows)} runs are feasible.\n"
