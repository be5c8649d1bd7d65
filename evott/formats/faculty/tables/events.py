"""The `events` table. Each row is an activity, which becomes an event for each of its meetings."""

import unicodedata
from dataclasses import dataclass, field

from evott.formats.faculty.tables.event_names import EventNames, sections_counted
from evott.formats.faculty.tables.groups import Groups
from evott.formats.faculty.tables.meetings import Meeting, meetings_at
from evott.formats.faculty.tables.pattern_choice import PatternChoice
from evott.formats.faculty.tables.rooms import Rooms
from evott.formats.faculty.tables.teachers import Teachers
from evott.formats.faculty.values.openings import Grades, grades_at
from evott.formats.faculty.values.recurrence import weeks_at
from evott.formats.spreadsheets.cells import count_at, is_nothing
from evott.formats.spreadsheets.table import Row, Unreadable
from evott.model import limits
from evott.model.week import EVERY_WEEK, Week


@dataclass
class Activity:
    """What one row says of an event, or of one of its sections."""

    row: Row | None = None
    meetings: list[Meeting] = field(default_factory=lambda: [Meeting()])
    day_sets: list[tuple[int, ...]] = field(default_factory=list)
    teachers: set[int] = field(default_factory=set)
    groups: set[int] = field(default_factory=set)
    avoided: Grades = field(default_factory=dict)
    after: list[int] = field(default_factory=list)
    together: list[int] = field(default_factory=list)
    weeks: int = EVERY_WEEK
    min_days: int = -1
    size: int = 0
    max_size: int = 0
    n_sections: int = 0
    title: str = ""


def read_activity(
    row: Row,
    event_names: EventNames,
    week: Week | None,
    patterns: PatternChoice | None,
    rooms: Rooms,
    teachers: Teachers,
    groups: Groups,
) -> Activity:
    def linked(column: str) -> list[int]:
        named = [n for cell in row.every(column) for n in event_names.refer(cell, row.at(column))]
        return [event for number in named for event in event_names.events_of(number)]

    meetings, day_sets = meetings_at(row, week, patterns, rooms)
    min_days = count_at(row, "min_days", 0, limits.MAX_DAYS)
    return Activity(
        row,
        meetings,
        day_sets,
        teachers=teachers.named_at(row),
        groups=groups.named_at(row),
        avoided=grades_at(row, week),
        after=linked("after"),
        together=linked("together"),
        weeks=weeks_at(row),
        min_days=-1 if min_days is None else min_days,
        size=count_at(row, "size", 0, limits.MAX_SIZE) or 0,
        max_size=count_at(row, "max_size", 0, limits.MAX_SIZE) or 0,
        n_sections=sections_counted(row),
        title=title_at(row),
    )


def title_at(row: Row) -> str:
    title = row.cell("title")
    is_empty = is_nothing(title) or isinstance(title, Unreadable)
    return "" if is_empty else unicodedata.normalize("NFC", " ".join(title.split()))
