"""A tiny faculty to change one table of, and plain views of the problem that it gives."""

import re
import warnings

import numpy as np
import pytest

import evott
from evott.model.labels import Labels
from tests.support import write_tables

TABLES = {
    "enrolments": "student,event\nS1,Logic\nS2,Optics\n",
    "rooms": "room,capacity\nSmall,30\nHall,100\n",
    "week": "day,start,end\n"
    + "".join(f"{d},{h}:00,{h + 1}:00\n" for d in ("Mon", "Tue", "Wed") for h in (9, 10, 11, 14)),
}
HOW_READ = re.compile("it is read as `|two columns make an event's name")


def folder(tmp_path, **changed):
    tables = {name: text for name, text in (TABLES | changed).items() if text is not None}
    return write_tables(tmp_path / f"faculty{len(list(tmp_path.iterdir()))}", **tables)


def events(heading, logic, optics=""):
    return [("event", heading), ("Logic", logic), ("Optics", optics)]


def read(tmp_path, **changed):
    """The problem, and all notes as one text."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        problem = evott.read(folder(tmp_path, **changed))
    return problem, "\n".join(str(note.message) for note in notes)


def quietly(tmp_path, **changed):
    """With no note but those that say how names were read."""
    problem, notes = read(tmp_path, **changed)
    assert [note for note in notes.splitlines() if not HOW_READ.search(note)] == []
    return problem


def fault(tmp_path, **changed):
    with pytest.raises(evott.InputError) as error:
        read(tmp_path, **changed)
    return str(error.value)


def attended(problem):
    """Each student's events."""
    names, own = problem.names, {}
    for event, student in problem.enrolments.tolist():
        own.setdefault(names.students[student], set()).add(names.events[event])
    return own


def starts(problem, flags):
    return [Labels(problem).slot(slot) for slot in np.flatnonzero(flags)]


def offered(problem, event=0):
    return starts(problem, problem.open_slots[event])
