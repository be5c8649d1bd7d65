"""Ending a run that was given no budget, once more time is plainly of no use.

The evidence is that searches which began afresh keep arriving at the best cost known.
"""

from dataclasses import dataclass

COOLINGS_END_AT = (0.002, 0.005, 0.01, 0.02, 0.04, 0.1)  # of the run; each is longer than the last
AGREEING_COOLINGS = 3
AGREEING_RESTARTS = 10  # of the search for feasibility, whose luck varies more
CLOSING_SHARE = 0.25  # of the time until then, to lower the soft cost of a partial timetable
IDLE_BIRTHS, IDLE_FACTOR = 5000, 3  # without annealing, where nothing begins afresh


@dataclass
class Settling:
    """So many searches have `agreed` on this `result`. The run is over once it `ends_at`."""

    result: list[float] | None = None
    agreed: int = 0
    ends_at: float | None = None

    def note_cooling(self, best: tuple[float, ...], reached: bool, progress: float) -> bool:
        """Whether the run is over."""
        if self._agreeing(best, reached) >= AGREEING_COOLINGS:
            self.ends_at = progress
        return self.ends_at is not None

    def note_restart(self, fewest_unplaced: int, reached: bool, progress: float) -> bool:
        """Whether to give up on placing every event."""
        if self._agreeing((fewest_unplaced,), reached) >= AGREEING_RESTARTS:
            self.ends_at = min(progress * (1 + CLOSING_SHARE), 1.0)
        return self.ends_at is not None

    def note_birth(self, generation: int, last_best: int, progress: float) -> None:
        if generation - last_best > max(IDLE_BIRTHS, IDLE_FACTOR * last_best):
            self.ends_at = progress

    def is_over(self, progress: float) -> bool:
        return self.ends_at is not None and progress >= self.ends_at

    def _agreeing(self, best: tuple[float, ...], reached: bool) -> int:
        if list(best) != self.result:
            self.result, self.agreed = list(best), 0
        self.agreed += reached
        return self.agreed
