"""The timetable as iCalendar files: one for each student, teacher and room."""

import hashlib
import shutil
import warnings
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone

from evott.formats.exports.handout import Handout
from evott.formats.file_names import safe_file_name
from evott.formats.formulas import csv_text
from evott.model.errors import InputError, InputNote
from evott.model.week import Week
from evott.model.weekdays import weekday

INDEX = "index.csv"
KINDS = ("student", "teacher", "room")
_END = b"END:VCALENDAR\r\n"


class Term(NamedTuple):
    first_day: date
    weeks: int
    zone: ZoneInfo


def write_calendars(folder: Path, handout: Handout, term: Term) -> None:
    """`folder` must be new or empty, so that no calendar of an earlier timetable stays in it."""
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise InputError(f"{folder}: is not empty; calendars go into a new folder")
    # Each event is serialised once, however many students attend it.
    dates = _first_dates(handout.week, term.first_day)
    events = [_event(event, dates, handout, term) for event in range(len(handout.slots))]
    span = (term.first_day - timedelta(days=370), term.first_day + timedelta(weeks=term.weeks + 53))
    zone = Timezone.from_tzinfo(term.zone, term.zone.key, *span).to_ical()
    scratch = folder.resolve().with_name(f".{folder.resolve().name}.part")
    try:
        shutil.rmtree(scratch, ignore_errors=True)
        index = [("kind", "name", "file")]
        for kind in KINDS:
            (scratch / f"{kind}s").mkdir(parents=True)
            taken: set[str] = set()
            for name, held in handout.events_by(kind):
                file = f"{kind}s/{safe_file_name(name, taken)}.ics"
                content = b"".join(
                    [_head(f"{handout.title}: {name}"), zone, *(events[e] for e in held), _END]
                )
                (scratch / file).write_bytes(content)
                index.append((kind, name, file))
        (scratch / INDEX).write_text(csv_text(index), encoding="utf-8-sig")
        scratch.replace(folder.resolve())
    except OSError as error:
        shutil.rmtree(scratch, ignore_errors=True)
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from error


def _first_dates(week: Week, first_day: date) -> list[date]:
    """When each day first comes round."""
    if week.n_days > 7:
        raise InputError(f"calendars repeat weekly, but this timetable has {week.n_days} days")
    weekdays = [number for name in week.day_names if (number := weekday(name)) is not None]
    if len(set(weekdays)) == week.n_days:
        return [first_day + timedelta((number - first_day.weekday()) % 7) for number in weekdays]
    message = (
        f"The days' names are not known as weekdays, so they follow one another from {first_day}."
    )
    warnings.warn(message, InputNote, stacklevel=1)
    return [first_day + timedelta(day) for day in range(week.n_days)]


def _event(event: int, dates: list[date], handout: Handout, term: Term) -> bytes:
    if (slot := handout.slots[event]) < 0:
        return b""
    name, entry = handout.names.events[event], Event()
    meeting = event - handout.names.events.index(name)
    # The same for a later timetable of this term, so that importing that moves the entry.
    identity = repr((handout.title, name, meeting, term.first_day)).encode()
    entry.add("uid", f"{hashlib.sha256(identity).hexdigest()[:32]}@evott")
    entry.add("dtstamp", datetime.now(UTC))
    # Local times with a zone, not UTC, so that they hold across a change of daylight saving.
    for field, clock in zip(("dtstart", "dtend"), handout.week.times[slot], strict=True):
        entry.add(field, datetime.combine(dates[handout.week.day_of[slot]], clock, term.zone))
    entry.add("rrule", {"freq": "weekly", "count": term.weeks})
    entry.add("summary", name)
    entry.add("location", handout.room_of(event))
    if teachers := handout.teachers_of(event):
        entry.add("description", teachers)
    return bytes(entry.to_ical())


def _head(title: str) -> bytes:
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//evott//timetable//EN")
    calendar.add("x-wr-calname", " ".join(title.split()))
    return bytes(calendar.to_ical()).removesuffix(_END)
