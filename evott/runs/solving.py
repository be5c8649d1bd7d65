"""Starting a run, and going on with one that was stopped."""

import signal
import sys
from pathlib import Path
from typing import Any

import numpy as np
from deap import tools

from evott.evolution.budget import CpuClock
from evott.evolution.operators.registry import load_plugins
from evott.evolution.params import DEFAULT_TIME, ROLES, Operator, Params, checked_seed
from evott.evolution.seeding import draw_seed
from evott.formats.atomic import write_bytes
from evott.formats.stored_problem import problem_bytes
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.plugins.loading import Plugin
from evott.runs.folder import RunFolder, make_folder, write_json
from evott.runs.locking import exclusive
from evott.runs.logs import read_log
from evott.runs.migration import upgraded_record
from evott.runs.record import new_record, of_own_loop, recorded_params
from evott.runs.recorder import rewind
from evott.runs.result import Result, Start, summary
from evott.runs.runner import Callback, Generation, Observers, Runner
from evott.runs.start import read_beginning, store_start, stored_start
from evott.runs.stored_plugins import load_stored_plugins, ran_here_before, store_plugins


def solve(
    problem: Problem,
    *,
    seed: int | None = None,
    out: str | Path | None = None,
    params: Params | None = None,
    callback: Callback | None = None,
    preset: str | None = None,
    start: Start | None = None,
    keep: Start | None = None,
    sections: str | Path | None = None,
    **changes: Any,
) -> Result:
    """Evolve a timetable. Any field of `Params`, such as `time` or `crossover`, is a keyword.

    Keywords override `params` or the `preset`. The result is no worse than `start`: a Timetable, a
    Result, or the path of a timetable or a run. It differs as little as can be from `keep`, which
    may be of tables that have changed since. `sections` is the file of either one's sections.

    Files are written only if `out` names a run folder. `callback` sees each generation, and stops
    the run by returning True. The budget is this thread's CPU time from the call on.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"solve takes a Problem, not {problem!r}; see evott.read")
    if params and preset:
        raise InputError("give params or a preset, not both; see Params.from_preset")
    clock = CpuClock.from_now()
    params = (params or (Params.from_preset(preset) if preset else Params())).updated(**changes)
    problem, timetable = read_beginning(problem, start, keep, Path(sections) if sections else None)
    seed = draw_seed() if seed is None else checked_seed(seed)
    folder = None if out is None else RunFolder(out)
    return passing_on_signals(
        start_run(problem, params, seed, folder, clock, _in_python(callback), timetable)
    )


def resume(
    run: str | Path, *, trust: bool = False, callback: Callback | None = None, **operators: Any
) -> Result:
    """Go on from a run folder's checkpoint with the rest of its budget.

    `trust` allows plug-in code from the folder to run. Or pass the function, as `crossover=...`
    or `costs=[...]`.
    """
    clock, folder = CpuClock.from_now(), RunFolder(run)
    require_roles(operators)
    problem, observers = folder.read_problem(), _in_python(callback)
    return passing_on_signals(resume_run(folder, problem, trust, operators, clock, observers))


def _in_python(callback: Callback | None) -> Observers:
    """A user's callback sees copies, and only its True stops the run: `file.write` returns 12."""
    if callback is None:
        return Observers(to_stderr)
    if not callable(callback):
        raise InputError(f"callback must be a function, not {callback!r}")

    def call(seen: Generation) -> bool:
        population = tuple(member.detached() for member in seen.population)
        answer = callback(Generation(seen.log, seen.birth, population, seen.best.detached()))
        return isinstance(answer, bool | np.bool_) and bool(answer)

    return Observers(to_stderr, call)


def start_run(
    problem: Problem,
    params: Params,
    seed: int,
    folder: RunFolder | None,
    clock: CpuClock,
    observers: Observers,
    start: Timetable | None = None,
) -> Result:
    if params.is_open_ended and problem.conventions.is_benchmark:
        params = params.updated(time=float(DEFAULT_TIME))  # a benchmark gets the competition's time
    with Runner(problem, params, seed, start, clock, observers).running() as runner:
        plugins = runner.load(load_plugins, params)  # first, so that a fault leaves no folder
        record = open_folder(folder, runner, plugins) if folder else None
        runner.start()
        if folder and record:
            runner.record_in(folder, record)
        return runner.run()


def open_folder(
    folder: RunFolder, runner: Runner, plugins: dict[str, Plugin], loop: str | None = None
) -> dict[str, Any]:
    """Claim a folder and write all that is known before the search, the seed included."""
    make_folder(folder.path)
    runner.cleanup.enter_context(exclusive(folder.path))
    folder.require_unused()
    record = new_record(runner.problem, runner.params, runner.seed, plugins)
    if loop:
        record = of_own_loop(record, loop)
    write_bytes(folder.problem, problem_bytes(runner.problem))
    store_plugins(folder, plugins)
    if runner.first_timetable:
        record["start"] = store_start(folder, runner.first_timetable, runner.problem)
    write_json(folder.record, record)
    return record


def resume_run(
    folder: RunFolder,
    problem: Problem,
    trust: bool,
    operators: dict[str, Operator],
    clock: CpuClock,
    observers: Observers,
) -> Result:
    with exclusive(folder.path):
        record = folder.read_record()
        if record["status"] == "finished":
            observers.say("This run had finished; there is nothing to resume.")
            result = _stored_result(folder, record, problem)
            observers.explain(result.timetable, lambda: True)
            return result
        stored, record = record, upgraded_record(folder, record)
        if stored["search_version"] != record["search_version"]:
            observers.say(
                f"evott {stored['versions'].get('evott')} began this run. It goes on with today's "
                f"search and the crossover {record['params']['crossover']}, and will not replay."
            )
        params, start = recorded_params(folder, record), stored_start(folder, record, problem)
        with Runner(problem, params, record["seed"], start, clock, observers).running() as runner:
            trust = trust or ran_here_before(record)
            runner.load(
                load_stored_plugins, folder, record, problem, operators, trust, runner.cleanup
            )
            clock.add(rewind(folder, record, runner.start()))
            runner.record_in(folder, record)
            return runner.run()


def _stored_result(folder: RunFolder, record: dict[str, Any], problem: Problem) -> Result:
    timetable, ending, logbook = folder.read_best(problem), record["result"], tools.Logbook()
    logbook.extend(read_log(folder.log))
    return Result(
        timetable,
        folder.verdict_of(problem, timetable),
        record["seed"],
        ending["generations"],
        record["cpu_seconds"],
        ending["stopped_by"],
        folder.path,
        logbook,
        problem=problem,
    )


def require_roles(operators: dict[str, Operator]) -> None:
    for name in operators.keys() - {*ROLES, "costs"}:
        raise InputError(f"{name!r} is no operator; there are {', '.join(ROLES)}")


def to_stderr(message: str) -> None:
    print(message, file=sys.stderr)


def passing_on_signals(result: Result) -> Result:
    """Now that the run is saved, let the caller's program have its signal.

    Returning instead would send a loop over seeds on to the next, with a short run in its results.
    """
    if result.stopped_by.startswith("SIG"):
        try:
            signal.raise_signal(signal.Signals[result.stopped_by])
        except KeyboardInterrupt as interrupt:
            vars(interrupt)["result"] = result
            interrupt.add_note(
                f"{summary(result.verdict)} That timetable is in this exception's `result`; "
                "at a prompt or in a notebook, in `sys.last_value.result`."
            )
            raise
    return result
