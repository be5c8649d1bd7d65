"""The `relations` table, and what a relation means for events of several meetings or sections."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from evott.formats.faculty.tables.costs import weight_at
from evott.formats.faculty.tables.event_names import EventNames
from evott.formats.faculty.tables.meetings import Meeting
from evott.formats.faculty.values.lengths import minutes_in
from evott.formats.faculty.values.lists import items
from evott.formats.spreadsheets.cells import Register, count_in, is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.spelling import key
from evott.formats.spreadsheets.table import Row, Table
from evott.model import limits
from evott.model.costs import HARD
from evott.model.edition import course_title
from evott.model.errors import InputError
from evott.model.relation import Relation, checked_relations, sets_of_meetings
from evott.model.rules.relations import RELATIONS, Kind, Over
from evott.model.similarity import nearest

_ALSO_CALLED = {"no_overlap": "not_overlap", "cross_list": "cross_listed", "before": "precedence"}


class Held(NamedTuple):
    """One section of an event, or an event that has none."""

    name: str
    label: str
    events: range  # as the problem numbers its meetings
    meetings: list[Meeting]
    weeks: int
    has_choosers: bool


Listed = list[Held]  # what one name in a cell stands for


def read_relations(
    table: Table | None, event_names: EventNames, held: list[Listed], cross_listed: list[Relation]
) -> list[Relation]:
    """`held` has each event's sections, and `cross_listed` the classes that an export joins."""
    found: list[tuple[Row | None, Relation]] = [(None, one) for one in cross_listed]
    names = _Names(event_names, held) if table else None
    for row in table.rows() if table else ():
        assert names
        kind, listed = _kind(row), names.listed_at(row)
        weight = HARD if is_nothing(row.cell("weight")) else weight_at(row)
        if not kind or not listed or weight is None:
            continue
        try:
            limit = _limit(row.cell("limit"), kind)
            checked_relations([(kind.name, (0,), weight, limit)], 1)
            for events in _sets_of_meetings(kind, listed):
                found.append((row, Relation(kind.name, events, weight, limit)))
                if len(found) > limits.MAX_ENROLMENTS:
                    raise InputError(f"it binds more than {limits.MAX_ENROLMENTS:,} pairs")
        except InputError as error:
            row.table.faults.add(f"{row.table.source}, row {row.number}: {error}")
    return list(_with_one_name_for_each_class(found))


class _Names:
    """An event stands for its sections, and a course for its events. `Lab A` is one section."""

    def __init__(self, event_names: EventNames, held: list[Listed]) -> None:
        self._event_names, self._held = event_names, held
        self._of = {one.name: [own] for own in held for one in own[:1]}
        for one in (one for own in held for one in own if one.label):
            for name in (f"{one.name} {one.label}", course_title(one.name, one.label)):
                self._of.setdefault(name, [[one]])
        for course, events in event_names.courses.items():
            self._of.setdefault(course, [held[event] for event in events])
        self._known = Register("event", 0, self._of)

    def listed_at(self, row: Row) -> list[Listed]:
        """Empty where a name is unknown. A lone event stands for each of its sections in turn."""
        listed, parts = [], [p for cell in row.every("events") for p in self._known.split(cell)]
        for part in parts:
            if isinstance(part, int):
                listed += self._of[self._known.names[part]]
            elif (numbers := self._by_other_names(part)) is not None:
                listed += [self._held[e] for n in numbers for e in self._event_names.events_of(n)]
            else:
                self._known.report_unknown(part, *row.at("events"))
                return []
        if not parts:
            row.at("events").fault("it is empty")
        return [[one] for one in listed[0]] if len(listed) == 1 else listed

    def _by_other_names(self, text: str) -> list[int] | None:
        parts = self._event_names.split(text)
        numbers = [part for part in parts if isinstance(part, int)]
        return numbers if numbers and len(numbers) == len(parts) else None


def _kind(row: Row) -> Kind | None:
    cell = row.cell("relation")
    for spelling, name in ({name: name for name in RELATIONS} | _ALSO_CALLED).items():
        if key(cell) == key(spelling):
            return RELATIONS[name]
    near = nearest(cell, RELATIONS, 0.6)
    hint = f"the nearest is {near!r}" if near else f"there are {', '.join(RELATIONS)}"
    row.at("relation").fault(f"unknown relation {quoted(cell)}; {hint}")
    return None


def _limit(cell: str, kind: Kind) -> Any:
    """A time needs its unit where the number could as well be hours or periods."""
    parts = [cell] if len(kind.limits) == 1 and not is_nothing(cell) else items(cell)
    if len(parts) != len(kind.limits):
        nouns = ("a time" if noun == "minutes" else f"a number of {noun}" for noun in kind.limits)
        wanted = " and ".join(nouns) + ", with `;` between" * (len(kind.limits) > 1)
        raise InputError(
            f"{kind.name}: " + (f"its limit is {wanted}" if wanted else "it takes no limit")
        )
    numbers = []
    for part, noun in zip(parts, kind.limits, strict=True):
        count = count_in(re.sub(rf"\s*{noun}?$", "", part))
        if noun == "minutes":
            count = count if part.isdigit() and not 0 < int(part) < 10 else minutes_in(part)
        if count is None:
            wanted = "a time such as 3 h or 30 min" if noun == "minutes" else f"a number of {noun}"
            raise InputError(f"{kind.name}: {quoted(part)} is not {wanted}")
        numbers.append(count)
    return tuple(numbers) if len(numbers) > 1 else next(iter(numbers), None)


def _sets_of_meetings(kind: Kind, listed: list[Listed]) -> Iterator[tuple[int, ...]]:
    every = [event for own in listed for one in own for event in one.events]
    if len(set(every)) < len(every):
        raise InputError(f"{kind.name}: an event is listed twice")
    if len(listed) < 2 and kind.over not in (Over.DAYS, Over.DATES):
        raise InputError(f"{kind.name}: it needs two or more events, with `;` between")
    if kind.over == Over.SECTIONS:
        _require_same_sections(listed)
    if kind.name == "cross_listed":
        _require_one_class(listed)
    return sets_of_meetings(kind, [{one.label: one.events for one in own} for own in listed])


def _require_same_sections(listed: list[Listed]) -> None:
    for first, *others in listed:
        if not others:
            raise InputError(f"same_section: {quoted(first.name)} has no sections to choose from")
    if not set.intersection(*({one.label for one in own} for own in listed)):
        raise InputError("same_section: the sections of these events have no name in common")


def _require_one_class(listed: list[Listed]) -> None:
    def shape(own: Listed) -> list[Any]:
        return [
            (
                one.label * (len(own) > 1),
                [(m.length, m.minutes, m.is_online, m.weeks or one.weeks) for m in one.meetings],
            )
            for one in own
        ]

    for own in listed:
        if own[0].has_choosers:
            cause = f"students choose among the sections of {quoted(own[0].name)}"
            raise InputError(f"cross_listed: {cause}; give each student's `section`")
        if shape(own) != shape(listed[0]):
            both = f"{quoted(listed[0][0].name)} and {quoted(own[0].name)}"
            same = "the same sections, meetings, length, weeks and need of a room"
            raise InputError(f"cross_listed: {both} must have {same}")


def _with_one_name_for_each_class(found: list[tuple[Row | None, Relation]]) -> Iterator[Relation]:
    """No other relation holds between the names of one class."""
    names: dict[int, set[int]] = {}
    for events in (one.events for _, one in found if one.kind == "cross_listed"):
        joined = set(events).union(*(names.get(event, ()) for event in events))
        names |= dict.fromkeys(joined, joined)
    for row, relation in found:
        firsts: dict[int, int] = {}
        for event in relation.events if relation.kind != "cross_listed" else ():
            firsts.setdefault(min(names.get(event, [event])), event)
        if row and 0 < len(firsts) < len(relation.events):
            row.at("events").note("events that are cross-listed count as one")
            relation = relation._replace(events=tuple(firsts.values()))
        yield relation
