"""The curriculum-based competition's solutions: `course room day period` for each lecture."""

import warnings
from collections import Counter, defaultdict
from itertools import combinations

import numpy as np

from evott.formats.ctt.instance import token_lines
from evott.model.checker import Verdict
from evott.model.errors import InputNote
from evott.model.labels import counted, names_of
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable

_VALIDATOR_NAMES = {
    "room_capacity": "overfull",
    "min_working_days": "same_day",
    "isolated": "isolated",
    "room_stability": "room_change",
}


def parse_lectures(text: str, problem: Problem, source: str) -> Timetable:
    """A course's lectures take its lines in the order of the week. The rest are unplaced."""
    names, week = names_of(problem), problem.week
    courses = {names.events[events[0]]: course for course, events in problem.meetings.items()}
    rooms = {name: room for room, name in enumerate(names.rooms)}
    lectures: dict[int, dict[int, int]] = defaultdict(dict)
    for line in token_lines(text, source):
        if len(line) != 4:
            found = " ".join(token.text for token in line)[:40]
            raise line[0].fault(f"expected a course, a room, a day and a period, not {found!r}")
        course, room = line[0].find("course", courses), line[1].find("room", rooms)
        day = line[2].number("day", 0, week.n_days - 1)
        slot = int(week.day_starts[day]) + line[3].number("period", 0, week.day_lengths[day] - 1)
        if slot in lectures[course]:
            note = f"{line[0].text!r} has a lecture in this period already, so this one is missing"
            warnings.warn(f"{line[0].where}: {note}.", InputNote, stacklevel=1)
        elif len(lectures[course]) == len(problem.meetings[course]):
            raise line[0].fault(
                f"{line[0].text!r} has only {counted(len(lectures[course]), 'lecture')}"
            )
        else:
            lectures[course][slot] = room
    places = np.full((problem.n_events, 2), UNPLACED)
    for course, held in lectures.items():
        places[problem.meetings[course][: len(held)]] = sorted(held.items())
    return Timetable(*places.T)


def lectures_text(timetable: Timetable, problem: Problem) -> str:
    names, week = names_of(problem), problem.week
    return "".join(
        f"{name} {names.rooms[room]} {week.day_of[slot]} {week.period_of[slot]}\n"
        for name, slot, room in zip(names.events, timetable.slots, timetable.rooms, strict=True)
        if slot != UNPLACED
    )


def validator_counts(problem: Problem, timetable: Timetable, verdict: Verdict) -> dict[str, int]:
    """The competition's eight. It counts a pair of courses once, however many people they share."""
    slots = timetable.slots.tolist()
    held = defaultdict(list)
    for kind, pairs in enumerate((problem.enrolments, problem.teaching)):
        for event, person in pairs[timetable.slots[pairs[:, 0]] != UNPLACED].tolist():
            held[kind, person, slots[event]].append(event)
    cells = Counter(
        cell for cell in zip(slots, timetable.rooms.tolist(), strict=True) if cell[0] != UNPLACED
    )
    return {
        "lectures": verdict.unplaced,
        "conflicts": len({pair for events in held.values() for pair in combinations(events, 2)}),
        "availability": verdict.hard["closed_slot"],
        "room_occupation": cells.total() - len(cells),
        **{theirs: verdict.soft_by_kind[ours] for theirs, ours in _VALIDATOR_NAMES.items()},
    }
