"""The meetings of one row of `events`: how many, how long, and where each may lie."""

import re
from collections.abc import Collection, Mapping
from types import MappingProxyType
from typing import NamedTuple

from evott.formats.faculty.tables.pattern_choice import Choice, PatternChoice
from evott.formats.faculty.tables.rooms import ONLINE, Rooms
from evott.formats.faculty.values.lengths import (
    Length,
    lengths_at,
    minutes_of_run,
    periods_for,
    runs_for,
)
from evott.formats.faculty.values.openings import closed_slots
from evott.formats.faculty.values.recurrence import day_sets_at
from evott.formats.faculty.values.times import Time, slots_named, times_in
from evott.formats.spreadsheets.cells import count_at
from evott.formats.spreadsheets.table import Row
from evott.model import limits
from evott.model.labels import counted
from evott.model.week import Week

MOST_MEETINGS = 50
_HOW_OFTEN = re.compile(
    r"(?:([0-9]{1,2}) ?(?:x|\N{MULTIPLICATION SIGN}|times)?|(once)|(twice))? ?"
    r"(?:(?:a |per |/ ?)?week(?:ly)?)?"
)


class Meeting(NamedTuple):
    length: int = 1
    closed: frozenset[int] = frozenset()
    pinned_slot: int = -1
    pinned_room: int = -1
    rooms: tuple[int, ...] = ()  # that it may use; none for any
    is_online: bool = False
    minutes: int = 0  # where it may end before its last period does
    runs: tuple[range, ...] = ()  # the periods that it may take, where their number varies
    penalties: Mapping[int, int] = MappingProxyType({})  # of its patterns
    teachers: frozenset[int] | None = None  # where they are not its event's
    weeks: int = 0  # likewise
    is_roomless: bool = False  # it counts as online only because it has no room


class _Pin(NamedTuple):
    slots: list[int]
    are_starts: bool  # or else the meeting must lie within them


def meetings_at(
    row: Row, week: Week | None, patterns: PatternChoice | None, rooms: Rooms
) -> tuple[list[Meeting], list[tuple[int, ...]]]:
    """The meetings, and their sets of days."""
    lengths, count, closed = lengths_at(row), _count(row), closed_slots([row], week)
    if patterns:
        meetings = [
            on_patterns(offered, closed) for offered in patterns.offered_to(row, count, lengths)
        ]
        return _in_rooms(meetings, row, rooms, False), []
    count = count or (len(lengths) if len(lengths) > 1 else None)
    day_sets = day_sets_at(row, week, count) if week else []
    count = count or (len(day_sets[0]) if day_sets else 1)
    if len(lengths) not in (0, 1, count):
        row.at("length").fault("give one length for all meetings, or one for each")
    pins, days = _pins(row, week) if week else [], {day for days in day_sets for day in days}
    if len(pins) > count:
        row.at("pin").fault(f"{len(pins)} times for {counted(count, 'meeting')}")
    meetings = []
    for number in range(count):
        length = lengths[number % len(lengths)] if lengths else Length()
        pin = pins[number] if number < len(pins) else None
        meetings.append(_timed(length, pin, closed, days, week, row) if week else Meeting())
    return _in_rooms(meetings, row, rooms, bool(day_sets)), day_sets


def on_patterns(choice: Choice, closed: Collection[int] = ()) -> Meeting:
    return Meeting(closed=choice.closed.union(closed), penalties=choice.penalties)


def _in_rooms(meetings: list[Meeting], row: Row, rooms: Rooms, share_one: bool) -> list[Meeting]:
    pin_rooms, allowed = rooms.named_at(row, "pin_room"), set(rooms.named_at(row, "rooms"))
    if len(pin_rooms) not in (0, 1, len(meetings)):
        row.at("pin_room").fault("give one room for all meetings, or one for each")
    if ONLINE in allowed and len(allowed | set(pin_rooms)) > 1:
        row.at("rooms").fault("it is either online or in a room; for both, give it two rows")
    if share_one and ONLINE in pin_rooms and len(set(pin_rooms)) > 1:
        row.at("pin_room").fault("meetings on a set of days share their room")
    housed = []
    for number, meeting in enumerate(meetings):
        room = pin_rooms[number % len(pin_rooms)] if pin_rooms else None
        housed.append(
            meeting._replace(
                pinned_room=-1 if room is None else room,
                rooms=tuple(sorted(allowed - {ONLINE})),
                is_online=ONLINE in (room, *allowed),
            )
        )
    return housed


def _count(row: Row) -> int | None:
    found = _HOW_OFTEN.fullmatch(row.cell("meetings").casefold())
    if found and found[0] and 1 <= (count := int(found[1] or 1 + bool(found[3]))) <= MOST_MEETINGS:
        return count
    return count_at(row, "meetings", 1, MOST_MEETINGS)


def _pins(row: Row, week: Week) -> list[_Pin]:
    """`Mon Wed 09:00` pins two meetings; `Mon-Wed` and `09:00` each narrow one down."""
    place, pins = row.at("pin"), []
    for text, named in (pair for cell in row.every("pin") for pair in times_in(cell, week, place)):
        if not named.slots(week):
            slots_named(text, week, *place)
        is_each = named.days and (named.start or named.span) and "-" not in text.split()[0]
        each = [Time((day,), *named[1:]) for day in named.days or ()] if is_each else [named]
        pins += [_Pin(one.slots(week), named.start is not None) for one in each]
    return pins


def _timed(
    length: Length, pin: _Pin | None, closed: set[int], days: set[int], week: Week, row: Row
) -> Meeting:
    """A length in minutes takes the fewest periods that cover it where it is placed."""
    meeting = _in_periods(length, pin, closed, week, row)
    runs = [
        run
        for run in (runs_for(length, week) if length.minutes else ())
        if closed.isdisjoint(run)
        and (not days or week.day_of[run[0]] in days)
        and (not pin or set(pin.slots).issuperset(run[:1] if pin.are_starts else run))
    ]
    if not runs:
        return meeting
    if any(minutes_of_run(run, week) > length.minutes for run in runs):
        meeting = meeting._replace(minutes=length.minutes)
    if {len(run) for run in runs} == {meeting.length}:
        return meeting
    periods, taken = len(runs[0]), {slot for run in runs for slot in run}
    if runs != [run for run in runs_for(Length(periods), week) if taken.issuperset(run)]:
        return meeting._replace(minutes=length.minutes, runs=tuple(runs))
    return meeting._replace(length=periods, closed=frozenset(range(week.n_slots)) - taken)


def _in_periods(
    length: Length, pin: _Pin | None, closed: set[int], week: Week, row: Row
) -> Meeting:
    """With as many periods at every start."""
    periods, slots = length.periods, pin.slots if pin else []
    if length.minutes:
        periods, too_short = periods_for(length.minutes, week, tuple(slots))
        closed = closed | too_short
    if periods > limits.MAX_PERIODS:
        row.at("length").fault(f"it is longer than a day's limit of {limits.MAX_PERIODS} periods")
    if len(slots) == 1 and pin and (pin.are_starts or periods == 1):
        return Meeting(periods, frozenset(closed), slots[0])
    if pin:
        within = {slot + on for slot in slots for on in range(periods if pin.are_starts else 1)}
        closed = closed | (set(range(week.n_slots)) - within)
    return Meeting(periods, frozenset(closed))
