"""What stands in the way of the events that a timetable leaves unplaced."""

from collections.abc import Iterator

import numpy as np

from evott.model.arrays import BoolArray, IntArray
from evott.model.diagnosis import why_no_room, why_no_slot
from evott.model.labels import Labels, counted, listing
from evott.model.problem import Problem
from evott.model.timetable import Timetable


def explain_unplaced(problem: Problem, timetable: Timetable) -> Iterator[str]:
    """For each unplaced event: what blocks it, and the slot with fewest students in conflict."""
    labels = Labels(problem)
    students = _engagements(problem.enrolments, problem.n_students, problem, timetable)
    teachers = _engagements(problem.teaching, problem.n_teachers, problem, timetable)
    placed = np.flatnonzero(timetable.slots >= 0)
    occupancy = np.column_stack([placed, timetable.rooms[placed]])
    rooms = _engagements(occupancy, problem.n_rooms, problem, timetable)
    for event in np.flatnonzero(timetable.slots < 0).tolist():
        opening = f"{labels.event(event)} is unplaced"
        if not problem.open_slots[event].any():
            yield f"{opening}: {why_no_slot(problem, event, labels)}."
            continue
        its_teachers = problem.teaching[problem.teaching[:, 0] == event, 1]
        its_rooms = rooms[problem.suitable_rooms[event]]
        obstacles = {
            "its students have": students[problem.students_of(event)],
            "its teacher has": teachers[its_teachers],
            "every room that suits it is taken by": np.where(
                (its_rooms >= 0).all(axis=0), its_rooms, -1
            ),
            "it is out of order with": _out_of_order(problem, timetable, event),
        }
        if not len(its_rooms):
            opening += f": {why_no_room(problem, event, labels)}"
        yield f"{opening}. {_describe(obstacles, problem.open_slots[event], labels)}"


def _engagements(
    pairs: IntArray, holders: int, problem: Problem, timetable: Timetable
) -> np.ndarray:
    """Holders x slots: the event that each student, teacher or room has then, or -1."""
    held = np.full((holders, problem.n_slots), -1, np.int16)
    event, holder = pairs[timetable.slots[pairs[:, 0]] >= 0].T
    held[holder, timetable.slots[event]] = event
    return held


def _out_of_order(problem: Problem, timetable: Timetable, event: int) -> np.ndarray:
    slots, rows = np.arange(problem.n_slots), []
    for first, second in problem.precedences[(problem.precedences == event).any(axis=1)].tolist():
        other = second if first == event else first
        if (there := timetable.slots[other]) >= 0:
            rows.append(np.where(slots >= there if first == event else slots <= there, other, -1))
    return np.array(rows).reshape(-1, problem.n_slots)


def _describe(obstacles: dict[str, np.ndarray], is_open: BoolArray, labels: Labels) -> str:
    """Each obstacle is a table whose columns are slots and whose cells are events or -1."""
    blocked = [(held >= 0).any(axis=0) & is_open for held in obstacles.values()]
    causes = ("students block", "teachers block", "full rooms block", "the order blocks")
    tally = listing(f"{c} {b.sum()}" for c, b in zip(causes, blocked, strict=True) if b.any())
    conflicts = (next(iter(obstacles.values())) >= 0).sum(axis=0)
    slot = min(
        np.flatnonzero(is_open).tolist(), key=lambda s: (conflicts[s], sum(b[s] for b in blocked))
    )
    details = "".join(
        f"; {words} {labels.events(np.unique(held[held[:, slot] >= 0, slot]).tolist())}"
        for words, held in obstacles.items()
        if (held[:, slot] >= 0).any()
    )
    summary = f"Of {counted(int(is_open.sum()), 'open slot')}, {tally}. " if tally else ""
    best = f"{labels.slot(slot)}, with {counted(conflicts[slot], 'student')} in conflict"
    return f"{summary}Its best is {best}{details}."
