"""A starter workbook, whose example rows can be solved as they are."""

from pathlib import Path
from typing import Any

from openpyxl.comments import Comment

from evott.formats.exports import sheets
from evott.model.costs import COSTS
from evott.model.rules.relations import RELATIONS

_TIMES = "Fri, Mon 09:00, Mon 09:00-12:00, Mon-Wed or 16:00-18:00"
# For each sheet, its columns and the note on each.
COLUMNS = {
    "events": {
        "event": "One row for each lecture, lab or seminar. Any other cell may stay empty.",
        "title": "Shown beside its name in what is handed out.",
        "course": "The course that it belongs to. An enrolment in a course is in all its events.",
        "teacher": "Who teaches it. Nobody is put in two places at once.",
        "groups": "The groups that attend.",
        "meetings": "How often a week; 1 if empty. They go on different days wherever possible.",
        "length": "Periods (2) or a time (90 min, 1:30). One for all meetings, or one for each.",
        "max_size": "Split it into the fewest sections of at most so many students.",
        "size": "The seats that it needs, if more than the students known to attend.",
        "features": "What its room must have.",
        "rooms": "The rooms that it may use, or online if it needs none.",
        "days": "Sets of days, such as Mon Wed; Tue Thu. Its meetings then share start and room.",
        "min_days": "On how many days its meetings should lie.",
        "weeks": "odd, even, or weeks such as 1-6, 8. Events that share no week never clash.",
        "unavailable": f"When it cannot be held: {_TIMES}.",
        "avoid": "When it had better not be held. Fri = 3 counts three times.",
        "after": "Events that must be over earlier in the week.",
        "together": "Events that start when it does, such as parallel electives.",
        "pin": "A fixed start or day; several fix several meetings.",
        "pin_room": "A fixed room for all meetings, or one for each.",
        "pattern": "The sets of the sheet patterns that it may use; all if empty.",
    },
    "groups": {
        "group": "Students who all attend the same events, such as a year.",
        "size": "How many they are, those of its parts included.",
        "part_of": "A larger group, all of whose events it attends too.",
    },
    "enrolments": {
        "student": "A student who is in no group. One row for each of their events.",
        "event": "An event or a course.",
        "section": "The student's section, if that is settled. If empty, evott chooses.",
        "status": "Dropped, withdrawn, cancelled and waitlisted rows are left out.",
    },
    "rooms": {
        "room": "One row for each room.",
        "capacity": "Its number of seats.",
        "features": "What it has.",
        "building": "Where it is, for the cost building_change and the sheet travel.",
        "unavailable": f"When it is closed: {_TIMES}.",
    },
    "teachers": {
        "teacher": "As in events. Only those with wishes need a row.",
        "unavailable": f"When they cannot teach: {_TIMES}.",
        "avoid": "When they would rather not.",
    },
    "week": {
        "day": "One row for each period.",
        "start": "When the period starts.",
        "end": "When it ends. A meeting runs across no break of over 30 minutes.",
        "avoid": "yes for a period that every event had better avoid, or a number for how much.",
    },
    "costs": {
        "cost": "What makes a timetable worse. The sheet help lists them all.",
        "weight": "What it costs each time, as a whole number, or hard to forbid it.",
        "limit": "How much is free of cost; for no_lunch, the time for lunch.",
        "who": "students if empty, teachers, or the names of some teachers or groups.",
    },
    "headings": {
        "heading": "A column's or sheet's name in your own data, so that it is read as it comes.",
        "means": "The name that it has in this workbook, or nothing to pass it over.",
    },
    "patterns": {
        "days": "Standard meeting times, such as MWF or TR. Each event then takes one row.",
        "start": "When it starts on each of those days. Rows may overlap.",
        "end": "When it ends.",
        "pattern": "The name of a set of rows, such as lecture or lab.",
        "avoid": "What it costs to use this row, as a whole number.",
    },
    "relations": {
        "relation": "A rule between events, such as back_to_back. The sheet help lists them all.",
        "events": "Two or more, in order, with semicolons between.",
        "limit": "A time such as 3 h, or a count, for a relation that has one.",
        "weight": "What it costs each time, as a whole number; hard if empty.",
    },
    "travel": {
        "from": "A building or a room.",
        "to": "Another. The row holds both ways.",
        "minutes": "Meetings with less time between them clash.",
    },
}
RARELY_NEEDED = ("patterns", "relations", "travel")  # empty, and behind the help
_EVENTS: list[dict[str, Any]] = [
    {"event": "Calculus", "teacher": "Teacher A", "groups": "Year 1", "meetings": 2}
    | {"title": "Limits and derivatives", "features": "projector", "days": "Mon Wed; Tue Thu"},
    {"event": "Chemistry lecture", "course": "Chemistry", "teacher": "Teacher B"}
    | {"groups": "Year 1 Science", "meetings": 2, "unavailable": "Fri"},
    {"event": "Chemistry lab", "course": "Chemistry", "teacher": "Teacher C"}
    | {"groups": "Year 1 Science", "length": "2 h", "features": "benches", "weeks": "odd"},
    {"event": "Writing seminar", "teacher": "Teacher C", "max_size": 2},
    {"event": "Welcome talk", "teacher": "Teacher A", "groups": "Year 1", "size": 100}
    | {"pin": "Mon 09:00", "pin_room": "Main hall"},
]
EXAMPLES: dict[str, list[tuple[Any, ...]]] = {
    "events": [tuple(event.get(column, "") for column in COLUMNS["events"]) for event in _EVENTS],
    "groups": [("Year 1", 60), ("Year 1 Science", 18, "Year 1")],
    "enrolments": [
        ("00017", "Chemistry"),
        ("00017", "Writing seminar"),
        ("00018", "Calculus"),
        ("00018", "Writing seminar"),
        ("00019", "Writing seminar", "1", "enrolled"),
    ],
    "rooms": [
        ("Main hall", 120, "projector", "North"),
        ("1.10", 30, "", "North", "Fri 13:00-18:00"),
        ("Lab", 20, "benches; sink", "South"),
    ],
    "teachers": [("Teacher A", "Fri"), ("Teacher B", "", "09:00-10:00")],
    "week": [
        (day, f"{hour:02}:00", f"{hour + 1}:00", "yes" * (hour == 17))
        for day in ("Mon", "Tue", "Wed", "Thu", "Fri")
        for hour in range(9, 18)
    ],
    "costs": [
        ("gaps", 1, 1),
        ("no_lunch", 5, "12:00-14:00"),
        ("no_lunch", 5, "12:00-14:00", "teachers"),
        ("long_day", 2, 6),
        ("single_event", 1),
        ("avoided", 20),
        ("room_change", 5),
    ],
    "headings": [("Matrikel", "student"), ("Remarks", "nothing")],
}
_FIRST_STEPS = (
    "Replace the example rows, then run: evott solve THIS-FILE.xlsx --time 30",
    "rooms is needed, and events or enrolments. Delete any other sheet that you do not need.",
    "The grey sheets after this one may stay empty.",
    "Separate several items in a cell with a semicolon.",
)


def write_template(path: Path) -> None:
    book = sheets.new_workbook()
    for name, notes in COLUMNS.items():
        rows = [tuple(notes), *EXAMPLES.get(name, ())]
        longest = (max(len(str(row[n])) for row in rows if row[n:]) for n in range(len(notes)))
        sheet = sheets.add_sheet(book, name, [max(length + 3, 11) for length in longest])
        for column in sheet.column_dimensions.values():
            column.number_format = "@"  # so that a typed 00017, 1.10 or 1-6 stays as it is
        sheets.put_table(sheet, rows)
        sheet.freeze_panes = "B2"
        if name in RARELY_NEEDED:
            sheet.sheet_properties.tabColor = "BFBFBF"
        for cell, note in zip(sheet[1], notes.values(), strict=True):
            cell.comment = Comment(note, "evott", height=90, width=300)
    help_rows = [
        ("sheet", "column or cost", "what it is"),
        *(("", "", step) for step in _FIRST_STEPS),
        *((name, *note) for name, notes in COLUMNS.items() for note in notes.items()),
        *(("a cost", name, cost.meaning) for name, cost in COSTS.items()),
        *(("a relation", name, kind.meaning.splitlines()[0]) for name, kind in RELATIONS.items()),
    ]
    sheets.put_table(sheets.add_sheet(book, "help", (14, 18, 90)), help_rows)
    book.move_sheet("help", -len(RARELY_NEEDED))
    sheets.save(book, path)
