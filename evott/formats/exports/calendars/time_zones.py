"""A calendar's VTIMEZONE, from the changes of the clock that `zoneinfo` knows.

icalendar's own gets Morocco wrong, and lists changes as dates where clients expect yearly rules.
"""

from calendar import monthrange
from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import chain
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

from evott.formats.exports.calendars.term import Term

_DAY = 24 * 3600
WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")


class Shift(NamedTuple):
    onset: datetime  # on the clock as it was until then
    before: timedelta
    after: timedelta
    name: str


def zone_block(term: Term) -> bytes:
    """It holds from the year before the term to the year after."""
    zone, years = term.zone, range(term.first_day.year - 1, term.last_day.year + 2)
    block, alike = Timezone(), defaultdict(list)
    block.add("tzid", zone.key)
    for shift in _shifts(zone, years):
        alike[shift[1:]].append(shift)
    rules = [_yearly_rule(shifts, years) for shifts in alike.values()]
    if rules and all(rules):
        for shifts, rule in zip(alike.values(), rules, strict=True):
            block.add_component(_observance(shifts[0], rule))
    else:
        start = datetime(years[0] - 1, 12, 30)
        offset, name = _clock(zone, int(start.replace(tzinfo=UTC).timestamp()))
        for shift in (Shift(start, offset, offset, name), *sorted(chain(*alike.values()))):
            block.add_component(_observance(shift))
    return bytes(block.to_ical())


def _clock(zone: ZoneInfo, second: int) -> tuple[timedelta, str]:
    local = (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=second)).astimezone(zone)
    return local.utcoffset() or timedelta(), local.tzname() or zone.key


def _shifts(zone: ZoneInfo, years: range) -> Iterator[Shift]:
    first, end = (int(datetime(y, 1, 1, tzinfo=UTC).timestamp()) for y in (years[0], years[-1] + 1))
    for early in range(first - 2 * _DAY, end, _DAY):
        late, before = early + _DAY, _clock(zone, early)[0]
        if _clock(zone, late)[0] == before:
            continue
        while late - early > 1:
            middle = (early + late) // 2
            early, late = (middle, late) if _clock(zone, middle)[0] == before else (early, middle)
        yield Shift(
            datetime(1970, 1, 1) + timedelta(seconds=late) + before, before, *_clock(zone, late)
        )


def _yearly_rule(shifts: list[Shift], years: range) -> dict[str, Any] | None:
    """Such as the last Sunday of March, if every year has its shift then."""
    onsets = [shift.onset for shift in shifts]
    if [onset.year for onset in onsets] != list(years):
        return None
    if len({(onset.month, onset.weekday(), onset.time()) for onset in onsets}) > 1:
        return None
    is_last = all(onset.day + 7 > monthrange(onset.year, onset.month)[1] for onset in onsets)
    which = {-1} if is_last else {(onset.day + 6) // 7 for onset in onsets}
    if len(which) > 1:
        return None
    day = f"{which.pop()}{WEEKDAYS[onsets[0].weekday()]}"
    return {"freq": "yearly", "bymonth": onsets[0].month, "byday": day}


def _observance(shift: Shift, rule: dict[str, Any] | None = None) -> Any:
    """Daylight time is the one ahead, even where the law calls that the standard, as in Ireland."""
    part = TimezoneDaylight() if shift.after > shift.before else TimezoneStandard()
    part.add("dtstart", shift.onset)
    if rule:
        part.add("rrule", rule)
    part.add("tzoffsetfrom", shift.before)
    part.add("tzoffsetto", shift.after)
    part.add("tzname", shift.name)
    return part
