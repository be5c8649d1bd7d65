"""The default against a single chain, and against its own population without crossover."""

from concurrent.futures import Executor
from pathlib import Path

from benchmarks.measuring import SHARED, markdown, solve
from evott import analysis

SECONDS, SEEDS = 5, range(1, 6)
SETUPS = {"default": (), "chain": ("--population", 1), "no-crossover": ("--crossover", "none")}
# Those of ITC-2002 with the highest published means, since a run that reaches 0 tells nothing.
INSTANCES = (3, 4, 5, 10, 12, 13, 17, 1)


def ablation(out: Path, pool: Executor) -> str:
    out = out / "ablation"
    pending = [
        pool.submit(
            solve,
            SHARED / f"benchmarks/itc2002/competition{n:02}.tim",
            SECONDS,
            seed,
            out / setup,
            *flags,
        )
        for seed in SEEDS
        for n in INSTANCES
        for setup, flags in SETUPS.items()
    ]
    for run in pending:
        run.result()
    runs = analysis.load(*(out / setup for setup in SETUPS))
    means = runs.results.pivot_table("soft", "instance", "setup")[list(SETUPS)]
    means.loc["sum"] = means.sum()
    tests = [
        (
            "{conclusion} Difference {mean_difference:.1f}, "
            "95% interval {ci[0]:.1f} to {ci[1]:.1f}."
        ).format(**test)
        for test in analysis.compare(runs).comparisons
    ]
    return "\n".join(
        [markdown(["instance", *SETUPS], means.reset_index().to_numpy().tolist()), *tests]
    )
