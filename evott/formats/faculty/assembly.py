"""Laying a faculty's events out as a problem's arrays."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import accumulate, product
from typing import Any

import numpy as np

from evott.formats.faculty.sections import Offering, People
from evott.formats.faculty.tables.features import read_features
from evott.formats.faculty.tables.relations import Held
from evott.formats.faculty.tables.rooms import Rooms
from evott.formats.faculty.tables.teachers import Teachers
from evott.formats.faculty.values.openings import Grades, highest
from evott.formats.faculty.wishes import avoidance
from evott.model import limits
from evott.model.arrays import BoolArray
from evott.model.costs import CostRule
from evott.model.errors import InputError
from evott.model.names import Names
from evott.model.relation import Relation
from evott.model.week import Week


def arguments(
    offerings: list[Offering],
    people: People,
    rooms: Rooms,
    teachers: Teachers,
    week: Week,
    costs: list[CostRule] | None,
    avoided: Grades,
    relations: list[Relation],
) -> dict[str, Any]:
    """For `Problem`. Each section is one of its courses.

    What no cost looks at is left out, so that a column more does not make another problem.
    """
    courses = [(offering, section) for offering in offerings for section in offering.sections]
    sections = [section for _, section in courses]
    counts = [len(section.activity.meetings) for section in sections]
    meetings = [meeting for section in sections for meeting in section.activity.meetings]
    course_of = np.repeat(np.arange(len(courses)), counts)
    events = [range(end - n, end) for n, end in zip(counts, accumulate(counts), strict=True)]
    activities = [section.activity for section in sections]
    splits = [number for number, offering in enumerate(offerings) for _ in offering.sections]
    features, has, needs = read_features(rooms.rows, [activity.row for activity in activities])
    priced = {rule.cost for rule in costs or ()}
    staff, hollow = teachers.names.names, _hollow_groups(people, costs or [])

    def each(values: Iterable[Any]) -> np.ndarray:
        return np.array(list(values))[course_of]

    def pairs(members: Iterable[Collection[int]]) -> list[tuple[int, int]]:
        return [
            pair for own, some in zip(events, members, strict=True) for pair in product(own, some)
        ]

    owners = [activities[course] for course in course_of]
    taught = [
        a.teachers if m.teachers is None else m.teachers
        for m, a in zip(meetings, owners, strict=True)
    ]
    disliked = (
        highest(avoided, activity.avoided, *(teachers.avoided[staff[t]] for t in own))
        for activity, own in zip(owners, taught, strict=True)
    )
    is_weighed = any(rule.cost == "avoided" and not rule.is_hard for rule in costs or ())
    linked = {splits[course_of[e]] for r in relations if r.kind == "same_section" for e in r.events}
    return {
        "n_events": len(meetings),
        "n_students": len(people.names),
        "week": week,
        "costs": costs,
        "seats": rooms.seats,
        "room_features": has,
        "room_available": ~_flags(rooms.closed, week.n_slots),
        "buildings": rooms.buildings if "building_change" in priced else None,
        "teacher_available": ~_flags([teachers.closed[name] for name in staff], week.n_slots),
        "group_sizes": people.sizes,
        "courses": course_of,
        "enrolments": pairs([s for s in one.students if s not in hollow] for one in sections),
        "teaching": [(event, one) for event, own in enumerate(taught) for one in own],
        "event_features": needs[course_of],
        "head_counts": each(section.head_count for section in sections),
        "max_sizes": each(section.max_size for section in sections),
        "splits": each(n if offerings[n].choosers or n in linked else -1 for n in splits),
        "choices": [(n, one) for n, offering in enumerate(offerings) for one in offering.choosers],
        "weeks": [m.weeks or a.weeks for m, a in zip(meetings, owners, strict=True)],
        "min_days": each(activity.min_days for activity in activities),
        "day_sets": [
            (course, sum(1 << day for day in days))
            for course, activity in enumerate(activities)
            for days in activity.day_sets
        ],
        **(avoidance(meetings, list(disliked), week, is_weighed) if "avoided" in priced else {}),
        "minutes": [meeting.minutes for meeting in meetings],
        "relations": relations,
        "lengths": [meeting.length for meeting in meetings],
        "available": ~_flags([meeting.closed for meeting in meetings], week.n_slots),
        "pinned_slots": [meeting.pinned_slot for meeting in meetings],
        "pinned_rooms": [meeting.pinned_room for meeting in meetings],
        "allowed_rooms": _flags([meeting.rooms for meeting in meetings], len(rooms.seats))
        | [[not meeting.rooms] for meeting in meetings],
        "online": [meeting.is_online for meeting in meetings],
        **_links(offerings, splits, events),
        "names": Names(
            events=tuple(courses[course][0].name for course in course_of),
            rooms=tuple(rooms.names.names),
            students=tuple(people.names),
            teachers=tuple(staff),
            features=tuple(features),
            sections=tuple(sections[course].label for course in course_of)
            * any(section.label for section in sections),
            buildings=tuple(rooms.building_names.names) * ("building_change" in priced),
            groups=tuple(people.names[group] for group in people.groups),
            part_of=tuple("" if g is None else people.names[g] for g in people.groups.values()),
            titles=tuple(owner.title for owner in owners) * any(a.title for a in activities),
            roomless=tuple(
                offering.name
                for offering, section in courses
                if any(meeting.is_roomless for meeting in section.activity.meetings)
            ),
        ),
    }


def numbered(offerings: list[Offering]) -> list[list[Held]]:
    """Each event's sections, with the numbers that `arguments` gives their meetings."""
    held: list[list[Held]] = []
    first = 0
    for name, sections, choosers in ((o.name, o.sections, o.choosers) for o in offerings):
        held.append([])
        for label, own in ((section.label, section.activity) for section in sections):
            events = range(first, first := first + len(own.meetings))
            held[-1].append(Held(name, label, events, own.meetings, own.weeks, bool(choosers)))
    return held


def _hollow_groups(people: People, costs: list[CostRule]) -> set[int]:
    """Groups that are all in parts, where a hard rule would bind a week that nobody has."""
    is_bound = any(r.is_hard and r.cost in ("gaps", "isolated", "single_event") for r in costs)
    wholes = (whole for whole in people.groups.values() if whole is not None)
    return {whole for whole in wholes if is_bound and not people.sizes[whole]}


def _links(offerings: list[Offering], owners: list[int], events: list[range]) -> dict[str, Any]:
    """Of two events that start together, the first meetings do, then the second, and so on."""
    sections = defaultdict(list)
    for owner, own in zip(owners, events, strict=True):
        sections[owner].append(own)
    precedences: list[tuple[int, int]] = []
    together: list[tuple[int, int]] = []
    for owner, offering in enumerate(offerings):
        for section, own in zip(offering.sections, sections[owner], strict=True):
            for other in section.activity.after:
                precedences += [pair for its in sections[other] for pair in product(its, own)]
            for other in set(section.activity.together) - {owner}:
                together += [p for its in sections[other] for p in zip(its, own, strict=False)]
    return {"precedences": precedences, "together": together}


def require_within_limits(offerings: list[Offering]) -> None:
    sections = [section for offering in offerings for section in offering.sections]
    events = [sum(len(s.activity.meetings) for s in offering.sections) for offering in offerings]
    places = sum(len(s.activity.meetings) * len(s.students) for s in sections)
    orders = sum(len(s.activity.meetings) * events[e] for s in sections for e in s.activity.after)
    for what, count, most in (
        ("events", sum(events), limits.MAX_EVENTS),
        ("enrolments", places, limits.MAX_ENROLMENTS),
        ("precedences", orders, limits.MAX_ENROLMENTS),
    ):
        if count > most:
            raise InputError(f"there are {count:,} {what}, over the limit of {most:,}")


def _flags(rows: list[Any], columns: int) -> BoolArray:
    flags = np.zeros((len(rows), columns), bool)
    for row, members in enumerate(rows):
        if members:
            flags[row, list(members)] = True
    return flags
