"""The kinds of relation between meetings. The kernels compile these functions too.

Times are in minutes. A function of a pair says whether the relation holds, for the one that is
listed first and a later one. A function of a set gives the excess.
"""

from collections.abc import Callable, Sequence
from enum import Enum
from inspect import getdoc
from typing import Any, NamedTuple

from evott.model.rules.periods import size_of


class Placed(NamedTuple):
    days: int  # a bit for each
    start: int
    end: int
    weeks: int  # a bit for each
    room: int  # or -1
    break_end: int  # the latest start that still follows straight after it


class Over(Enum):
    PAIRS = "each two of its meetings"
    NEIGHBOURS = "each meeting and the next in its list"
    DAYS = "the days that its meetings use between them"
    DATES = "its meetings on each date; the cost is the mean over the term's weeks, rounded down"
    SECTIONS = "students' choices"


class Kind(NamedTuple):
    name: str
    over: Over
    function: Callable[..., Any]
    limits: tuple[str, ...] = ()  # what each part of its limit counts: "minutes" or another noun
    is_always_hard: bool = False

    @property
    def meaning(self) -> str:
        return getdoc(self.function) or ""


RELATIONS: dict[str, Kind] = {}


def relation(over: Over, *limits: str, is_always_hard: bool = False) -> Callable[[Any], Any]:
    """Makes a function the kind of its name."""

    def register(function: Callable[..., Any]) -> Callable[..., Any]:
        name = function.__name__
        RELATIONS[name] = Kind(name, over, function, limits, is_always_hard)
        return function

    return register


def share_a_date(a: Placed, b: Placed) -> bool:
    return (a.days & b.days != 0) & (a.weeks & b.weeks != 0)


def are_within(a: Placed, b: Placed, gap: int) -> bool:
    """Whether they overlap on some date, or have less than the gap between them."""
    return share_a_date(a, b) & (a.start < b.end + gap) & (b.start < a.end + gap)


def one_within_other(ours: int, theirs: int) -> bool:
    return (ours | theirs == ours) | (ours | theirs == theirs)


def is_earlier_in_week(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """The rule of a problem's `precedences`, which ignore weeks."""
    ours, theirs = a.days & -a.days, b.days & -b.days
    return (ours < theirs) | (ours == theirs) & (a.end <= b.start)


def start_together(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """The rule of a problem's `together`."""
    return (a.days == b.days) & (a.start == b.start)


@relation(Over.PAIRS)
def same_start(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """They start at the same time of day, on whichever days."""
    return a.start == b.start


@relation(Over.PAIRS)
def same_time(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """By the time of day, the shorter lies within the longer."""
    return (a.start <= b.start) & (b.end <= a.end) | (b.start <= a.start) & (a.end <= b.end)


@relation(Over.PAIRS)
def different_time(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """Their times of day do not overlap, on whichever days."""
    return (a.end <= b.start) | (b.end <= a.start)


@relation(Over.PAIRS)
def same_days(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """The days of one are all days of the other."""
    return one_within_other(a.days, b.days)


@relation(Over.PAIRS)
def different_days(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """They share no day of the week."""
    return a.days & b.days == 0


@relation(Over.PAIRS)
def same_weeks(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """The weeks of one are all weeks of the other."""
    return one_within_other(a.weeks, b.weeks)


@relation(Over.PAIRS)
def different_weeks(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """They share no week."""
    return a.weeks & b.weeks == 0


@relation(Over.PAIRS)
def same_room(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """They are in one room."""
    return a.room == b.room


@relation(Over.PAIRS)
def different_room(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """They are in different rooms."""
    return a.room != b.room


@relation(Over.PAIRS)
def overlap(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """They overlap on some date."""
    return are_within(a, b, 0)


@relation(Over.PAIRS)
def not_overlap(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """They never overlap."""
    return not are_within(a, b, 0)


@relation(Over.PAIRS)
def same_attendees(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """One person can attend both: they never overlap, and leave the time to travel."""
    return not are_within(a, b, travel)


@relation(Over.PAIRS, "minutes")
def min_gap(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """On one date, at least the limit lies between them."""
    return not are_within(a, b, limit)


@relation(Over.PAIRS, "minutes")
def work_day(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """On one date, at most the limit lies between the first start and the last end."""
    return (not share_a_date(a, b)) | (max(a.end, b.end) - min(a.start, b.start) <= limit)


@relation(Over.PAIRS)
def precedence(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """Each is first held after those before it in the list are first over."""
    ours, theirs = a.weeks & -a.weeks, b.weeks & -b.weeks
    return (ours < theirs) | (ours == theirs) & is_earlier_in_week(a, b, limit, travel)


@relation(Over.NEIGHBOURS)
def back_to_back(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """Each starts on the day of the one before, as that one ends or after its break."""
    return one_within_other(a.days, b.days) & (a.end <= b.start) & (b.start <= a.break_end)


@relation(Over.NEIGHBOURS, is_always_hard=True)
def cross_listed(a: Placed, b: Placed, limit: int, travel: int) -> bool:
    """They are one class under several names: one time, one room that seats them all, no clash."""
    is_one_time = start_together(a, b, limit, travel) & (a.end == b.end) & (a.weeks == b.weeks)
    return is_one_time & (a.room == b.room)


@relation(Over.SECTIONS, is_always_hard=True)
def same_section() -> None:
    """A student has the section of the same name in each."""


@relation(Over.DAYS, "days")
def max_days(days: int, limit: int) -> int:
    """They use at most so many days of the week."""
    return max(size_of(days) - limit, 0)


# The meetings of one date are the first `n` entries of `starts` and `ends`, in order of start.
Minutes = Sequence[int]


@relation(Over.DATES, "minutes")
def max_day_load(starts: Minutes, ends: Minutes, n: int, limit: int, gap: int) -> int:
    """On each date, their lengths add up to at most the limit. Each five minutes more count 1."""
    load = 0
    for index in range(n):
        load += ends[index] - starts[index]
    return -(-max(load - limit, 0) // 5)


@relation(Over.DATES, "breaks", "minutes")
def max_breaks(starts: Minutes, ends: Minutes, n: int, limit: int, gap: int) -> int:
    """On each date, they have at most so many breaks of more than so many minutes."""
    breaks, end = 0, ends[0]
    for index in range(1, n):
        breaks += starts[index] > end + gap
        end = max(end, ends[index])
    return max(breaks - limit, 0)


@relation(Over.DATES, "minutes", "minutes")
def max_block(starts: Minutes, ends: Minutes, n: int, limit: int, gap: int) -> int:
    """No run of them lasts longer than the first limit, with no break longer than the second.

    A run whose meetings all start together may.
    """
    excess, first, end = 0, 0, ends[0]
    for index in range(1, n + 1):
        if index == n or starts[index] > end + gap:
            excess += (end - starts[first] > limit) & (starts[index - 1] != starts[first])
            first = index
        if index < n:
            end = max(end, ends[index])
    return excess
