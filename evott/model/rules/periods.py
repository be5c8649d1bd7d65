"""Sets of a day's periods, each a whole number whose bit 0 is the first period."""

from collections.abc import Iterable
from datetime import time


def size_of(periods: int) -> int:
    return periods.bit_count()


def last_of(periods: int) -> int:
    """-1 if there are none."""
    return periods.bit_length() - 1


def between(periods: int) -> int:
    """The other periods from the first of these to the last."""
    return ((1 << last_of(periods) + 1) - 1) & -(periods & -periods) & ~periods


def past_limit_in_a_row(periods: int, limit: int) -> int:
    """How many of them come straight after `limit` others."""
    for _ in range(limit):
        periods &= periods << 1
    return size_of(periods)


def periods_within(times: Iterable[tuple[time, time]], span: tuple[time, time]) -> int:
    return sum(1 << p for p, (start, end) in enumerate(times) if span[0] <= start <= end <= span[1])
