"""Each meeting as a VEVENT that repeats through the term."""

import hashlib
import math
import re
import warnings
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from icalendar import Event, vText

from evott.formats.exports.calendars.term import Term
from evott.formats.exports.handout import Handout
from evott.model.edition import ANY_STUDENT, Entry, Holder, course_title
from evott.model.errors import InputNote
from evott.model.labels import listing
from evott.model.similarity import day_among
from evott.model.term_weeks import is_regular
from evott.model.week import EVERY_WEEK
from evott.model.weekdays import weekdays_of


class Appointment(NamedTuple):
    identity: str  # its UID
    sequence: int
    lines: tuple[bytes, ...]  # all that it says of the meeting, folded


class Diary(NamedTuple):
    """All of a term's calendars. `held` numbers each holder's appointments."""

    appointments: list[Appointment]
    held: dict[Holder, list[int]]
    cancelled: dict[Holder, list[Appointment]]


class Text(vText):
    r"""icalendar takes the two characters `\N` for a line break."""

    def to_ical(self) -> bytes:
        text = re.sub(r"\r\n?", "\n", re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]", " ", self))
        return re.sub(r"[\\;,]", r"\\\g<0>", text).replace("\n", r"\n").encode(errors="replace")


def diary_of(handout: Handout, term: Term) -> Diary:
    edition, weeks = handout.edition, handout.problem.weeks.tolist()
    first_dates = term.first_dates(handout.week)
    _note_weeks_left_out(handout, term)

    def cancellation(entry: Entry) -> Appointment:
        days = handout.week.day_names
        day, number = day_among(entry.day, days), weekdays_of((*days, entry.day))[-1]
        gone = term.first_day if number is None else term.first_on(number)
        first = gone if day is None else first_dates[days.index(day)]
        return _appointment(entry, term.dates(first, EVERY_WEEK) or [first], "", term)

    appointments: list[Appointment] = []
    numbers, dateless = dict[int, int](), set()
    for event, entry in enumerate(edition.entries):
        if not entry.day:
            continue
        if dates := term.dates(
            first_dates[handout.week.day_of[handout.slots[event]]], weeks[event]
        ):
            numbers[event] = len(appointments)
            appointments.append(_appointment(entry, dates, _description(handout, event), term))
        elif entry.sequence:  # it may have had dates before it changed
            dateless.add(event)

    held, lost = {}, {}
    for holder in filter(ANY_STUDENT.__ne__, {**edition.held, **edition.cancelled}):
        events = edition.held.get(holder, [])
        held[holder] = [numbers[event] for event in events if event in numbers]
        lost[holder] = [edition.entries[event] for event in events if event in dateless]
        lost[holder] += edition.cancelled.get(holder, ())
        if holder[0] in ("student", "group"):
            lost[holder] += edition.cancelled.get(ANY_STUDENT, ())
    made = {entry: cancellation(entry) for entry in set().union(*lost.values())}
    cancelled = {
        holder: list({made[entry].identity: made[entry] for entry in entries}.values())
        for holder, entries in lost.items()
    }
    return Diary(appointments, held, cancelled)


def content_lines(text: bytes) -> list[bytes]:
    """Each with its continuations, and without its end."""
    return re.split(rb"\r\n(?![ \t])", text.removesuffix(b"\r\n"))


def _uid(entry: Entry, term: Term) -> str:
    event, section, serial, origin = entry.identity
    if origin:  # as evott 0.1 made it
        identity = repr((origin, event, serial - 1, term.first_day, *[section] * bool(section)))
    else:
        identity = ascii((term.first_day.isoformat(), event, section, serial))
    return f"{hashlib.sha256(identity.encode()).hexdigest()[:32]}@evott"


def _appointment(entry: Entry, dates: list[date], description: str, term: Term) -> Appointment:
    def at(day: date, clock: str) -> datetime:
        # Local times with a zone, not UTC, so that they hold across a change of daylight saving.
        hours, minutes = map(int, clock.split(":"))  # 24:00 is the next day's start
        return datetime.combine(day, time(0), term.zone) + timedelta(hours=hours, minutes=minutes)

    event, weeks = Event(), [(day - dates[0]).days // 7 for day in dates]
    step = math.gcd(*weeks) or 1
    event.add("summary", Text(course_title(*entry.course)))
    event.add("dtstart", at(dates[0], entry.start))
    if entry.end:
        event.add("dtend", at(dates[0], entry.end))
    interval = {"interval": step} if step > 1 else {}
    event.add("rrule", {"freq": "weekly", "count": weeks[-1] // step + 1, **interval})
    for week in sorted(set(range(0, weeks[-1], step)) - set(weeks)):
        event.add("exdate", at(dates[0] + timedelta(weeks=week), entry.start))
    event.add("location", Text(entry.room or "online"))
    if description:
        event.add("description", Text(description))
    lines = content_lines(event.to_ical())[1:-1]
    return Appointment(_uid(entry, term), entry.sequence, tuple(lines))


def _description(handout: Handout, event: int) -> str:
    groups, weeks = handout.groups_of(event), handout.weeks_in_words(event)
    lines = (handout.teachers_of(event), groups and f"For {groups}", weeks and f"In {weeks}")
    return "\n".join(filter(None, lines))


def _note_weeks_left_out(handout: Handout, term: Term) -> None:
    weeks = handout.problem.weeks.tolist()
    beyond = [e for e, held in enumerate(weeks) if held >> term.weeks and not is_regular(held)]
    if beyond:
        names = listing(dict.fromkeys(repr(handout.names.events[event]) for event in beyond))
        last = max(weeks[event].bit_length() for event in beyond)
        message = f"The calendars end with week {term.weeks}, before the last meetings of {names}"
        warnings.warn(f"{message}; --weeks {last} would hold them all.", InputNote, stacklevel=1)
