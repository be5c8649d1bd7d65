"""A term: its days, the weeks that they count as, and those on which nothing is taught."""

import math
import warnings
from collections.abc import Collection, Iterator
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple
from zoneinfo import ZoneInfo

from evott.model.errors import InputNote
from evott.model.labels import listing


class Swap(NamedTuple):
    """A date that has the timetable of a day by its name, or that of another date."""

    on: date
    follows: str | date

    def __str__(self) -> str:
        return f"--swap {self.on}={self.follows}"


class Term(NamedTuple):
    """Its first week is the seven days from `first_day` on. Days off do not shift the count."""

    first_day: date
    weeks: int
    zone: ZoneInfo
    days_off: frozenset[date] = frozenset()
    skipped: tuple[date, ...] = ()  # for each week that is not counted, the end of its recess

    @property
    def last_day(self) -> date:
        return max(day for day, _ in self.days())

    def number_of(self, day: date) -> int:
        """The days of term before it."""
        return (day - self.first_day).days - 7 * sum(end <= day for end in self.skipped)

    def days(self) -> Iterator[tuple[date, int]]:
        """Each date with its number. Those of a recess have the numbers of other days too."""
        for later in range(7 * (self.weeks + len(self.skipped))):
            day = self.first_day + timedelta(later)
            if (number := self.number_of(day)) < 7 * self.weeks:
                yield day, number

    def with_recess(self, recess: Collection[date], weekdays: Collection[int]) -> "Term":
        """Only whole weeks are taken out of the count, so that the days of a week stay in order.

        A week is whole if it has all the `weekdays`, on which there is teaching. Holidays next to
        a recess can complete its week.
        """
        term = self._replace(days_off=self.days_off.union(recess))
        span = range((max(term.days_off, default=self.first_day) - self.first_day).days + 1)
        dates = (self.first_day + timedelta(later) for later in span)
        taught = (day for day in dates if day.weekday() in weekdays)
        for _, stretch in groupby(taught, term.days_off.__contains__):
            days = list(stretch)
            own = [day for day in days if day in recess]
            if own and term.number_of(days[0]) < 7 * term.weeks:
                weeks = min(len(days) // len(weekdays), math.ceil(len(own) / len(weekdays)))
                term = term._replace(skipped=term.skipped + (days[-1],) * weeks)
                _note_rest(own[weeks * len(weekdays) :])
        return term


def _note_rest(days: list[date]) -> None:
    if days:
        note = (
            "a recess takes only whole weeks out of the count; what is left over is taken as "
            f"a holiday: {listing(map(str, days))}."
        )
        warnings.warn(note, InputNote, stacklevel=1)
