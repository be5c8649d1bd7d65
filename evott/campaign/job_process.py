"""The process of one job. It finds its orders in the working folder."""

import gc
import json
import os
import shutil
import sys
from pathlib import Path

from evott.evolution.budget import CpuClock
from evott.evolution.params import Params
from evott.formats.stored_problem import load_problem
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.plugins.costs import load_cost
from evott.plugins.watchdog import patient_watchdog
from evott.runs.folder import RunFolder
from evott.runs.runner import Observers
from evott.runs.solving import start_run, to_stderr

INTERRUPTED = 130


def main() -> int:
    orders = json.loads(Path("job.json").read_text())
    sys.path.append(orders["import_path"])

    def is_orphaned(generation: object = None) -> bool:
        # On Windows a launcher stands between the two, so the parent tells nothing.
        return os.name == "posix" and os.getppid() != orders["parent"]

    try:
        problem, params = load_problem(Path("problem.npz")), Params.from_mapping(orders["params"])
        _load_costs(problem, orders["costs"])
        clock = CpuClock.of_process()
        result = start_run(
            problem,
            params,
            orders["seed"],
            RunFolder("run"),
            clock,
            Observers(to_stderr, is_orphaned),
        )
    except InputError as error:
        to_stderr(str(error))
        return 2
    except KeyboardInterrupt:
        return INTERRUPTED
    finally:
        if is_orphaned():
            shutil.rmtree(Path.cwd(), ignore_errors=True)
    gc.freeze()
    return INTERRUPTED if result.stopped_by.startswith("SIG") else 0


def _load_costs(problem: Problem, specs: dict[str, str]) -> None:
    with patient_watchdog() as watchdog:
        for cost in problem.user_costs:
            if not cost.take_up(load_cost(specs[cost], watchdog), problem.week.grid.day_lengths):
                raise InputError(
                    f"the cost {str(cost)!r} counts otherwise than when the batch began"
                )


if __name__ == "__main__":
    sys.exit(main())
