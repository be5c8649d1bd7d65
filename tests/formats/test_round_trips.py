"""A timetable that goes out as a table and comes back unedited is judged and kept as it was."""

import warnings

import numpy as np
import pytest

import evott
from evott.changes.matching import match_earlier
from evott.formats.exports.handout import Handout
from evott.formats.exports.tables import meeting_rows
from evott.formats.faculty.timetable.earlier import read_earlier_table
from evott.formats.registry import read_timetable
from tests.support import write_tables

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")


def tied_events(rng):
    """A chain of events that start together, of which some have a pin, lengths or rooms."""
    rows = [("event", "size", "meetings", "length", "pin", "pin_room", "together")]
    pinned = int(rng.integers(4))
    for number in range(4):
        count = int(rng.integers(1, 4))
        lengths = "; ".join(map(str, rng.integers(1, 3, count))) * (rng.random() < 0.5)
        pin = f"{rng.choice(DAYS)} 10:00" * (number == pinned)
        rooms = "; ".join(rng.choice([f"R{number}", "online"], count)) * (rng.random() < 0.3)
        partner = f"E{rng.integers(number)}" if number else ""
        rows.append((f"E{number}", 9, count, lengths, pin, rooms, partner))
    return rows


def as_table(problem, timetable, folder):
    rows = meeting_rows(Handout(problem, timetable))
    return write_tables(folder, timetable=rows) / "timetable.csv"


@pytest.mark.parametrize("seed", range(30))
def test_meetings_that_start_together_find_their_rows_again(tmp_path, seed):
    rooms = [("room", "capacity"), *((f"R{number}", 9) for number in range(4))]
    events = tied_events(np.random.default_rng(seed))
    problem = evott.read(write_tables(tmp_path / "in", events=events, rooms=rooms))
    result = evott.solve(problem, generations=1, population=2, effort=0.01, seed=seed)
    assert result.feasible
    table = as_table(problem, result.timetable, tmp_path / "out")
    with warnings.catch_warnings(action="error"):
        assert evott.check(problem, read_timetable(table, problem)) == result.verdict
    for earlier in (read_earlier_table(table, problem), Handout(problem, result.timetable).edition):
        kept = match_earlier(problem, earlier)
        verdict = evott.check(kept.problem, kept.matched)
        assert (verdict.feasible, verdict.moved, verdict.altered, kept.notes) == (True, 0, 0, [])


def test_an_edit_that_parts_two_meetings_is_the_only_rule_broken(tmp_path):
    events = "event,size,meetings,pin,together\nA,9,2,Fri 10:00,\nB,9,2,,A\n"
    rooms = "room,capacity\nR1,9\nR2,9\n"
    problem = evott.read(write_tables(tmp_path / "in", events=events, rooms=rooms))
    table = as_table(problem, evott.Timetable([37, 0, 37, 1], [0, 0, 1, 1]), tmp_path / "out")
    (violation,) = evott.check(problem, read_timetable(table, problem)).violations
    assert "(Mon 09:00) must start with 'B' (meeting 2) (Mon 10:00)" in violation.message
