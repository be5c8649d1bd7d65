"""What differs between two editions, in words and as plain data."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from evott.changes.pairing import loose, paired_courses, paired_entries
from evott.model.edition import Edition, Entry, Holder, course_title
from evott.model.labels import counted, listing

# In the order in which they are listed.
HEADINGS = {
    "unplaced": "Not placed",
    "moved": "Moved",
    "room": "Other room",
    "details": "Changed",
    "new": "New",
    "removed": "Removed",
    "section": "Other section",
}


class Change(NamedTuple):
    """Of a meeting; or of the students who go from the section of `before` to that of `after`."""

    kind: str
    before: Entry | None
    after: Entry | None
    students: int | None
    event: int = -1  # of the present problem
    holders: tuple[Holder, ...] = ()  # those who lose a meeting, or change their section

    @property
    def entry(self) -> Entry:
        return next(entry for entry in (self.after, self.before) if entry)

    @property
    def title(self) -> str:
        return self.entry.event if self.kind == "section" else course_title(*self.entry.course)

    def sides(self) -> tuple[str, str]:
        """From where, and to where."""
        before, after = self.before, self.after
        if not (before and after):
            return _place(before), _place(after)
        if self.kind == "section":
            return f"section {before.section}", f"section {after.section}"
        if before.teachers not in (None, after.teachers):
            old, new = (f"{_place(e)}, with {e.teachers or 'no teacher'}" for e in (before, after))
            return old, new if after.day else ""
        is_same = _place(before._replace(end=before.end or after.end)) == _place(after)
        return _place(before), _place(after) + ", with other groups or weeks" * is_same

    def mark(self) -> str:
        """What stands beside the meeting in a grid."""
        before, after = self.before, self.after
        if before and after and self.kind == "moved":
            room = f", {before.room or 'no room'}" * (before.room != after.room)
            return f"Moved from {before.day} {before.start}{room}"
        if before and self.kind == "room":
            return f"Was in {before.room}" if before.room else "Had no room"
        return HEADINGS[self.kind]

    def __str__(self) -> str:
        before, after = self.sides()
        where = f"from {before} to {after}" if before and after else before or after
        touched = "" if self.students is None else f" ({counted(self.students, 'student')})"
        return f"{HEADINGS[self.kind]}: {self.title}{f', {where}' * bool(where)}{touched}"

    def as_dict(self) -> dict[str, Any]:
        fields = ("section",) if self.kind == "section" else ("day", "start", "end", "room")
        before, after = (
            {name: getattr(entry, name) for name in fields} if entry and entry.day else None
            for entry in (self.before, self.after)
        )
        return {
            "change": self.kind,
            "event": self.entry.event,
            "section": self.entry.section,
            "from": before,
            "to": after,
            "students": self.students,
        }


def changes_between(earlier: Edition, present: Edition, sizes: Mapping[str, int]) -> list[Change]:
    """`sizes` has the people whom each student's or group's name stands for."""
    changes = [*_of_meetings(earlier, present), *_of_sections(earlier, present, sizes)]
    return sorted(changes, key=lambda change: (list(HEADINGS).index(change.kind), change.title))


def changes_summary(changes: Sequence[Change]) -> str:
    counts = Counter(change.kind for change in changes)
    switched = sum(change.students or 0 for change in changes if change.kind == "section")
    parts = [
        f"{counted(counts['moved'], 'meeting')} moved",
        *(
            f"{counts[kind]:,} {words}"
            for kind, words in (
                ("room", "in another room"),
                ("details", "otherwise changed"),
                ("new", "new"),
                ("removed", "removed"),
                ("unplaced", "not placed"),
            )
            if counts[kind]
        ),
        *[f"{counted(switched, 'change')} of a student's section"] * (counts["section"] > 0),
    ]
    return f"{listing(parts)}." if changes else "Nothing has changed."


def sections_held(edition: Edition, divided: set[str]) -> dict[tuple[Holder, str], Entry]:
    """For each student or group and each of these events, a meeting of their section of it."""
    events = [loose(entry.event) for entry in edition.entries]
    return {
        (holder, events[number]): edition.entries[number]
        for holder, numbers in edition.held.items()
        if holder[0] in ("student", "group")
        for number in numbers
        if events[number] in divided
    }


def _of_meetings(earlier: Edition, present: Edition) -> Iterator[Change]:
    pairs = paired_entries(earlier.entries, present.entries)
    holders, stayed = defaultdict(list), set(pairs.values())
    for holder, numbers in earlier.held.items():
        # A student who leaves a class that goes on needs no telling.
        still = {pairs.get(event) for event in present.held.get(holder, ())}
        for number in set(numbers) - (stayed if holder[0] in ("student", "anyone") else still):
            holders[number].append(holder)
    for event, after in enumerate(present.entries):
        before = earlier.entries[pairs[event]] if event in pairs else None
        before = before if before and before.day else None
        if kind := _kind(before, after):
            losers = holders[pairs[event]] if before else ()
            yield Change(kind, before, after, after.students, event, tuple(losers))
    for number, before in enumerate(earlier.entries):
        if before.day and number not in stayed:
            yield Change("removed", before, None, before.students, holders=tuple(holders[number]))


def _kind(before: Entry | None, after: Entry) -> str | None:
    if not after.day:
        return "unplaced" if before else None
    if before is None:
        return "new"
    if before.time != after.time:
        return "moved"
    if before.room != after.room:
        return "room"
    return "details" if before.differs_from(after) else None


def _of_sections(earlier: Edition, present: Edition, sizes: Mapping[str, int]) -> Iterator[Change]:
    courses = ([*dict.fromkeys(e.course for e in side.entries)] for side in (earlier, present))
    divided = {loose(e.event) for e in (*earlier.entries, *present.entries) if e.section}
    former, were = paired_courses(*courses), sections_held(earlier, divided)
    switches: dict[Any, tuple[Entry, Entry, list[Holder]]] = {}
    for (holder, event), after in sections_held(present, divided).items():
        before = were.get((holder, event))
        if before and before.course != former.get(after.course):
            before, after = (e._replace(section=e.section or "1") for e in (before, after))
            switches.setdefault((before.course, after.course), (before, after, []))[2].append(
                holder
            )
    for before, after, holders in switches.values():
        students = sum(sizes[name] for _, name in holders)
        yield Change("section", before, after, students, holders=tuple(holders))


def _place(entry: Entry | None) -> str:
    if not (entry and entry.day):
        return ""
    end = f"-{entry.end}" if entry.end else ""
    return f"{entry.day} {entry.start}{end} " + (
        f"in {entry.room}" if entry.room else "with no room"
    )
