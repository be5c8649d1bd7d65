"""Solutions: each class with its time, its room and its students."""

import warnings
from collections import defaultdict
from html import escape

import numpy as np

from evott.formats.itc2019.distributions import MINUTES
from evott.formats.itc2019.elements import Elements, Outline, parse
from evott.formats.itc2019.instance import SLOTS_PER_DAY
from evott.model.arrays import IntArray
from evott.model.errors import InputNote
from evott.model.labels import names_of
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable
from evott.model.week import Pattern

_OUTLINE: Outline = {"class": {"student": {"course": {}}}}  # some solvers repeat the requests
_SPACES = {ord(c): f"&#{ord(c)};" for c in "\t\n\r"}  # a parser would make them plain spaces
_HEAD = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<!DOCTYPE solution PUBLIC "-//ITC 2019//DTD Problem Format/EN" '
    '"http://www.itc2019.org/competition-format.dtd">\n'
    '<solution name={} cores="1" technique="evott" author="" institution="" country="">'
)


def parse_solution(text: str, problem: Problem, source: str) -> Timetable:
    """A class that is missing, or has no time, is unplaced."""
    root, names = parse(text, "solution", _OUTLINE, source), names_of(problem)
    if (name := root.texts("name", names.title)[0]) != names.title:
        note = f"{root.place(0)}: it is for {name[:40]!r}, and the instance is {names.title!r}."
        warnings.warn(note, InputNote, stacklevel=1)
    classes = root["class"]
    classes.ids()
    events = classes.references("id", _numbered(names.sections), "class")
    slots = _slots(classes, events, problem)
    rooms = classes.references("room", _numbered(names.rooms), "room", default=UNPLACED)
    classes.refuse((slots >= 0) & (rooms < 0) & ~problem.online[events], "it has no room")
    classes.refuse((slots < 0) & (rooms >= 0), "it has a room, but no time")
    places = np.full((2, problem.n_events), UNPLACED)
    places[:, events] = slots, rooms
    return Timetable(places[0], places[1], _sections(classes["student"], events, problem))


def solution_text(timetable: Timetable, problem: Problem) -> str:
    """A time has its `length` only where the class's list would not tell it."""
    names, week = names_of(problem), problem.week
    entries = [f"    <student id={_quoted(name)}/>" for name in names.students]
    students, namesakes = defaultdict(list), _namesakes(problem)
    for event, student in zip(*problem.attendance(timetable.sections).T.tolist(), strict=True):
        students[event].append(entries[student])
    lines = [_HEAD.format(_quoted(names.title))]
    for event, (slot, room) in enumerate(zip(timetable.slots, timetable.rooms, strict=True)):
        tag = f"  <class id={_quoted(names.sections[event])}"
        if slot != UNPLACED:
            days, start, end, weeks = week.patterns[slot]
            tag += f' days="{_bits(days, week.n_days)}" start="{start // MINUTES}"'
            if [s for s in namesakes[days, start, weeks] if problem.available[event, s]] != [slot]:
                tag += f' length="{(end - start) // MINUTES}"'
            tag += f' weeks="{_bits(weeks, week.n_weeks)}"'
        if room != UNPLACED:
            tag += f" room={_quoted(names.rooms[room])}"
        lines += [f"{tag}>", *students[event], "  </class>"] if students[event] else [f"{tag}/>"]
    return "\n".join([*lines, "</solution>\n"])


def with_runtime(solution: str, cpu_seconds: float) -> str:
    return solution.replace(' cores="1"', f' runtime="{cpu_seconds:.2f}" cores="1"', 1)


def _numbered(names: tuple[str, ...]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}


def _quoted(name: str) -> str:
    return f'"{escape(name).translate(_SPACES)}"'


def _bits(members: int, length: int) -> str:
    return f"{members:0{length}b}"[::-1]


def _namesakes(problem: Problem) -> dict[tuple[int, int, int], list[int]]:
    """The slots that differ only in their length, the shortest first."""
    slots = defaultdict(list)
    for slot, (days, start, _, weeks) in enumerate(problem.week.patterns):
        slots[days, start, weeks].append(slot)
    return slots


def _slots(classes: Elements, events: IntArray, problem: Problem) -> IntArray:
    week, namesakes = problem.week, _namesakes(problem)
    columns = (
        classes.bits("days", week.n_days, default=-1),
        classes.numbers("start", 0, SLOTS_PER_DAY, default=-1),
        classes.bits("weeks", week.n_weeks, default=-1),
    )
    given = (np.array(columns) >= 0).sum(axis=0)
    classes.refuse(given % len(columns) > 0, "a time needs days, a start and weeks")
    lengths = classes.numbers("length", 1, SLOTS_PER_DAY, default=0)
    slots, minutes = np.full(len(classes), UNPLACED), week.end_of - week.start_of
    for index in np.flatnonzero(given).tolist():
        days, start, weeks, length = (int(column[index]) for column in (*columns, lengths))
        pattern = Pattern(days, MINUTES * start, MINUTES * (start + length), weeks)
        alike, is_listed = namesakes[days, pattern.start, weeks], problem.available[events[index]]
        slot = next((slot for slot in alike if is_listed[slot]), None)
        if length:
            slot = week.slot_of.get(pattern)
        elif slot is None:  # another class's time can be judged, if it is as long as its own
            slot = next((s for s in alike if minutes[s] in minutes[is_listed]), None)
        if slot is None:
            name = names_of(problem).sections[events[index]]
            raise classes.fault(index, f"this is none of the times of class {name}")
        slots[index] = slot
    return slots


def _sections(listed: Elements, events: IntArray, problem: Problem) -> IntArray:
    students = listed.references("id", _numbered(names_of(problem).students), "student")
    places = np.zeros(problem.n_events, np.int64)
    for courses in problem.sections.values():
        places[courses] = np.arange(len(courses))
    attended = events[listed.parents]
    keys = problem.splits[attended] * problem.n_students + students
    known = problem.choices[:, 0] * problem.n_students + problem.choices[:, 1]
    listed.refuse(~np.isin(keys, known), "this student does not ask for the class's course")
    rows, sections = np.searchsorted(known, keys), np.full(len(known), -1)
    sections[rows] = places[attended]
    listed.refuse(sections[rows] != places[attended], "this student has two classes of one subpart")
    if len(again := np.setdiff1d(np.arange(len(rows)), np.unique(rows, return_index=True)[1])):
        note = f"{listed.place(again[0])}: this student is twice in the class, and counts once"
        more = f"; so do {len(again) - 1:,} more" * (len(again) > 1)
        warnings.warn(f"{note}{more}.", InputNote, stacklevel=1)
    return sections
