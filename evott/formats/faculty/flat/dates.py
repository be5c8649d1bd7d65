"""The weeks of term that lie between a class's first and last day."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, timedelta

from evott.formats.faculty.flat.meeting_text import DATE
from evott.formats.spreadsheets.spelling import key
from evott.formats.spreadsheets.table import Row
from evott.model.limits import MAX_WEEKS
from evott.model.week import EVERY_WEEK

Dates = tuple[str, str]
_YEARLESS = re.compile(r"(?<![\d/])\d\d?/\d\d?(?![\d/])")
_NO_YEAR = 1904  # it has a 29 February
_ORDERS = (
    "%Y %m %d",
    *(f"{order} {year}" for order in ("%m %d", "%d %m", "%d %b") for year in ("%Y", "%y")),
)


class TermDates:
    """Dates count where two classes have none in common, or one lacks much of the term."""

    def __init__(self, cells: Collection[Dates]) -> None:
        given = [dates for dates in cells if all(dates)]
        readings = [own for order in _ORDERS if (own := _read(given, order))]
        self._spans: dict[Dates, tuple[date, date]] = {}
        self._monday, self.start = date.min, ""
        self.doubt = "all classes span most of the term"  # why they are not used
        if not given:
            self.doubt = "no class has both a first and a last day"
        elif any(own != readings[0] for own in readings):
            self.doubt = "its day and month cannot be told apart" if given[1:] else self.doubt
        elif not readings:
            self.doubt = f"these are no dates such as 2027-01-31 within {MAX_WEEKS} weeks"
        else:
            firsts, lasts = zip(*readings[0].values(), strict=True)
            first, whole = min(firsts), max(lasts) - min(firsts)
            lacking = whole - min(last - first for first, last in readings[0].values())
            if max(firsts) > min(lasts) or lacking > max(whole / 3, timedelta(weeks=2)):
                has_year = first.year != _NO_YEAR
                self._spans, self._monday = (
                    readings[0],
                    first - timedelta(first.weekday() * has_year),
                )
                self.start = f"{self._monday}" if has_year else f"{first:%d %B}"

    def __bool__(self) -> bool:
        return bool(self._spans)

    def weeks_of(self, dates: Dates, days: int) -> int:
        """A week in which one class ends and the next begins is the one's that has most of it."""
        if dates not in self._spans:
            return EVERY_WEEK
        first, last = ((day - self._monday).days for day in self._spans[dates])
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


def dates_at(row: Row, meeting: int) -> Dates:
    """One cell may have both. A list of classes may have a row for each `Date`."""
    first, last = (
        (cells[meeting:] or cells or [""])[0] for cells in map(row.every, ("first_day", "last_day"))
    )
    is_dated = "student" not in row.table.columns and key(
        row.table.headings("first_day")[0]
    ) == key("date")
    first, last = (_YEARLESS.sub(rf"\g<0>/{_NO_YEAR}", cell) for cell in (first, last))
    return first, last or first * (is_dated or len(re.findall(DATE, first)) > 1)


def _date(cell: str, which: int, order: str) -> date:
    found = re.findall(DATE, cell) or [""]
    return datetime.strptime(re.sub(r"\W", " ", found[which]), order).date()
