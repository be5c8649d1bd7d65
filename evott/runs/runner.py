"""Seeing one run through: the budget, the observers, and an orderly end however it comes."""

import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from evott.evolution.budget import Budget, CpuClock, TimeBudget, generation_budget
from evott.evolution.evolution import Evolution
from evott.evolution.individual import Individual
from evott.evolution.loop import Birth
from evott.evolution.operators.registry import make_operators, uses_plugins
from evott.evolution.params import Params, is_argument
from evott.evolution.seeding import borrowed_generators, seed_generation
from evott.evolution.tuning import OWN_GROUPS
from evott.formats.atomic import FileHeld
from evott.model.checker import Verdict, check
from evott.model.errors import InputError, PluginError
from evott.model.labels import listing
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.plugins.compiling import watching_compiler
from evott.plugins.costs import try_costs
from evott.plugins.guardian import CPU_GRACE, Call, Guardian, Hang, can_guard
from evott.plugins.loading import Plugin
from evott.plugins.watchdog import BrokenOff, Watchdog
from evott.runs.folder import RunFolder
from evott.runs.recorder import Recorder
from evott.runs.result import Result
from evott.runs.rows import Row, birth_row, generation_row
from evott.runs.signals import Signals
from evott.search.choosing import search_for
from evott.search.warm_up import prepare_costs, warm_up

CHECKPOINT_SECONDS = 2.0
CHECKPOINT_SHARE = 0.01  # of the run's time, at most
CHECKS_TO_END = 2.5  # finishing and checking a timetable, and then explaining it
HANG_SECONDS = 0.5  # a plug-in's call that is cut off sooner merely came late
_STATUS = {"SIGINT": "interrupted", "SIGTERM": "interrupted", "fault": "failed", None: "running"}


@dataclass(frozen=True)
class Generation:
    """What a callback sees: this generation's rows of the two logs, and the population."""

    log: Row
    birth: Row
    population: tuple[Individual, ...]
    best: Individual


Callback = Callable[[Generation], object]
Say = Callable[[str], None]


class Observers(NamedTuple):
    """`explain` gets the last timetable, and a way to ask whether the budget allows for more."""

    say: Say
    callback: Callback | None = None
    explain: Callable[[Timetable, Callable[[], bool]], None] = lambda timetable, has_time: None


class Runner:
    """Use as a context, in which `load`, `start` and then `run` are called."""

    def __init__(
        self,
        problem: Problem,
        params: Params,
        seed: int,
        first_timetable: Timetable | None,
        clock: CpuClock,
        observers: Observers,
    ) -> None:
        self.problem, self.params, self.seed = problem, params, seed
        self.first_timetable, self.clock = first_timetable, clock
        self.say, self._callback, self._explain = observers
        self.watchdog = Watchdog(self._is_overdue)
        self.watchdog.around_compiling = self._compiling
        self.signals = Signals()
        self.cleanup = ExitStack()
        self._end = clock.deadline(params.time, problem) if params.time else math.inf
        self._deadline, self._checkpoint_due = self._end, 0.0
        self._recorder: Recorder | None = None
        self._folder: RunFolder | None = None
        self._record: dict[str, Any] = {}
        self._guardian: Guardian | None = None
        self._has_plugins = uses_plugins(params) or bool(problem.user_costs)
        self._checked: tuple[Individual | None, Timetable, Verdict] | None = None

    @contextmanager
    def running(self) -> Iterator["Runner"]:
        with borrowed_generators(), self.signals, self.cleanup:
            seed_generation(self.seed, 0)  # a plug-in may draw numbers as it loads
            if self._has_plugins:
                self.cleanup.enter_context(watching_compiler(self.watchdog, self.say))
            try:
                yield self
            except BrokenOff as stop:
                if self.signals.received:
                    raise KeyboardInterrupt(self.signals.received) from None
                raise _hang(stop.place, stop.seconds) from None

    def lift_deadline(self) -> None:
        self._deadline = self._end = math.inf

    def load(self, loader: Callable[..., dict[str, Plugin]], *args: Any) -> dict[str, Plugin]:
        """The loader's last argument is the watchdog. The problem's own costs are added."""
        with self._guarded():
            plugins = loader(*args, self.watchdog)
            costs = try_costs(self.problem, self.watchdog)
        self._operators = make_operators(self.params, plugins, self.watchdog)
        self._leave_out(prepare_costs(self.problem, self.say))
        return plugins | costs

    def _leave_out(self, compile_seconds: float) -> None:
        self.clock.add(-compile_seconds)
        self._note_compiling(compile_seconds)

    def _note_compiling(self, seconds: float) -> None:
        self._record["compile_seconds"] = round(self._record.get("compile_seconds", 0) + seconds, 3)

    @contextmanager
    def _compiling(self) -> Iterator[None]:
        """While numba works for a plug-in."""
        with self._guardian.paused() if self._guardian else nullcontext():
            self.clock.pause()
            try:
                yield
            finally:
                self._note_compiling(self.clock.go_on())

    def start(self) -> Evolution:
        def announce(message: str) -> None:
            self.signals.urgent = True
            self.say(message)

        self._leave_out(warm_up(self.problem, announce))
        self.signals.urgent = False
        search, first = search_for(self.problem, dict(self.params.tuning)), self.first_timetable
        self._deadline -= search.seconds_to_finish
        used = {name for tuning in (*OWN_GROUPS, *search.tunings) for name in tuning.numbers()}
        if unused := [n for n, _ in self.params.tuning if n not in used and not is_argument(n)]:
            self.say(f"Note: the search for this problem does not use {listing(unused)}.")
        self.evolution = Evolution(search, self.params, self._operators, self.seed, first)
        return self.evolution

    def record_in(self, folder: RunFolder, record: dict[str, Any]) -> None:
        so_far, self._record, self._folder = self._record.get("compile_seconds", 0), record, folder
        self._note_compiling(so_far)
        self._recorder = self.cleanup.enter_context(
            closing(Recorder(folder, record, self.evolution))
        )

    def run(self, budget: Budget | None = None) -> Result:
        """A fault is raised again once the best timetable is saved."""
        try:
            with self._guarded():
                stopped_by = self._breed(budget or self.budget())
            return self.finish(stopped_by, between_births=True)
        except BrokenOff as stop:
            if self.signals.received:
                return self.finish(self.signals.received.name)
            if stop.seconds < self._patience() and self.evolution.best:
                return self.finish("time")
            fault: Exception = _hang(stop.place, stop.seconds)
        except Exception as error:
            fault = error
        with suppress(InputError):  # the fault may be the very disk
            self.finish("fault")
        raise fault

    @property
    def budget_name(self) -> str:
        return "generations" if self.params.generations else "time"

    def budget(self) -> Budget:
        if self.params.generations:
            return generation_budget(self.params.generations)
        return TimeBudget(self.clock, lambda: self._deadline, self.evolution.context.progress)

    def _breed(self, budget: Budget) -> str:
        """Returns why it stopped."""
        if reason := self.evolution.own_reason_to_stop():
            return reason
        for birth in self.evolution.births(budget):
            if reason := self.note(birth):
                return reason
        return self.budget_name

    def note(self, birth: Birth) -> str | None:
        """Log a birth, and show it to the callback. Returns any reason to stop."""
        evolution, now = self.evolution, self.clock()
        row, born = generation_row(evolution, birth, now), birth_row(evolution, birth, now)
        born = self._operators.feedback.close_birth(born)
        if not self.clock.is_of_process:  # a command returns no logbook, and it grows large
            evolution.logbook.record(**row)
        if self._recorder:
            self._recorder.log(row, born)
        seen = Generation(row, born, tuple(evolution.population), evolution.context.best)
        wish = "callback" if self._callback and self._callback(seen) else None
        signal = self.signals.received.name if self.signals.received else None
        if reason := evolution.own_reason_to_stop() or wish or signal:
            return reason
        if self._recorder and self._checkpoint_due <= now < self._deadline - CHECKPOINT_SECONDS / 2:
            self._checkpoint_due = now + self._checkpoint(self._recorder)
        return None

    def _checkpoint(self, recorder: Recorder) -> float:
        """Returns the seconds until the next. What it takes tells how long the ending will."""
        began = self.clock()
        timetable, verdict = self._best()
        if not self.problem.conventions.is_benchmark:
            ending = CHECKS_TO_END * (self.clock() - began)
            self._deadline = min(self._deadline, self._end - ending)
        with suppress(FileHeld):  # the next checkpoint makes up for it
            recorder.checkpoint()
            recorder.save(timetable, verdict, "running", None, self.clock())
        return max(CHECKPOINT_SECONDS, (self.clock() - began) / CHECKPOINT_SHARE)

    def finish(self, stopped_by: str, between_births: bool = False) -> Result:
        timetable, verdict = self._best()
        status, evolution = _STATUS.get(stopped_by, "finished"), self.evolution
        if stopped_by != "fault":
            self._explain(timetable, lambda: self.clock() < self._end)
        if self._recorder:
            if between_births:
                self._recorder.snapshot()
                if status != "finished":
                    self._recorder.checkpoint()
            self._recorder.save(timetable, verdict, status, stopped_by, self.clock())
        run = self._folder.path if self._folder else None
        return Result(
            timetable,
            verdict,
            self.seed,
            evolution.generation,
            self.clock(),
            stopped_by,
            run,
            evolution.logbook,
            problem=self.problem,
        )

    def _best(self) -> tuple[Timetable, Verdict]:
        """Nothing is reported that the plain checker has not confirmed."""
        best = self.evolution.best
        if best is None or self._checked is None or self._checked[0] is not best:
            solution = self.evolution.best_individual().solution
            timetable, cost = self.evolution.context.search.finish(solution), solution.cost
            verdict = check(self.problem, timetable)
            differs = any(getattr(verdict, name) != total for name, total in cost.totals.items())
            if any(verdict.hard.values()) or differs:
                raise RuntimeError(
                    f"a bug in evott: the search found {cost}, the checker {verdict.as_dict()}"
                )
            self._checked = best, timetable, verdict
        return self._checked[1:]

    def _patience(self) -> float:
        return max(HANG_SECONDS, 3 * self.watchdog.longest_call)

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """Only a process that exists for this run may be ended."""
        if not (self.clock.is_of_process and self._has_plugins and can_guard()):
            yield
            return
        guardian, evolution = Guardian(), getattr(self, "evolution", None)

        @contextmanager
        def reported(place: str) -> Iterator[None]:
            call = Call(
                place, self._patience(), evolution.generation if evolution else 0, self.clock()
            )
            guardian.call_begins(call, evolution and evolution.best_individual())
            try:
                yield
            finally:
                guardian.call_ends()

        self.watchdog.around_call, self._guardian = reported, guardian
        cpu_left = self._deadline - self.clock() if self._deadline < math.inf else None
        with guardian.watching(cpu_left, self._deadline + HANG_SECONDS, self._end_at_hang):
            yield

    def _end_at_hang(self, hang: Hang) -> None:
        """This runs in the guardian, whose clock and evolution stood still."""
        if hang.best:
            self.evolution.best, self.evolution.generation = hang.best, hang.call.generation
            used = min(hang.call.cpu_seconds + hang.seconds, self._deadline + CPU_GRACE)
            self.clock.add(used - self.clock())
            with suppress(InputError):
                self.finish("fault")
        cause = "a signal came" if hang.at_signal else "the budget ran out"
        self.say(f"Error: {_hang(hang.call.place, hang.seconds, cause)}")

    def _is_overdue(self, lasted: float) -> bool:
        if self.signals.received:
            return self.watchdog.is_compiling or lasted > HANG_SECONDS / 2
        # A plug-in that sleeps uses no CPU time, so the time on the wall bounds it too.
        return self.clock() >= self._deadline or lasted > self._deadline + HANG_SECONDS


def _hang(place: str, seconds: float, cause: str = "the budget ran out") -> PluginError:
    return PluginError(f"{place} had not returned after {seconds:.1f} s, when {cause}")
