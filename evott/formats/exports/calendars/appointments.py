"""Each meeting as a VEVENT that repeats through the term."""

import hashlib
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from icalendar import Event, vText
from icalendar.parser import Contentline

from evott.changes.calendar_ids import OF_FACULTY
from evott.formats.exports.calendars.dates import Dates
from evott.formats.exports.calendars.term import Term
from evott.formats.exports.calendars.time_zones import WEEKDAYS
from evott.formats.exports.handout import Handout
from evott.model.edition import ANY_STUDENT, Edition, Entry, Holder, course_title

_CANCELLED = "Cancelled: "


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


def diary_of(handout: Handout, dates: Dates) -> Diary:
    edition, term = _with_parts(handout), dates.term
    titles = dict(zip(handout.names.events, handout.titles, strict=True))
    event_of = {entry.identity: event for event, entry in enumerate(edition.entries)}

    def appointment(entry: Entry, days: list[date], description: str = "") -> Appointment:
        others = _cross_listed(handout, event_of.get(entry.identity))
        names = " / ".join([course_title(*entry.course), *map(handout.label_of, others)])
        summary = ": ".join(filter(None, [names, titles.get(entry.event)]))
        room = entry.room or handout.instead_of_room(entry.event)
        lines = _lines(entry._replace(room=room), summary, description, days, term)
        return Appointment(_uid(entry, term), entry.sequence, lines)

    def once(entries: list[Entry]) -> list[Entry]:
        """Of a class under several names, the first by name, whatever the order of the rows."""
        firsts: dict[object, Entry] = {}
        for entry in sorted(entries, key=lambda entry: entry.course):
            event = event_of.get(entry.identity)
            others = _cross_listed(handout, event)
            place = frozenset([event, *others]), entry.time, entry.room
            firsts.setdefault(place if others else entry, entry)
        kept = set(firsts.values())
        return [entry for entry in entries if entry in kept]

    appointments: list[Appointment] = []
    numbers, dateless = dict[Entry, int](), set()
    for event, entry in enumerate(edition.entries):
        if days := dates.of_meeting(event):
            numbers[entry] = len(appointments)
            appointments.append(appointment(entry, days, _description(handout, event)))
        elif entry.day and entry.sequence:  # it may have had dates before it changed
            dateless.add(entry)

    held, lost = {}, {}
    for holder in filter(ANY_STUDENT.__ne__, {**edition.held, **edition.cancelled}):
        own = [edition.entries[event] for event in edition.held.get(holder, ())]
        held[holder] = [numbers[entry] for entry in once([e for e in own if e in numbers])]
        lost[holder] = [entry for entry in own if entry in dateless]
        lost[holder] += edition.cancelled.get(holder, ())
        if holder[0] in ("student", "group"):
            lost[holder] += edition.cancelled.get(ANY_STUDENT, ())
    made = {
        entry: appointment(entry, dates.of_days(entry.day)) for entry in set().union(*lost.values())
    }
    cancelled = {
        holder: list({made[entry].identity: made[entry] for entry in once(entries)}.values())
        for holder, entries in lost.items()
    }
    return Diary(appointments, held, cancelled)


def _with_parts(handout: Handout) -> Edition:
    """A group has its parts' sections as on the page, and loses them when they do."""
    edition, name_of = handout.edition, handout.names.events.__getitem__
    held, cancelled = dict(edition.held), dict(edition.cancelled)
    has = {name: events for (kind, name), events in held.items() if kind == "group"}
    had = {
        name: [*(edition.entries[event] for event in events), *cancelled.get(("group", name), ())]
        for name, events in has.items()
    }
    live = set(edition.entries)
    for group in has.keys() & handout.parts.keys():
        events = sorted({*has[group], *handout.of_all_parts(group, has, name_of)})
        standing = {edition.entries[event].identity for event in events}
        held["group", group] = events
        cancelled["group", group] = [
            entry._replace(sequence=entry.sequence + (entry in live))
            for entry in (
                *cancelled.get(("group", group), ()),
                *handout.of_all_parts(group, had, lambda entry: entry.event),
            )
            if entry.identity not in standing
        ]
    return replace(edition, held=held, cancelled=cancelled)


def _cross_listed(handout: Handout, event: int | None) -> list[int]:
    """The other names' events of its class."""
    return [] if event is None else [other for other in handout.classes[event] if other != event]


def content_lines(text: bytes) -> list[bytes]:
    """Each with its continuations, and without its end."""
    return re.split(rb"\r\n(?![ \t])", text.removesuffix(b"\r\n"))


def unfolded(line: bytes) -> bytes:
    return re.sub(rb"\r\n[ \t]", b"", line)


def retitled(lines: Sequence[bytes], is_cancelled: bool) -> tuple[bytes, ...]:
    """Some clients show a cancelled entry as they do a live one, so its title says so too."""

    def summary(line: bytes) -> bytes:
        text = unfolded(line).decode(errors="replace").partition(":")[2]
        text = _CANCELLED + text if is_cancelled else text.removeprefix(_CANCELLED)
        return bytes(Contentline(f"SUMMARY:{text}").to_ical())

    return tuple(summary(line) if line.startswith(b"SUMMARY:") else line for line in lines)


def _uid(entry: Entry, term: Term) -> str:
    event, section, serial, origin = entry.identity
    if origin.startswith(OF_FACULTY):
        identity = ascii((term.first_day.isoformat(), event, section, serial, origin))
    elif origin:  # as evott 0.1 made it
        identity = repr((origin, event, serial - 1, term.first_day, *[section] * bool(section)))
    else:  # and as 0.2 did
        identity = ascii((term.first_day.isoformat(), event, section, serial))
    return f"{hashlib.sha256(identity.encode()).hexdigest()[:32]}@evott"


def _lines(
    entry: Entry, summary: str, description: str, dates: list[date], term: Term
) -> tuple[bytes, ...]:
    def at(day: date, clock: str) -> datetime:
        # Local times with a zone, not UTC, so that they hold across a change of daylight saving.
        hours, minutes = map(int, clock.split(":"))  # 24:00 is the next day's start
        return datetime.combine(day, time(0), term.zone) + timedelta(hours=hours, minutes=minutes)

    event, (rule, exceptions) = Event(), _recurrence(dates)
    event.add("summary", Text(summary))
    event.add("dtstart", at(dates[0], entry.start))
    if entry.end:
        event.add("dtend", at(dates[0], entry.end))
    event.add("rrule", rule)
    for day in exceptions:
        event.add("exdate", at(day, entry.start))
    event.add("location", Text(entry.room))
    if description:
        event.add("description", Text(description))
    return tuple(content_lines(event.to_ical())[1:-1])


def _recurrence(dates: list[date]) -> tuple[dict[str, Any], list[date]]:
    """A weekly rule, and its dates that are not among these.

    A swapped day is in the rule too, since fewer clients read extra dates than exceptions.
    """
    monday = dates[0] - timedelta(dates[0].weekday())
    step = math.gcd(*((day - monday).days // 7 for day in dates)) or 1
    weekdays, held = sorted({day.weekday() for day in dates}), set(dates)
    weeks = range(0, (dates[-1] - monday).days // 7 + 1, step)
    ruled = (monday + timedelta(weekday, weeks=week) for week in weeks for weekday in weekdays)
    within = [day for day in ruled if dates[0] <= day <= dates[-1]]
    rule: dict[str, Any] = {"freq": "weekly", "count": len(within)}
    if step > 1:
        rule["interval"] = step
    if len(weekdays) > 1:
        rule |= {"byday": [WEEKDAYS[weekday] for weekday in weekdays], "wkst": WEEKDAYS[0]}
    return rule, [day for day in within if day not in held]


def _description(handout: Handout, event: int) -> str:
    groups, weeks = handout.groups_of(event), handout.weeks_in_words(event)
    lines = (handout.teachers_of(event), groups and f"For {groups}", weeks and f"In {weeks}")
    return "\n".join(filter(None, lines))
