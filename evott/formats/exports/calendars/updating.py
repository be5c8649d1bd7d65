"""Making a term's calendars update those of an earlier export, whatever has changed since."""

import re
from collections.abc import Callable
from pathlib import Path

from evott.changes.pairing import paired
from evott.changes.succession import settled
from evott.formats.exports.calendars.appointments import (
    Appointment,
    Diary,
    content_lines,
    retitled,
    unfolded,
)
from evott.formats.exports.calendars.folder import INDEX, KINDS
from evott.formats.spreadsheets.faults import Faults
from evott.formats.spreadsheets.formulas import unguarded
from evott.formats.spreadsheets.header import Layout
from evott.formats.spreadsheets.opening import open_table
from evott.formats.text import read_bytes
from evott.model.edition import Holder
from evott.model.errors import InputError

_VEVENT = re.compile(rb"^BEGIN:VEVENT\r\n(.*?)^END:VEVENT\r$", re.DOTALL | re.MULTILINE)
_OF_THE_EDITION = (b"UID", b"SEQUENCE", b"DTSTAMP", b"STATUS")
Calendars = dict[Holder, list[Appointment]]


def updating(folder: Path, diary: Diary) -> Diary:
    """The diary, with the UIDs of the calendars in the folder, and sequences that follow theirs.

    Meetings are told by what the entries say, so it does not matter how their UIDs were made.
    """
    had, had_lost = _read_calendars(folder)
    earlier = list({old.identity: old for held in had.values() for old in held}.values())
    keys = [_says(), _says(b"SUMMARY", b"DTSTART"), lambda one: one.identity, _says(b"SUMMARY")]
    pairs, taken = paired(earlier, diary.appointments, keys), {old.identity for old in earlier}
    appointments = []
    for number, new in enumerate(diary.appointments):
        if number in pairs:
            old = earlier[pairs[number]]
            sequence = old.sequence + (_says()(old) != _says()(new))
            new = Appointment(old.identity, sequence, new.lines)
        while number not in pairs and new.identity in taken:  # another meeting has taken it over
            new = new._replace(identity=f"x{new.identity}")
        appointments.append(new)
    appointments, cancelled = settled(had, had_lost, appointments, diary.held)
    return Diary(appointments, diary.held, cancelled)


def _says(*names: bytes) -> Callable[[Appointment], tuple[bytes, ...]]:
    """Gives an appointment's lines of these names, or all, however they are folded and ordered."""
    return lambda one: tuple(
        sorted(unfolded(line) for line in one.lines if not names or _name(line) in names)
    )


def _read_calendars(folder: Path) -> tuple[Calendars, Calendars]:
    """Each holder's appointments that stand, and those that are cancelled."""
    had: Calendars = {}
    lost: Calendars = {}
    known: dict[bytes, tuple[Appointment, bool]] = {}
    for holder, path in _index(folder):
        text = re.sub(rb"\r?\n", b"\r\n", read_bytes(path))
        if not text.rstrip().endswith(b"END:VCALENDAR"):
            raise InputError(f"{path}: damaged: it does not end as a calendar does")
        for block in _VEVENT.findall(text):
            if block not in known:
                known[block] = _parsed(block, path)
            appointment, is_cancelled = known[block]
            (lost if is_cancelled else had).setdefault(holder, []).append(appointment)
    return had, lost


def _index(folder: Path) -> list[tuple[Holder, Path]]:
    """A spreadsheet may have saved it again, with addresses in further columns."""
    if not (index := folder / INDEX).is_file():
        raise InputError(f"{folder}: not a folder of calendars from evott: it has no {INDEX}")
    faults, found = Faults(), []
    table = open_table(index, "", "", faults, Layout(("kind", "name", "file")))
    for row, (kind, name, file) in table:
        if kind in KINDS and name and folder.resolve() in (folder / file).resolve().parents:
            found.append(((kind, unguarded(name).replace("\xa0", " ")), folder / file))
        else:
            faults.add(f"{index}, row {row}: expected a kind, a name and a file of this folder")
    faults.raise_any()
    if not found:
        raise InputError(f"{index}: it lists no calendar")
    return found


def _parsed(block: bytes, path: Path) -> tuple[Appointment, bool]:
    lines = content_lines(block)
    values = {_name(line): unfolded(line).partition(b":")[2] for line in lines}
    uid, sequence = values.get(b"UID", b""), values.get(b"SEQUENCE", b"0")
    if not (uid and uid.isascii() and sequence.isdigit() and len(sequence) < 10):
        raise InputError(f"{path}: damaged: an entry lacks its UID, or its SEQUENCE is no number")
    said = tuple(line for line in lines if _name(line) not in _OF_THE_EDITION)
    is_cancelled = values.get(b"STATUS") == b"CANCELLED"
    said = retitled(said, is_cancelled=False) if is_cancelled else said
    return Appointment(uid.decode(), int(sequence), said), is_cancelled


def _name(line: bytes) -> bytes:
    return re.split(rb"[;:]", line, maxsplit=1)[0]
