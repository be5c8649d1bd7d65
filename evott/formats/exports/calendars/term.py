"""A term, and the dates in it on which a weekly meeting is held."""

import warnings
from datetime import date, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from evott.model.errors import InputError, InputNote
from evott.model.limits import MAX_WEEKS
from evott.model.term_weeks import is_regular
from evott.model.week import Week
from evott.model.weekdays import weekdays_of


class Term(NamedTuple):
    """Its first week is the seven days from `first_day` on. Holidays do not shift the count."""

    first_day: date
    weeks: int
    zone: ZoneInfo
    holidays: frozenset[date] = frozenset()

    @property
    def last_day(self) -> date:
        return self.first_day + timedelta(weeks=self.weeks, days=-1)

    def first_on(self, day: int) -> date:
        """The term's first date on that weekday."""
        return self.first_day + timedelta((day - self.first_day.weekday()) % 7)

    def first_dates(self, week: Week) -> list[date]:
        """When each day first comes round."""
        if week.n_days > 7:
            raise InputError(f"calendars repeat weekly, but this timetable has {week.n_days} days")
        weekdays = [number for number in weekdays_of(week.day_names) if number is not None]
        if len(set(weekdays)) == week.n_days:
            return list(map(self.first_on, weekdays))
        cause = "The days' names are not known as weekdays"
        guess = f"That puts {week.day_names[0]!r} on a {self.first_day:%A}"
        message = f"{cause}, so they follow one another from {self.first_day}. {guess}."
        warnings.warn(message, InputNote, stacklevel=1)
        return [self.first_day + timedelta(day) for day in range(week.n_days)]

    def dates(self, first: date, weeks: int) -> list[date]:
        """`weeks` has a bit for each. Only a regular pattern goes on past the last bit."""
        if is_regular(weeks):
            weeks |= weeks << MAX_WEEKS
        held = (first + timedelta(weeks=week) for week in range(self.weeks) if weeks >> week & 1)
        return [day for day in held if day not in self.holidays]
