"""The teaching week: how slots fall into days and periods."""

from dataclasses import dataclass
from datetime import time
from functools import cached_property

import numpy as np

from evott.model.arrays import BoolArray, IntArray, frozen
from evott.model.errors import InputError
from evott.model.limits import MAX_DAYS, MAX_PERIODS

LONGEST_PAUSE = 30  # minutes between two periods that one meeting may span
MIDNIGHT = time.max  # at the end of a day, since `time` has no 24:00


@dataclass(frozen=True)
class Week:
    """Days of any length. Slots count from 0, day after day; the default is the competition's.

    `day_names` (one a day) are labels only. `times` (a start and an end for each slot) also tell
    where the breaks lie, and which periods of two days start alike.
    """

    day_lengths: tuple[int, ...] = (9, 9, 9, 9, 9)
    day_names: tuple[str, ...] = ()
    times: tuple[tuple[time, time], ...] = ()

    def __post_init__(self) -> None:
        if not 1 <= self.n_days <= MAX_DAYS:
            raise InputError(f"a week has 1 to {MAX_DAYS} days, not {self.n_days}")
        for length in self.day_lengths:
            if length not in range(1, MAX_PERIODS + 1):
                raise InputError(f"a day has 1 to {MAX_PERIODS} periods, not {length}")
        if len(self.day_names) not in (0, self.n_days):
            raise InputError(f"{len(self.day_names)} day names for {self.n_days} days")
        if len(self.times) not in (0, self.n_slots):
            raise InputError(f"{len(self.times)} times for {self.n_slots} slots")

    @property
    def n_days(self) -> int:
        return len(self.day_lengths)

    @property
    def n_slots(self) -> int:
        return sum(self.day_lengths)

    @cached_property
    def day_starts(self) -> IntArray:
        """Each day's first slot, and then the number of slots."""
        return frozen(np.cumsum((0, *self.day_lengths)))

    @cached_property
    def day_of(self) -> IntArray:
        """The day of each slot."""
        return frozen(np.repeat(np.arange(self.n_days), self.day_lengths))

    @cached_property
    def period_of(self) -> IntArray:
        """The period of each slot within its day."""
        return frozen(np.arange(self.n_slots) - self.day_starts[self.day_of])

    @cached_property
    def last_slots(self) -> IntArray:
        """Each day's last slot."""
        return frozen(self.day_starts[1:] - 1)

    @cached_property
    def start_of(self) -> IntArray:
        """Equal for slots that start at the same time of day."""
        return frozen([minutes_of(start) for start, _ in self.times] or self.period_of)

    @cached_property
    def follows_on(self) -> BoolArray:
        """For each slot, whether a meeting can run on into it from the slot before."""
        follows = self.period_of > 0
        if self.times:
            ends = np.array([minutes_of(end) for _, end in self.times])
            follows[1:] &= self.start_of[1:] - ends[:-1] <= LONGEST_PAUSE
        return frozen(follows, bool)


def minutes_of(clock: time) -> int:
    """Since the day began."""
    return 24 * 60 if clock == MIDNIGHT else 60 * clock.hour + clock.minute


def clock_text(clock: time) -> str:
    return "{:02}:{:02}".format(*divmod(minutes_of(clock), 60))


def as_end(end: time, start: time) -> time:
    """`00:00` ends an evening. After a morning's start, `12 am` is more likely a slip for noon."""
    return MIDNIGHT if end == time(0) and start >= time(12) else end
