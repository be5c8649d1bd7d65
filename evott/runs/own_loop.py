"""A run whose loop is the user's. It has a budget, a seed and a folder as any other does."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from evott.evolution.budget import CpuClock, rounded_progress
from evott.evolution.operators.registry import load_plugins
from evott.evolution.params import DEFAULT_TIME, checked_seed
from evott.evolution.seeding import draw_seed
from evott.evolution.toolbox.assembly import Toolbox
from evott.evolution.toolbox.births import births_into
from evott.evolution.toolbox.guided_steps import GuidedSteps
from evott.evolution.toolbox.individuals import TURN
from evott.model.errors import InputError, PluginError
from evott.runs.folder import RunFolder
from evott.runs.result import Result
from evott.runs.runner import Observers, Runner
from evott.runs.solving import open_folder, passing_on_signals, to_stderr


class OwnRun:
    """Iterating gives the progress, from 0 to 1, for as long as the budget lasts."""

    def __init__(self, runner: Runner, steps: GuidedSteps, name: str) -> None:
        self._runner, self._steps, self._name = runner, steps, name
        self._budget, self._evolution = runner.budget(), runner.evolution
        self._turns, self._progress = 0, 0.0
        self._stopped_by: str | None = None
        self._result: Result | None = None
        self.population_size = self._evolution.context.size
        steps.begin(self._evolution)
        steps.run_progress = 0.0

    @property
    def result(self) -> Result:
        if self._result is None:
            raise InputError("a run has its result only after its `with` block")
        return self._result

    def __iter__(self) -> Iterator[float]:
        while not self._stopped_by:
            self._turns = max(self._turns, self._evolution.generation) + 1
            if self._advance(self._turns):
                yield self._progress
            else:
                self._stopped_by = self._runner.budget_name

    def log(
        self,
        population: Sequence[Any],
        child: Any = None,
        parents: Sequence[Any] = (),
        **columns: Any,
    ) -> None:
        """Log each member that is new since the last call as a birth, and `child` in any case.

        `parents` are for a crossover that the toolbox has not seen. `columns` go into births.csv.
        """
        if self._result is not None:
            raise InputError("this run is over; log within its `with` block")
        if not len(population):
            raise InputError("the population to log is empty")
        context, signals = self._evolution.context, self._runner.signals
        if not self._turns:  # the loop has an end of its own
            self._advance(self._evolution.generation + 1)
        with TURN, signals.deferred():
            context.progress = self._progress
            for birth in births_into(self._steps, population, child, parents, self._name):
                for name, value in columns.items():
                    context.operators.feedback.log(name, value, _fault)
                self._stopped_by = self._runner.note(birth) or self._stopped_by

    def _advance(self, generation: int) -> bool:
        """Whether the budget lasts."""
        progress = self._budget(generation)
        self._progress = max(self._progress, rounded_progress(1) if progress is None else progress)
        self._steps.run_progress = self._progress
        return progress is not None

    def _end(self, stopped_by: str | None = None) -> None:
        self._runner.signals.urgent, self._steps.run_progress = False, None
        self._evolution.best = self._evolution.context.best
        reason = stopped_by or self._stopped_by or "loop"
        self._result = self._runner.finish(reason, between_births=stopped_by is None)


def _fault(cause: str) -> PluginError:
    return PluginError(f"the loop {cause}")


@contextmanager
def open_run(
    toolbox: Toolbox,
    *,
    time: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    out: str | Path | None = None,
    name: str = "own loop",
    target: int | None = None,
    snapshots: int | None = None,
) -> Iterator[OwnRun]:
    """Make the `with` block a run of a loop on this toolbox; see docs/own-loop.md.

    `name` tells its set-up from others in a report. The other arguments are as for `solve`.
    """
    if not isinstance(toolbox, Toolbox):
        raise InputError(f"open_run takes a toolbox from make_toolbox, not {toolbox!r}")
    if not (isinstance(name, str) and name.strip() and name.isprintable()):
        raise InputError(f"name must be one line of text, not {name!r}")
    clock, steps = CpuClock.from_now(), toolbox.guided_steps
    if steps.run_progress is not None:
        raise InputError("this toolbox is in a run already")
    time = float(DEFAULT_TIME) if time is generations is None else time
    params = replace(
        steps.params, time=time, generations=generations, target=target, snapshots=snapshots
    )
    seed = draw_seed() if seed is None else checked_seed(seed)
    folder = None if out is None else RunFolder(out)
    runner = Runner(steps.traces.problem, params, seed, None, clock, Observers(to_stderr))
    with runner.running():
        plugins = runner.load(load_plugins, params)
        runner.watchdog.is_overdue = lambda lasted: False  # the loop may run over, if it likes
        record = open_folder(folder, runner, plugins, loop=name) if folder else None
        runner.start()
        if folder and record:
            runner.record_in(folder, record)
        run = OwnRun(runner, steps, name)
        try:
            runner.signals.urgent = True  # the loop may not come back here for a long time
            yield run
        except KeyboardInterrupt:
            run._end(runner.signals.received.name if runner.signals.received else "SIGINT")
        except BaseException:
            with suppress(InputError):  # the fault may be the very disk
                run._end("fault")
            raise
        else:
            run._end()
    passing_on_signals(run.result)
