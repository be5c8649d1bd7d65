"""The competitions' solution format: a line of `slot room` for each event."""

import re
from pathlib import Path

import numpy as np

from evott.formats.atomic import write_text
from evott.formats.text import read_text
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable

_LINE = re.compile(r"\s*([+-]?[0-9]{1,9})\s+([+-]?[0-9]{1,9})\s*")


def read_sln(path: Path, problem: Problem) -> Timetable:
    return parse_sln(read_text(path), problem, str(path))


def parse_sln(text: str, problem: Problem, source: str) -> Timetable:
    places: list[tuple[int, int]] = []
    last = 1
    for number, line in enumerate(text.replace("\x1a", "").split("\n"), 1):
        if not line.strip():
            continue
        where, last = f"{source}, line {number}", number
        if not (match := _LINE.fullmatch(line)):
            raise InputError(f"{where}: expected a slot and a room, not {line.strip()[:30]!r}")
        if len(places) == problem.n_events:
            raise InputError(f"{where}: more lines than the instance's {problem.n_events} events")
        places.append(_checked_place(int(match[1]), int(match[2]), problem, where))
    if len(places) < problem.n_events:
        found = f"{len(places)} of the instance's {problem.n_events} events"
        raise InputError(f"{source}, line {last}: the file ends after {found}")
    return Timetable(*np.array(places).T)


def _checked_place(slot: int, room: int, problem: Problem, where: str) -> tuple[int, int]:
    for name, value, count in (("slot", slot, problem.n_slots), ("room", room, problem.n_rooms)):
        if not UNPLACED <= value < count:
            raise InputError(f"{where}: there is no {name} {value}; they run from 0 to {count - 1}")
    if (slot == UNPLACED) != (room == UNPLACED):
        raise InputError(f"{where}: '{slot} {room}' is half placed; an unplaced event is '-1 -1'")
    return slot, room


def sln_text(timetable: Timetable) -> str:
    places = zip(timetable.slots.tolist(), timetable.rooms.tolist(), strict=True)
    return "".join(f"{slot} {room}\n" for slot, room in places)


def write_sln(path: Path, timetable: Timetable) -> None:
    write_text(path, sln_text(timetable))
