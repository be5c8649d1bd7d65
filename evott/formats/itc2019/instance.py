"""Reading an instance. A class is an event and a course of its own, and a subpart is a split."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from evott.formats.itc2019.distributions import MINUTES, relations
from evott.formats.itc2019.elements import Elements, Outline, parse
from evott.formats.text import read_bytes
from evott.model import limits
from evott.model.arrays import BoolArray, IntArray
from evott.model.errors import InputError, InputNote
from evott.model.names import Names
from evott.model.problem import Problem
from evott.model.week import WHOLE_DAY, Pattern, Week, day_names_for

SLOTS_PER_DAY = WHOLE_DAY // MINUTES
_NO_ROOM = "(none)"  # a problem has a room, even where no class needs one
_OUTLINE: Outline = {
    "optimization": {},
    "rooms": {"room": {"travel": {}, "unavailable": {}}},
    "courses": {"course": {"config": {"subpart": {"class": {"room": {}, "time": {}}}}}},
    "distributions": {"distribution": {"class": {}}},
    "students": {"student": {"course": {}}},
    "solution": {"class": {"student": {}}},
}
_ATTRIBUTES = {
    "optimization": "time room distribution student",
    "room": "id capacity penalty",
    "travel": "room value",
    "unavailable": "days start length weeks",
    "class": "id limit parent room",
    "time": "days start length weeks penalty",
    "distribution": "type required penalty",
}


def read_instance(path: Path) -> tuple[Problem, list[str]]:
    """The problem, and the attributes that mean nothing to it."""
    root = parse(read_bytes(path), "problem", _OUTLINE, str(path))
    if root.numbers("slotsPerDay", 1, SLOTS_PER_DAY, SLOTS_PER_DAY)[0] != SLOTS_PER_DAY:
        note = f"{root.place(0)}: times are shown as if a slot were {MINUTES} minutes."
        warnings.warn(note, InputNote, stacklevel=1)
    rooms, students = root["rooms"]["room"], root["students"]["student"]
    courses = root["courses"]["course"]
    configs = courses["config"]
    subparts = configs["subpart"]
    classes = subparts["class"]
    for found, least, most in (
        (root["optimization"], 1, 1),
        (rooms, 0, limits.MAX_ROOMS),
        (classes, 1, limits.MAX_EVENTS),
        (students, 0, limits.MAX_STUDENTS),
    ):
        if not least <= len(found) <= most:
            wanted = f"{least} to {most:,}" if least < most else least
            raise root.fault(0, f"it has {len(found):,} of <{found.tag}>, and needs {wanted}")
    for outer, inner in ((courses, configs), (configs, subparts), (subparts, classes)):
        outer.refuse(_lacks(outer, inner), f"it has no <{inner.tag}>")
    weights = {
        name: int(root["optimization"].numbers(name, 0, limits.MAX_WEIGHT_RATIO)[0])
        for name in _ATTRIBUTES["optimization"].split()
    }
    room_ids, class_ids, course_ids = rooms.ids(), classes.ids(), courses.ids()
    course_of = configs.parents[subparts.parents]
    course_names = list(course_ids)
    parts = [
        f"course {course_names[course]} subpart {subpart}"
        for course, subpart in zip(course_of.tolist(), subparts.texts("id"), strict=True)
    ]
    if len(set(parts)) < len(parts):
        subparts.ids()
    sizes = classes.numbers("limit", 0, 10**9).clip(max=limits.MAX_SIZE)
    times = _times(root, classes)
    arguments = {
        "n_events": len(classes),
        "n_students": len(students),
        "enrolments": (),
        "names": Names(
            events=tuple(parts[subpart] for subpart in classes.parents),
            rooms=tuple(room_ids) or (_NO_ROOM,),
            students=tuple(students.ids()),
            sections=tuple(class_ids),
            title=root.texts("name", path.stem)[0],
        ),
        "costs": [
            ("avoided", weights["time"]),
            ("room_penalty", weights["room"]),
            ("clash", weights["student"]),
            ("overfull", 0),  # every listed room is suitable
        ],
        **times,
        **_rooms(rooms, room_ids, classes),
        "room_available": _open_rooms(rooms, times["week"]),
        "splits": classes.parents,
        "max_sizes": np.where(sizes, sizes, -1),
        "choices": _choices(students["course"], course_ids, course_of),
        "configurations": np.column_stack([np.arange(len(subparts)), course_of, subparts.parents]),
        "parents": _parents(classes, class_ids, subparts.parents),
        "relations": [
            *relations(root["distributions"]["distribution"], class_ids, weights["distribution"])
        ],
    }
    try:
        return Problem(**arguments), list(_unread(root))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _lacks(outer: Elements, inner: Elements) -> BoolArray:
    return np.bincount(inner.parents, minlength=len(outer)) == 0


def _patterns(found: Elements, n_days: int, n_weeks: int) -> IntArray:
    start = MINUTES * found.numbers("start", 0, SLOTS_PER_DAY)
    end = start + MINUTES * found.numbers("length", 0, 10**6)
    return np.column_stack([found.bits("days", n_days), start, end, found.bits("weeks", n_weeks)])


def _times(root: Elements, classes: Elements) -> dict[str, Any]:
    n_days = int(root.numbers("nrDays", 1, limits.MAX_DAYS)[0])
    n_weeks = int(root.numbers("nrWeeks", 1, limits.MAX_WEEKS)[0])
    times = classes["time"]
    classes.refuse(_lacks(classes, times), "it has no <time>")
    rows = _patterns(times, n_days, n_weeks)
    days, start, end, weeks = rows.T
    times.refuse((days == 0) | (weeks == 0), "it has no day, or no week")
    times.refuse((end == start) | (end > WHOLE_DAY), "it must end after its start and by midnight")
    distinct: dict[tuple[int, ...], int] = {}
    numbers = [distinct.setdefault(row, len(distinct)) for row in map(tuple, rows.tolist())]
    try:
        week = Week.of_patterns(distinct, day_names_for(n_days), n_weeks)
    except InputError as error:
        raise root.fault(0, str(error)) from error
    slots = np.array([week.slot_of[Pattern(*row)] for row in distinct])[numbers]
    available, penalties = _options(times, slots, (len(classes), week.n_slots))
    return {"week": week, "available": available, "time_penalties": penalties}


def _options(
    found: Elements, places: IntArray, shape: tuple[int, int]
) -> tuple[BoolArray, IntArray]:
    """Which places each class lists, and their penalties: the lowest, for one listed twice."""
    penalties = found.numbers("penalty", 0, limits.MAX_PENALTY, default=0)
    rows = np.column_stack([found.parents, places, penalties])[penalties.argsort(kind="stable")]
    is_listed = np.zeros(shape, bool)
    is_listed[found.parents, places] = True
    return is_listed, rows[np.unique(rows[:, 0] * shape[1] + rows[:, 1], return_index=True)[1]]


def _rooms(rooms: Elements, ids: dict[str, int], classes: Elements) -> dict[str, Any]:
    online, listed = ~classes.truths("room", True), classes["room"]
    classes.refuse(~online & _lacks(classes, listed), 'it needs a <room>, or room="false"')
    places = listed.references("id", ids, "room")
    seats = rooms.numbers("capacity", 0, 10**9, default=0) if len(rooms) else np.zeros(1, np.int64)
    allowed, penalties = _options(listed, places, (len(classes), len(seats)))
    walks, travel = rooms["travel"], np.zeros((len(seats), len(seats)), np.int64)
    minutes = MINUTES * walks.numbers("value", 0, 10**6).clip(max=SLOTS_PER_DAY)
    np.maximum.at(travel, (walks.parents, walks.references("room", ids, "room")), minutes)
    return {
        "seats": seats,
        "online": online,
        "allowed_rooms": allowed,
        "room_penalties": penalties[~online[penalties[:, 0]]],
        "travel": travel,
    }


def _open_rooms(rooms: Elements, week: Week) -> BoolArray:
    closures = rooms["unavailable"]
    days, start, end, weeks = np.array(week.patterns).T
    is_open = np.ones((max(len(rooms), 1), week.n_slots), bool)
    rows = _patterns(closures, week.n_days, week.n_weeks).tolist()
    for room, closed in zip(closures.parents.tolist(), map(Pattern._make, rows), strict=True):
        share_a_date = (days & closed.days > 0) & (weeks & closed.weeks > 0)
        is_open[room] &= ~(share_a_date & (start < closed.end) & (closed.start < end))
    return is_open


def _choices(requests: Elements, ids: dict[str, int], course_of: IntArray) -> IntArray:
    """A row for every subpart of a requested course. A course's subparts are consecutive."""
    courses = requests.references("id", ids, "course")
    starts = np.searchsorted(course_of, np.arange(len(ids) + 1))
    counts = np.diff(starts)[courses]
    if counts.sum() > limits.MAX_ENROLMENTS:
        cause = f"the requests come to more than {limits.MAX_ENROLMENTS:,} subparts"
        requests.refuse(counts.cumsum() > limits.MAX_ENROLMENTS, cause)
    subparts = np.repeat(starts[courses] - (counts.cumsum() - counts), counts)
    return np.column_stack([subparts + np.arange(len(subparts)), requests.parents.repeat(counts)])


def _parents(classes: Elements, ids: dict[str, int], config_of: IntArray) -> IntArray:
    parents, own = classes.references("parent", ids, "class", default=-1), classes.parents
    is_misplaced = (own[parents] == own) | (config_of[own[parents]] != config_of[own])
    cause = "its parent must be in another subpart of the same config"
    classes.refuse((parents >= 0) & is_misplaced, cause)
    return np.column_stack([np.arange(len(classes)), parents])[parents >= 0]


def _unread(outer: Elements) -> Iterator[str]:
    for found in outer.within.values():
        if found.tag == "solution":
            yield from [f"{found.place(0)}: the solution within the instance"] if len(found) else ()
            continue
        for name, first in found.unread(_ATTRIBUTES.get(found.tag, "id").split()).items():
            yield f"{found.place(first)}: the attribute {name[:40]!r}"
        yield from _unread(found)
