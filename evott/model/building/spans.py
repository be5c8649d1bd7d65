"""Times of the week as a program writes them: `Mon Wed 09:00-10:15`, `Mon-Fri` or `14:00-18:00`."""

import re
from collections.abc import Iterable

from evott.model.costs import is_count
from evott.model.errors import InputError
from evott.model.limits import MAX_WEEKS
from evott.model.week import EVERY_WEEK, WHOLE_DAY, Pattern
from evott.model.weekdays import weekday

_SPAN = re.compile(r"([^\d]*?)\s*(?:(\d\d?):([0-5]\d)\s*-\s*(\d\d?):([0-5]\d))?")
_EVERY_DAY = (1 << 7) - 1


def span_of(text: str) -> Pattern:
    """Monday is day 0. Without days it has them all, and without times the whole day."""
    if isinstance(text, str) and text.strip() and (match := _SPAN.fullmatch(text.strip())):
        hour, minute, end_hour, end_minute = (
            map(int, match.groups()[1:]) if match[2] else (0, 0, 24, 0)
        )
        span = Pattern(_days(match[1]), 60 * hour + minute, 60 * end_hour + end_minute)
        if span.days and span.start < span.end <= WHOLE_DAY:
            return span
    raise InputError(f"{text!r} is not a time such as 'Mon Wed 09:00-10:15' or 'Mon-Fri'")


def _days(text: str) -> int:
    """0 where one is unknown."""
    days = 0
    for word in text.replace(",", " ").split():
        start, _, end = word.partition("-")
        first, last = weekday(start), weekday(end or start)
        if first is None or last is None or first > last:
            return 0
        days |= (2 << last) - (1 << first)
    return days or _EVERY_DAY


def weeks_of(numbers: Iterable[int] | None) -> int:
    """They count from 1."""
    if numbers is None:
        return EVERY_WEEK
    weeks = set(numbers) if isinstance(numbers, Iterable) else set()
    if not weeks or not all(week and is_count(week, MAX_WEEKS) for week in weeks):
        raise InputError(f"weeks are a list of numbers from 1 to {MAX_WEEKS}, not {numbers!r}")
    return sum(1 << int(week) - 1 for week in weeks)


def lies_within(slot: Pattern, span: Pattern) -> bool:
    return not slot.days & ~span.days and span.start <= slot.start and slot.end <= span.end


def touches(slot: Pattern, span: Pattern) -> bool:
    share_a_date = slot.days & span.days and slot.weeks & span.weeks
    return bool(share_a_date) and slot.start < span.end and span.start < slot.end
