"""The weeks of term that lie between a class's first and last day."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, timedelta

from evott.formats.faculty.flat.meeting_text import DATE
from evott.formats.spreadsheets.table import Row
from evott.model.limits import MAX_WEEKS
from evott.model.week import EVERY_WEEK

Dates = tuple[str, str]
_ORDERS = (
    "%Y %m %d",
    *(f"{order} {year}" for order in ("%m %d", "%d %m", "%d %b") for year in ("%Y", "%y")),
)


class TermDates:
    """Dates count only where two classes have none in common, as in two halves of a term."""

    def __init__(self, cells: Collection[Dates]) -> None:
        given = [dates for dates in cells if all(dates)]
        readings = [own for order in _ORDERS if (own := _read(given, order))]
        self._spans: dict[Dates, tuple[date, date]] = {}
        self.monday = date.min
        self.doubt = ""  # why they are not used
        if not given or any(own != readings[0] for own in readings):
            self.doubt = "its day and month cannot be told apart" * (len(given) > 1)
        elif not readings:
            self.doubt = f"these are no dates such as 2027-01-31 within {MAX_WEEKS} weeks"
        else:
            firsts, lasts = zip(*readings[0].values(), strict=True)
            if max(firsts) > min(lasts):
                self._spans, self.monday = (
                    readings[0],
                    min(firsts) - timedelta(min(firsts).weekday()),
                )

    def __bool__(self) -> bool:
        return bool(self._spans)

    def weeks_of(self, dates: Dates, days: int) -> int:
        """A week in which one class ends and the next begins is the one's that has most of it."""
        if dates not in self._spans:
            return EVERY_WEEK
        first, last = ((day - self.monday).days for day in self._spans[dates])
        weekdays = [day for day in range(7) if days >> day & 1] or [0]
        middle = weekdays[(len(weekdays) - 1) // 2]
        weeks = [week for week in range(MAX_WEEKS) if first <= 7 * week + middle <= last]
        return sum(1 << week for week in weeks or [first // 7])


def _read(cells: list[Dates], order: str) -> dict[Dates, tuple[date, date]]:
    """Empty unless all of them make a term in that order."""
    with suppress(ValueError):
        spans = {dates: (_date(dates[0], 0, order), _date(dates[1], -1, order)) for dates in cells}
        days = [day for span in spans.values() for day in span]
        is_term = (max(days) - min(days)).days < 7 * (MAX_WEEKS - 1)
        return spans if is_term and all(first <= last for first, last in spans.values()) else {}
    return {}


def dates_at(row: Row) -> Dates:
    """One cell may have both."""
    first = row.cell("first_day")
    return first, row.cell("last_day") or first * (len(re.findall(DATE, first)) > 1)


def _date(cell: str, which: int, order: str) -> date:
    found = re.findall(DATE, cell) or [""]
    return datetime.strptime(re.sub(r"\W", " ", found[which]), order).date()
