"""The teaching week: its slots are the periods of a grid, or patterns that may overlap."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import time
from functools import cached_property
from numbers import Integral
from typing import NamedTuple

import numpy as np

from evott.model.arrays import BoolArray, IntArray, frozen
from evott.model.errors import InputError
from evott.model.limits import MAX_DAYS, MAX_PATTERNS, MAX_PERIODS, MAX_WEEKS

LONGEST_PAUSE = 30  # minutes between two periods that one meeting may span
MIDNIGHT = time.max  # at the end of a day, since `time` has no 24:00
EVERY_WEEK = (1 << MAX_WEEKS) - 1
WHOLE_DAY = 24 * 60
_DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Pattern(NamedTuple):
    """One way to hold a meeting: on all of these days, at one time and in one room."""

    days: int  # a bit for each
    start: int  # in minutes since midnight
    end: int
    weeks: int = EVERY_WEEK  # a bit for each

    @property
    def first_day(self) -> int:
        return (self.days & -self.days).bit_length() - 1


@dataclass(frozen=True)
class Week:
    """Days of any length. Slots count from 0, day after day; the default is the competition's.

    `day_names` (one a day) are labels only. `times` (a start and an end for each slot) also tell
    where the breaks lie, and which periods of two days start alike. `n_weeks` is the length
    of the term, over which some relations take their mean.

    `Week.of_patterns` makes one whose slots are `patterns`.
    """

    day_lengths: tuple[int, ...] = (9, 9, 9, 9, 9)
    day_names: tuple[str, ...] = ()
    times: tuple[tuple[time, time], ...] = ()
    n_weeks: int = MAX_WEEKS
    patterns: tuple[Pattern, ...] = ()
    periods: "Week | None" = None  # beside patterns, the grid that the costs of a day count

    @classmethod
    def of_patterns(
        cls,
        patterns: Iterable[Sequence[int]],
        day_names: Sequence[str] = (),
        n_weeks: int = MAX_WEEKS,
        periods: "Week | None" = None,
    ) -> "Week":
        """Its slots are the distinct patterns, sorted; `slot_of` finds one.

        A slot's `day_of` is its pattern's first day. Without `periods`, they are half hours.
        """
        own = sorted(
            {checked_pattern(one) for one in patterns}, key=lambda p: (p.first_day, *p[1:], p.days)
        )
        if not 1 <= len(own) <= MAX_PATTERNS:
            raise InputError(f"a week has 1 to {MAX_PATTERNS:,} patterns, not {len(own):,}")
        used = max(pattern.days for pattern in own).bit_length()
        names = tuple(day_names) or (periods.day_names if periods else ())
        names = names or day_names_for(periods.n_days if periods else used)
        if used > len(names) or (periods and (periods.n_days != len(names) or not periods.times)):
            raise InputError(
                f"patterns on {used} days need names, and any periods times, for them all"
            )
        lengths = np.bincount([pattern.first_day for pattern in own], minlength=len(names))
        times = tuple((time_at(pattern.start), time_at(pattern.end)) for pattern in own)
        periods = replace(periods or _even_periods(own, names), n_weeks=n_weeks)
        return cls(tuple(lengths.tolist()), names, times, n_weeks, tuple(own), periods)

    def __post_init__(self) -> None:
        if not 1 <= self.n_days <= MAX_DAYS:
            raise InputError(f"a week has 1 to {MAX_DAYS} days, not {self.n_days}")
        if self.n_weeks not in range(1, MAX_WEEKS + 1):
            raise InputError(f"a term has 1 to {MAX_WEEKS} weeks, not {self.n_weeks}")
        for length in () if self.patterns else self.day_lengths:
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

    @property
    def grid(self) -> "Week":
        """The periods of its days."""
        return self.periods or self

    @cached_property
    def slot_of(self) -> dict[Pattern, int]:
        return {pattern: slot for slot, pattern in enumerate(self.patterns)}

    @cached_property
    def days_of(self) -> IntArray:
        """Each slot's days, a bit for each."""
        return frozen([pattern.days for pattern in self.patterns] or 1 << self.day_of)

    @cached_property
    def weeks_of(self) -> IntArray:
        """Each slot's weeks, a bit for each."""
        return frozen([pattern.weeks for pattern in self.patterns] or [EVERY_WEEK] * self.n_slots)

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
    def end_of(self) -> IntArray:
        """In minutes since midnight, where it has times."""
        return frozen([minutes_of(as_end(end, start)) for start, end in self.times])

    @cached_property
    def follows_on(self) -> BoolArray:
        """For each slot, whether a meeting can run on into it from the slot before."""
        follows = (self.period_of > 0) & (not self.patterns)
        if self.times:
            follows[1:] &= self.start_of[1:] - self.end_of[:-1] <= LONGEST_PAUSE
        return frozen(follows, bool)


def checked_pattern(given: Sequence[int]) -> Pattern:
    is_whole = isinstance(given, tuple | list) and all(isinstance(n, Integral) for n in given)
    pattern = Pattern(*map(int, given)) if is_whole and len(given) in (3, 4) else Pattern(0, 0, 0)
    has_dates = 0 < pattern.days < 1 << MAX_DAYS and 0 < pattern.weeks <= EVERY_WEEK
    if not (has_dates and 0 <= pattern.start < pattern.end <= WHOLE_DAY):
        wanted = "days, a start and a later end in minutes within the day, and perhaps weeks"
        raise InputError(f"a pattern is {wanted}, not {given!r}")
    return pattern


def _even_periods(patterns: Sequence[Pattern], day_names: tuple[str, ...]) -> Week:
    """Half hours around the patterns, or hours where a day would have too many."""
    first, last = min(p.start for p in patterns), max(p.end for p in patterns)
    step = 30 if -(-last // 30) - first // 30 <= MAX_PERIODS else 60
    starts = range(first // step * step, last, step)
    times = tuple((time_at(start), time_at(start + step)) for start in starts)
    return Week((len(times),) * len(day_names), day_names, times * len(day_names))


def day_names_for(n_days: int) -> tuple[str, ...]:
    return _DAY_NAMES[:n_days] if n_days <= 7 else tuple(f"Day {d + 1}" for d in range(n_days))


def time_at(minutes: int) -> time:
    return MIDNIGHT if minutes >= WHOLE_DAY else time(*divmod(minutes, 60))


def minutes_of(clock: time) -> int:
    """Since the day began."""
    return WHOLE_DAY if clock == MIDNIGHT else 60 * clock.hour + clock.minute


def clock_text(clock: time) -> str:
    return "{:02}:{:02}".format(*divmod(minutes_of(clock), 60))


def as_end(end: time, start: time) -> time:
    """`00:00` ends an evening. After a morning's start, `12 am` is more likely a slip for noon."""
    return MIDNIGHT if end == time(0) and start >= time(12) else end
