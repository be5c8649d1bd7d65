"""The flags of `export --format ics`, and the term that they describe."""

import re
from collections.abc import Callable
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

import click

from evott.cli.common import PATH, say
from evott.formats.exports.calendars.appointments import diary_of
from evott.formats.exports.calendars.dates import Dates
from evott.formats.exports.calendars.folder import write_calendars
from evott.formats.exports.calendars.term import Swap, Term
from evott.formats.exports.calendars.updating import updating
from evott.formats.exports.handout import Handout
from evott.model.errors import InputError
from evott.model.labels import counted
from evott.model.limits import MAX_WEEKS
from evott.model.similarity import nearest

WEEKS, MOST_WEEKS = 12, 104
LONGEST_RECESS = timedelta(weeks=52)
_DATE = r"\s*(\d{4}-\d\d?-\d\d?)\s*"


def calendar_options(command: Callable[..., Any]) -> Callable[..., Any]:
    def days(name: str, what: str, metavar: str = "DATE[..DATE]") -> Any:
        return click.option(
            name, multiple=True, metavar=metavar, help=f"ics: {what}. May be repeated."
        )

    options = [
        click.option(
            "--first-day", type=click.DateTime(["%Y-%m-%d"]), help="ics.  [default: next Monday]"
        ),
        click.option(
            "--weeks",
            type=click.IntRange(1, MOST_WEEKS),
            help=f"ics: those of teaching.  [default: the instance's own, or {WEEKS}]",
        ),
        click.option("--timezone", metavar="AREA/CITY", help="ics.  [default: this computer's]"),
        days("--holiday", "days off"),
        days("--recess", "days off that do not count as weeks of term", "DATE..DATE"),
        days("--swap", "that date follows that day's timetable", "DATE=DAY"),
        click.option(
            "--updates", type=PATH, metavar="DIR", help="ics: the calendars last handed out."
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def export_calendars(
    out: Path,
    handout: Handout,
    with_students: bool,
    first_day: datetime | None,
    weeks: int | None,
    timezone: str | None,
    holiday: tuple[str, ...],
    recess: tuple[str, ...],
    swap: tuple[str, ...],
    updates: Path | None,
) -> None:
    monday, own = date.today() + timedelta(7 - date.today().weekday()), handout.week.n_weeks
    first = first_day.date() if first_day else monday
    if not 1971 <= first.year <= 9000:
        raise InputError(f"--first-day {first} is out of range")
    if updates and not first_day:
        raise InputError("--updates needs the term's --first-day, or it would move every entry")
    holidays = {f"--holiday {text}": _span("--holiday", text) for text in holiday}
    recesses = {f"--recess {text}": _span("--recess", text) for text in recess}
    for flag in (flag for flag, (start, end) in recesses.items() if end - start > LONGEST_RECESS):
        raise InputError(f"{flag}: it lasts over a year")
    horizon = first + timedelta(weeks=MOST_WEEKS) + len(recesses) * LONGEST_RECESS
    days_off, in_recess = (_days(spans, first, horizon) for spans in (holidays, recesses))
    term = Term(first, weeks or (own if own < MAX_WEEKS else WEEKS), _zone(timezone), days_off)
    dates = Dates(handout, term, in_recess, _swaps(swap))
    diary, term = diary_of(handout, dates), dates.term
    diary = updating(updates, diary) if updates else diary
    write_calendars(out, diary, handout.title, term, with_students)
    for flag, (start, end) in (holidays | recesses).items():
        if end < first or start > term.last_day:
            say(f"Note: {flag} is outside the term, {first}..{term.last_day}.")
    say(_in_words(term))
    if not first_day:
        say(f"Only calendars with --first-day {first} will update these.")


def _in_words(term: Term) -> str:
    last = term.last_day
    recess = f" and {counted(len(term.skipped), 'week')} of recess" * bool(term.skipped)
    days_off = sum(day <= last for day in term.days_off)
    off = f", without {counted(days_off, 'day')}" * bool(days_off)
    return (
        f"{counted(term.weeks, 'week')}{recess} from {term.first_day} to {last}{off}, "
        f"in the time zone {term.zone.key}."
    )


def _span(flag: str, text: str) -> tuple[date, date]:
    if not (match := re.fullmatch(rf"{_DATE}(?:\.\.{_DATE})?", text)):
        raise InputError(f"{flag} {text!r}: expected 2027-05-06, or 2027-03-26..2027-04-05")
    first, last = (_date(day, f"{flag} {text!r}") for day in (match[1], match[2] or match[1]))
    if last < first:
        raise InputError(f"{flag} {text!r}: it ends before it starts")
    return first, last


def _days(spans: dict[str, tuple[date, date]], first: date, last: date) -> frozenset[date]:
    within = ((max(start, first), min(end, last)) for start, end in spans.values())
    return frozenset(a + timedelta(later) for a, b in within for later in range((b - a).days + 1))


def _swaps(texts: tuple[str, ...]) -> list[Swap]:
    swaps: dict[date, Swap] = {}
    for text in texts:
        where = f"--swap {text!r}"
        if not (match := re.fullmatch(rf"{_DATE}=(?:{_DATE}|\s*(\S.*?)\s*)", text)):
            raise InputError(f"{where}: expected 2027-05-07=Mon, or 2027-05-07=2027-05-03")
        swap = Swap(_date(match[1], where), match[3] or _date(match[2], where))
        if swaps.setdefault(swap.on, swap) != swap:
            raise InputError(f"{where}: that date has a swap already")
    return list(swaps.values())


def _date(text: str, where: str) -> date:
    try:
        return date(*map(int, text.split("-")))
    except ValueError as error:
        raise InputError(f"{where}: {error}") from error


def _zone(name: str | None) -> ZoneInfo:
    from tzlocal import get_localzone_name

    try:
        return ZoneInfo(name or get_localzone_name() or "UTC")
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        near = nearest(name or "UTC", available_timezones())
        raise InputError(f"--timezone {name!r} is unknown; the nearest is {near!r}") from error
