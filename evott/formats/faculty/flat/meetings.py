"""When and where the rows of an export meet."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from evott.formats.faculty.flat.columns import building_and_room
from evott.formats.faculty.flat.dates import TermDates, dates_at
from evott.formats.faculty.flat.meeting_text import Said, has_range, is_unset, lines_in, said_in
from evott.formats.faculty.tables.patterns import DAWN, LAST_OF_TWELVE_HOURS, clock_in, span_at
from evott.formats.faculty.tables.rooms import needs_no_room
from evott.formats.faculty.values.day_spellings import WEEKDAYS, DaySpellings
from evott.formats.faculty.values.lengths import lengths_at
from evott.formats.faculty.values.recurrence import weeks_at
from evott.formats.spreadsheets.cells import is_nothing, yes_or_no
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Row, Table
from evott.model.week import WHOLE_DAY, Pattern, clock_text, minutes_of, time_at
from evott.model.weekdays import weekday

NOON = WHOLE_DAY // 2
_DAY_LETTERS = {"m": 0, "t": 1, "w": 2, "r": 3, "h": 3, "f": 4, "s": 5, "u": 6}


class Room(NamedTuple):
    name: str = ""  # empty where it needs none
    building: str = ""
    capacity: str = ""


class Held(NamedTuple):
    pattern: Pattern
    room: Room
    weeks: int
    number: int  # of its columns, from 0 for `Days 1`


class _Cells(NamedTuple):
    said: Said
    building: str
    capacity: str
    number: int


def meetings_of(rows: Sequence[Row], day_names: tuple[str, ...]) -> list[list[Held]]:
    """For each row. They are read together, since one cell may tell what another means."""
    if not rows:
        return []
    table, cells = rows[0].table, [list(_timed_cells(row)) for row in rows]
    every = [one for own in cells for one in own]
    spellings = DaySpellings((one.said.days for one in every), day_names)
    term = _term(table, {(one.said.first_day, one.said.last_day) for one in every})
    lacks_pm, is_joined = _lacks_pm([one.said for one in every]), bool(building_and_room(table))
    meetings: list[list[Held]] = []
    for row, own in zip(rows, cells, strict=True):
        meetings.append([])
        for one in own:
            days = spellings.days_at(one.said.days, row.at("days"))
            if (span := _span(one.said, row, lacks_pm)) and days:
                weeks = term.weeks_of((one.said.first_day, one.said.last_day), days)
                weeks = weeks_at(row) if row.cell("weeks") else weeks
                meetings[-1].append(
                    Held(Pattern(days, *span), _room(one, is_joined), weeks, one.number)
                )
    return meetings


def _timed_cells(row: Row) -> Iterator[_Cells]:
    """`Days 2` goes with `Start 2`, and the second line of a cell with that of the next."""
    times = map(row.every, ("start", "end", "time"))
    cells = [_days_at(row), *times, *_rooms_at(row), row.every("capacity")]
    for number, group in enumerate(_side_by_side(cells, row)):
        for days, start, end, text, room, building, capacity in _side_by_side(
            list(map(lines_in, group)), row
        ):
            said: Said | None = Said(days, start, end)
            if not start and (text or has_range(days)):
                if (said := said_in(text or days)) is None:
                    cause = f"{quoted(text or days)} has no range of times, such as 09:00-09:50"
                    row.at("time" if text else "days").fault(cause)
                elif text and days:
                    said = said._replace(days=days)
            if said and not any(map(is_unset, said[:2])) and not _is_midnight(said):
                dates = dates_at(row, number) if row.cell("first_day") else said[-2:]
                room = room if "room" in row.table.columns else said.room
                yield _Cells(Said(*said[:3], room, *dates), building, capacity, number)


def _side_by_side(lists: list[list[str]], row: Row) -> list[tuple[str, ...]]:
    """A list of one holds for all."""
    count = max(map(len, lists))
    if any(1 < len(own) < count for own in lists):
        row.at("days").fault("its days, times and rooms are lists of different lengths")
        return []
    return list(zip(*((own or [""]) * (1 if own[1:] else count) for own in lists), strict=True))


def _days_at(row: Row) -> list[str]:
    """Columns of one day each may hold that day's letter, or yes and no."""
    table = row.table
    parts = table.joined.get(table.columns.get("days", [-1])[0], [])
    days = [_day_named(table.heading_at(index)) for index in parts]
    if not parts or None in days:
        return row.every("days")
    flags = (row.cells[index] for index in parts)
    held = (not is_nothing(flag) and yes_or_no(flag) is not False for flag in flags)
    return [
        " ".join(WEEKDAYS[day or 0] for day, is_held in zip(days, held, strict=True) if is_held)
    ]


def _day_named(heading: str) -> int | None:
    word = re.split(r"[\W_]", heading.casefold())[0]
    return _DAY_LETTERS.get(word, weekday(word))


def _is_midnight(said: Said) -> bool:
    """Some systems write 00:00 to 00:00 for no time."""
    clocks = {clock_in(said.start), clock_in(said.end or said.start)}
    return clocks == {time_at(0)}


def _lacks_pm(every: list[Said]) -> bool:
    cells = {cell for said in every for cell in (said.start, said.end)}
    clocks = [minutes_of(clock) for cell in cells if (clock := clock_in(cell))]
    return bool(clocks) and min(clocks) < DAWN and max(clocks) < LAST_OF_TWELVE_HOURS


def _span(said: Said, row: Row, lacks_pm: bool) -> tuple[int, int] | None:
    start, end = said.start, said.end
    if not end and (first := clock_in(start)) and (lengths := lengths_at(row)):
        if not lengths[0].minutes:
            row.at("length").fault(f"{quoted(row.cell('length'))} is not a time such as 50 min")
            return None
        end = clock_text(time_at(minutes_of(first) + lengths[0].minutes))
    first, last, later = clock_in(start), clock_in(end), clock_in(f"{start} pm")
    if first and last and later and "p" in end.casefold() and later < last:  # as in 1-2:15 pm
        return minutes_of(later), minutes_of(last)
    if first and last and lacks_pm and min(minutes_of(first), minutes_of(last)) < DAWN + 60:
        row.at("start").note(
            "no time is past 12:59, so those before 7:00 are taken as pm. If another column has "
            "am and pm, join it in `headings`, as in `START + AMPM,start`"
        )
        start = f"{first:%I:%M} pm" if minutes_of(first) < DAWN + 60 else start
        end = f"{last:%I:%M} pm"
    return span_at(start, end, row)


def _term(table: Table, dates: set[tuple[str, str]]) -> TermDates:
    term = TermDates(dates if "weeks" not in table.columns else ())
    for column in {"first_day", "last_day"} & table.columns.keys():
        table.pass_over(column, term.doubt if "weeks" not in table.columns else "`weeks` tells it")
        table.use(table.columns[column] if term else ())
    if term:
        remark = f"classes are held between their dates, in weeks that count from {term.start}"
        table.faults.note(table.source, remark)
    return term


def _room(cells: _Cells, is_joined: bool) -> Room:
    name, building = cells.said.room, cells.building
    if is_joined and not name:  # a building that is one room
        name, is_joined = building, False
    if needs_no_room(name) or (is_joined and building and needs_no_room(building)):
        return Room()
    return Room(f"{building} {name}".strip() if is_joined else name, building, cells.capacity)


def _rooms_at(row: Row) -> tuple[list[str], list[str]]:
    """The cells of its rooms, and of their buildings."""
    if joins := building_and_room(row.table):
        return [row.cells[room] for _, room in joins], [row.cells[index] for index, _ in joins]
    return row.every("room"), row.every("building")
