"""`stopwatch INSTANCE SECONDS SEED RUN`: an ordinary run, with a stopwatch around each kernel."""

import gc
import json
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable
from typing import Any

from numba.core.dispatcher import Dispatcher

import evott
from evott.evolution.budget import CpuClock
from evott.kernels.faculty import annealing as faculty_annealing
from evott.kernels.faculty.board import MOVES, TRIES
from evott.kernels.post_enrolment import annealing
from evott.runs.folder import RunFolder
from evott.runs.runner import Observers
from evott.runs.solving import start_run, to_stderr
from evott.search.warm_up import warm_up

Kernel = Callable[..., Any]


def timed_run(instance: str, seconds: float, seed: int, run: str) -> dict[str, float]:
    problem, facts = evott.read(instance), dict[str, float](kernels=0.0, annealing=0.0)
    work = Counter[str](visits=0, tries=0, moves=0)
    warm_up(problem, to_stderr)  # first, since a kernel cannot be compiled around a stopwatch

    def timed(kernel: Kernel) -> Kernel:
        is_annealing = kernel.__name__ == "anneal"

        def call(*args: Any, **keywords: Any) -> Any:
            began = time.process_time()
            result = kernel(*args, **keywords)
            lasted = time.process_time() - began
            facts.setdefault("start_up", began)
            facts["kernels"] += lasted
            facts["annealing"] += lasted * is_annealing
            return result

        return call

    for name, module in list(sys.modules.items()):
        if name.startswith(("evott.kernels.", "evott.search.")):
            vars(module).update({k: timed(v) for k, v in vars(module).items() if _is_kernel(v)})
    vars(annealing)["anneal"] = _counting_visits(annealing.anneal, work)
    vars(faculty_annealing)["anneal"] = _counting_tries(faculty_annealing.anneal, work)

    params, clock = evott.Params(time=seconds), CpuClock.of_process()
    result = start_run(problem, params, seed, RunFolder(run), clock, Observers(to_stderr))
    if result.stopped_by.startswith("SIG"):
        sys.exit(128 + signal.Signals[result.stopped_by])
    return {**facts, **work, "events": problem.n_events, "ended": time.process_time()}


def _is_kernel(value: object) -> bool:
    """One that Python can call, unlike its steps."""
    return isinstance(value, Dispatcher) and not value.targetoptions.get("no_cpython_wrapper")


def _counting_visits(anneal: Kernel, work: Counter[str]) -> Kernel:
    def call(*args: Any) -> Any:
        result = anneal(*args)
        work["visits"] += int(result[2])
        return result

    return call


def _counting_tries(anneal: Kernel, work: Counter[str]) -> Kernel:
    def call(board: Any, *args: Any) -> Any:
        tries, moves = int(board.ledger[TRIES]), int(board.ledger[MOVES])
        result = anneal(board, *args)
        work["tries"] += int(board.ledger[TRIES]) - tries
        work["moves"] += int(board.ledger[MOVES]) - moves
        return result

    return call


if __name__ == "__main__":
    gc.set_threshold(50_000)  # these two settings of the collector are those of `evott solve`
    print(json.dumps(timed_run(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]), sys.argv[4])))
    gc.freeze()
