"""Solutions by number: a line of `slot room` for each event, then a section for each choice."""

import re

import numpy as np

from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable

_NUMBER = r"([+-]?[0-9]{1,9})"
_PLACE, _SECTION = re.compile(rf"\s*{_NUMBER}\s+{_NUMBER}\s*"), re.compile(rf"\s*{_NUMBER}\s*")


def parse_sln(text: str, problem: Problem, source: str) -> Timetable:
    places: list[tuple[int, int]] = []
    sections: list[int] = []
    last = 1
    for number, line in enumerate(text.replace("\x1a", "").split("\n"), 1):
        if not line.strip():
            continue
        where, last = f"{source}, line {number}", number
        if len(places) == problem.n_events and len(sections) < len(problem.choices):
            sections.append(_checked_section(line, len(sections), problem, where))
            continue
        if not (match := _PLACE.fullmatch(line)):
            raise InputError(f"{where}: expected a slot and a room, not {line.strip()[:30]!r}")
        if len(places) == problem.n_events:
            raise InputError(f"{where}: more lines than the instance's {problem.n_events} events")
        places.append(_checked_place(len(places), int(match[1]), int(match[2]), problem, where))
    for found, count, what in (
        (places, problem.n_events, "events"),
        (sections, len(problem.choices), "choices of a section"),
    ):
        if len(found) < count:
            ending = f"the file ends after {len(found)} of the instance's {count} {what}"
            raise InputError(f"{source}, line {last}: {ending}")
    slots, rooms = np.array(places).T
    return Timetable(slots, rooms, np.array(sections))


def _checked_place(
    event: int, slot: int, room: int, problem: Problem, where: str
) -> tuple[int, int]:
    for name, value, count in (("slot", slot, problem.n_slots), ("room", room, problem.n_rooms)):
        if not UNPLACED <= value < count:
            raise InputError(f"{where}: there is no {name} {value}; they run from 0 to {count - 1}")
    needs_no_room = problem.online[event] and slot != UNPLACED
    if (slot == UNPLACED) != (room == UNPLACED) and not needs_no_room:
        raise InputError(f"{where}: '{slot} {room}' is half placed; an unplaced event is '-1 -1'")
    return slot, room


def _checked_section(line: str, choice: int, problem: Problem, where: str) -> int:
    count = len(problem.sections[int(problem.choices[choice, 0])])
    least = -bool(len(problem.configurations))  # for none, in a configuration that is not taken
    if not (match := _SECTION.fullmatch(line)) or not least <= int(match[1]) < count:
        found = line.strip()[:30]
        raise InputError(f"{where}: expected a section from {least} to {count - 1}, not {found!r}")
    return int(match[1])


def sln_text(timetable: Timetable, problem: Problem) -> str:
    places = zip(timetable.slots.tolist(), timetable.rooms.tolist(), strict=True)
    lines = [f"{slot} {room}" for slot, room in places] + list(map(str, timetable.sections))
    return "\n".join(lines) + "\n"
