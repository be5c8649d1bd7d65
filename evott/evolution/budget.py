"""The budget checker: the only part of a run that reads a clock.

A budget is asked before each birth how far the run has come, from 0 to 1, and says None to stop.
Its answers have six decimals and are logged, so a replay can read them in place of the clock.
"""

import time
from collections import deque
from collections.abc import Callable, Sequence

from evott.model.problem import Problem

Budget = Callable[[int], float | None]
STEPS = 1_000_000


class CpuClock:
    """CPU seconds that count against a run."""

    def __init__(self, source: Callable[[], float], offset: float, exit_cost: float) -> None:
        self._source, self._offset, self.exit_cost = source, offset, exit_cost
        self._paused_at: float | None = None

    @property
    def is_of_process(self) -> bool:
        return self._source is time.process_time

    @classmethod
    def of_process(cls) -> "CpuClock":
        """For a process that exists for one run: all its time counts, to its exit."""
        return cls(time.process_time, 0.0, exit_cost=0.25)

    @classmethod
    def from_now(cls) -> "CpuClock":
        """For a run inside someone else's process: only this thread counts, from now."""
        return cls(time.thread_time, -time.thread_time(), exit_cost=0.0)

    def __call__(self) -> float:
        return (self._source() if self._paused_at is None else self._paused_at) + self._offset

    def pause(self) -> None:
        self._paused_at = self._source()

    def go_on(self) -> float:
        """Returns the seconds that were left out."""
        left_out = 0.0 if self._paused_at is None else self._source() - self._paused_at
        self._offset, self._paused_at = self._offset - left_out, None
        return left_out

    def add(self, seconds: float) -> None:
        self._offset += seconds

    def deadline(self, seconds: float, problem: Problem) -> float:
        """When the search must end, to leave time for checking, writing and exiting."""
        finishing = 0.04 + 3e-6 * len(problem.enrolments) + 3e-9 * problem.n_events**2
        finishing += 3e-5 * problem.n_events
        return seconds - self.exit_cost - finishing - 0.002 * min(seconds, 100)


def rounded_progress(progress: float) -> float:
    return min(int(progress * STEPS), STEPS - 1) / STEPS


class TimeBudget:
    """Stops when the longest of the last births might not fit again. One birth always runs.

    The deadline may come closer as the run goes.
    """

    def __init__(
        self, clock: Callable[[], float], deadline: Callable[[], float], progress: float = 0.0
    ) -> None:
        self._clock, self._deadline, self._done_before = clock, deadline, progress
        self._began: float | None = None
        self._asked = 0.0
        self._births = deque([0.0], maxlen=16)

    def __call__(self, generation: int) -> float | None:
        now, deadline = self._clock(), self._deadline()
        if self._began is None:
            self._began = now
        else:
            self._births.append(now - self._asked)
        self._asked = now
        if generation == 1:
            return 0.0
        if now + 1.5 * max(self._births) >= deadline:
            return None
        share = (now - self._began) / (deadline - self._began)
        progress = rounded_progress(self._done_before + share * (1 - self._done_before))
        return max(progress, self._done_before)  # rounding it again may take a step off


def generation_budget(generations: int) -> Budget:
    def progress(generation: int) -> float | None:
        if generation > generations:
            return None
        return rounded_progress((generation - 1) / max(generations - 1, 1))

    return progress


def recorded_budget(record: Sequence[float]) -> Budget:
    return lambda generation: record[generation - 1] if generation <= len(record) else None
