"""A table's `calendar_id`, which lets a meeting keep its calendar entry through `--keep`.

It reads `m2-v1-5c0e91ab`: the serial number, the sequence, and checksums of the place and details.
An `@` and the entry's origin may follow.
"""

import hashlib
import re

from evott.changes.pairing import loose
from evott.model.edition import Entry
from evott.model.labels import names_of
from evott.model.problem import Problem

_ID = re.compile(r"m(\d{1,6})-v(\d{1,6})-([0-9a-f]{4})([0-9a-f]{4})(?:@(.+))?", re.DOTALL)
OF_FACULTY = "/"  # begins a faculty's mark, as it can begin no instance's name


def checksum(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:4]


def faculty_mark(problem: Problem) -> str:
    """Tells one faculty's entries from another's, whatever their files are called."""
    names = names_of(problem)
    known = [
        sorted(set(own)) for own in (names.events, names.rooms, names.teachers, names.whole_groups)
    ]
    return OF_FACULTY + hashlib.sha256(ascii(known).encode()).hexdigest()[:8]


def calendar_id(entry: Entry) -> str:
    origin = f"@{entry.origin}" * bool(entry.origin)
    return f"m{entry.serial}-v{entry.sequence}-{_of_place(entry)}{entry.details}{origin}"


def identified(entry: Entry, cell: str) -> Entry | None:
    """The entry of a row with that id, or None if it is none.

    An edit by hand counts as a change, and may have left the row's end behind.
    """
    if not (match := _ID.fullmatch(cell)):
        return None
    is_edited = match[3] != _of_place(entry)
    return entry._replace(
        end=None if is_edited else entry.end,
        serial=int(match[1]),
        sequence=int(match[2]) + 2 * is_edited,  # past the cancellation in a room that it left
        details=match[4],
        origin=match[5] or "",
    )


def _of_place(entry: Entry) -> str:
    return checksum(*entry.time, loose(entry.room))
