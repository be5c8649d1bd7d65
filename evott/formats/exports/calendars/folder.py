"""A folder with a calendar for each student, group, teacher and room."""

from datetime import UTC, datetime
from pathlib import Path

from icalendar import Calendar

from evott.formats.atomic import new_folder
from evott.formats.exports.calendars.appointments import Appointment, Diary, Text, retitled
from evott.formats.exports.calendars.term import Term
from evott.formats.exports.calendars.time_zones import zone_block
from evott.formats.file_names import safe_file_name
from evott.formats.spreadsheets.formulas import csv_text

INDEX = "index.csv"
KINDS = ("student", "group", "teacher", "room")
_END = b"END:VCALENDAR\r\n"


def write_calendars(
    folder: Path, diary: Diary, title: str, term: Term, with_students: bool = True
) -> None:
    zone, now = zone_block(term), datetime.now(UTC)
    # Each is serialised once, however many students attend it.
    events = [_event(appointment, now) for appointment in diary.appointments]
    holders = {**diary.held, **{who: [] for who in diary.cancelled if who not in diary.held}}
    with new_folder(folder) as scratch:
        index = [("kind", "name", "file")]
        for kind in KINDS[not with_students :]:
            names, taken = [name for theirs, name in holders if theirs == kind], set[str]()
            if names or kind != "group":
                (scratch / f"{kind}s").mkdir(parents=True)
            for name in names:
                file = f"{kind}s/{safe_file_name(name, taken)}.ics"
                parts = [events[number] for number in holders[kind, name]]
                parts += [_event(one, now, True) for one in diary.cancelled.get((kind, name), ())]
                (scratch / file).write_bytes(
                    b"".join([_head(f"{title}: {name}"), zone, *parts, _END])
                )
                index.append((kind, name, file))
        (scratch / INDEX).write_text(csv_text(index), encoding="utf-8-sig")


def _event(appointment: Appointment, now: datetime, is_cancelled: bool = False) -> bytes:
    edition = [
        f"UID:{appointment.identity}",
        f"SEQUENCE:{appointment.sequence}",
        f"DTSTAMP:{now:%Y%m%dT%H%M%SZ}",
        *["STATUS:CANCELLED"] * is_cancelled,
    ]
    said = retitled(appointment.lines, is_cancelled) if is_cancelled else appointment.lines
    lines = [b"BEGIN:VEVENT", *map(str.encode, edition), *said, b"END:VEVENT", b""]
    return b"\r\n".join(lines)


def _head(title: str) -> bytes:
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//evott//timetable//EN")
    calendar.add("x-wr-calname", Text(" ".join(title.split())))
    return bytes(calendar.to_ical()).removesuffix(_END)
