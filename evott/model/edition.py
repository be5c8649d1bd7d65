"""A timetable as it was handed out: by names and clock times, so that it outlasts its tables."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from evott.model.weekdays import weekday

Holder = tuple[str, str]  # "student", "group", "teacher" or "room", and a name
# Holds the meetings whose students are not known, as after reading a table.
ANY_STUDENT: Holder = ("anyone", "")


class Entry(NamedTuple):
    """One meeting. It is unplaced if it has no day, and None is what a table did not say."""

    event: str
    section: str
    day: str
    start: str
    end: str | None
    room: str
    teachers: str | None = None
    students: int | None = None
    details: str | None = None  # a checksum of its groups and weeks
    serial: int = 1  # tells it from its event's other meetings, and stays when it moves
    sequence: int = 0  # how often it has changed
    origin: str = ""  # in its UID: its faculty's mark; 0.1 had the instance's name, and 0.2 none
    caption: str | None = None  # its title and its cross-listed names, which calendars show

    @property
    def course(self) -> tuple[str, str]:
        return self.event, self.section

    @property
    def identity(self) -> tuple[str, str, int, str]:
        """An event that is split for the first time lives on as its section 1."""
        return self.event, "" if self.section == "1" else self.section, self.serial, self.origin

    @property
    def time(self) -> tuple[int | str, str]:
        return day_key(self.day), self.start

    def differs_from(self, later: "Entry") -> bool:
        ours, theirs = ((e.time, e.room, e.end, e.teachers, e.details) for e in (self, later))
        return any(old is not None and old != new for old, new in zip(ours, theirs, strict=True))


class Revision(NamedTuple):
    """A change as it is stored. `event` numbers the present edition's entry, or is -1."""

    kind: str
    before: Entry | None
    after: Entry | None
    students: int | None
    event: int
    holders: tuple[Holder, ...]

    @classmethod
    def from_list(cls, plain: list[Any]) -> "Revision":
        kind, before, after, students, event, holders = plain
        before, after = (entry and Entry(*entry) for entry in (before, after))
        return cls(kind, before, after, students, event, tuple(map(tuple, holders)))


@dataclass(frozen=True)
class Edition:
    """`held` numbers each holder's placed entries, and `cancelled` has those that it lost.

    `history` has the rounds of changes that led to it, the latest first.
    """

    entries: list[Entry]
    held: dict[Holder, list[int]]
    cancelled: dict[Holder, list[Entry]] = field(default_factory=dict)
    history: list[list[Revision]] = field(default_factory=list)

    def as_dict(self) -> dict[str, Any]:
        return {
            "entries": self.entries,
            "held": list(self.held.items()),
            "cancelled": list(self.cancelled.items()),
            **({"history": self.history} if self.history else {}),
        }

    @classmethod
    def from_dict(cls, plain: dict[str, Any]) -> "Edition":
        return cls(
            [Entry(*entry) for entry in plain["entries"]],
            {(kind, name): numbers for (kind, name), numbers in plain["held"]},
            {(kind, name): [Entry(*e) for e in lost] for (kind, name), lost in plain["cancelled"]},
            [list(map(Revision.from_list, changes)) for changes in plain.get("history", ())],
        )


def day_key(name: str) -> int | str:
    """The same for `Mon` and `Monday`, and for `Mon Wed` and `Monday Wednesday`."""
    number, several = weekday(name), [weekday(word) for word in name.split()]
    if len(several) > 1 and None not in several:
        return str(several)
    return " ".join(name.casefold().split()) if number is None else number


def course_title(event: str, section: str) -> str:
    return f"{event} (section {section})" if section else event
