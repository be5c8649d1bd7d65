"""The costs of a student's or a teacher's day.

The kernels compile these very functions, so they keep to whole numbers, loops and plain functions.
"""

from typing import NamedTuple

from evott.model.rules.definition import Definition, Limit, Per, definer
from evott.model.rules.periods import between, past_limit_in_a_row, size_of

DAY_COSTS: dict[str, Definition] = {}
per_day, per_week = definer(DAY_COSTS, Per.DAY), definer(DAY_COSTS, Per.WEEK)


class Day(NamedTuple):
    periods: int  # that the day has
    busy: int  # the set of those with a meeting; see `periods`
    meetings: int = 0
    clashes: int = 0  # the meetings too many, summed over the periods, each in its worst week
    isolated: int = 0  # meetings with no other just before or after
    last_meetings: int = 0  # those that take the last period
    building_changes: int = 0  # those that start as one in another building ends, with no break


@per_day(
    "period{s} in which {who} has a meeting too many",
    also_called="conflict, student clash, student conflict",
)
def clash(day: Day, limit: int) -> int:
    """A student's meetings at the same time. With no row, these are forbidden."""
    return day.clashes


@per_day(
    "idle period{s} between {who}'s meetings[, past {limit} in a gap]",
    limit=0,
    also_called="idle periods, idle time",
)
def gaps(day: Day, limit: int) -> int:
    """Idle periods between two meetings, past the limit in each gap."""
    return past_limit_in_a_row(between(day.busy), limit)


@per_day(
    "period{s} that {who} has past {limit} in a row",
    limit=2,
    also_called="consecutive, consecutive periods",
)
def in_a_row(day: Day, limit: int) -> int:
    """Periods past the limit in an unbroken run."""
    return past_limit_in_a_row(day.busy, limit)


@per_day("period{s} that {who} has past {limit} in a day", limit=Limit.COUNT)
def long_day(day: Day, limit: int) -> int:
    """A day's busy periods past the limit."""
    return max(size_of(day.busy) - limit, 0)


@per_week("day{s} on which {who} comes in, past {limit} a week", limit=Limit.COUNT)
def days(week: Day, limit: int) -> int:
    """Days with any meeting, past the limit."""
    return max(size_of(week.busy) - limit, 0)


@per_day(
    "day{s} on which {who} has no free period within {limit}",
    limit=Limit.TIMES,
    also_called="lunch, lunch break, no lunch break",
)
def no_lunch(day: Day, limit: int) -> int:
    """Days with no free period within the limit, such as 12:00-14:00."""
    return day.busy & limit == limit


@per_day("day{s} on which {who} comes in for one meeting")
def single_event(day: Day, limit: int) -> int:
    """Days with exactly one meeting."""
    return day.meetings == 1


@per_day("meeting{s} of {who} with no other just before or after")
def isolated(day: Day, limit: int) -> int:
    """Meetings with no other just before or after them."""
    return day.isolated


@per_day("time{s} that {who} has a day's last period")
def last_period(day: Day, limit: int) -> int:
    """Meetings in a day's last period."""
    return day.last_meetings


@per_day("time{s} that {who} changes buildings with no break")
def building_change(day: Day, limit: int) -> int:
    """Meetings that start as the one before ends, in another building."""
    return day.building_changes
