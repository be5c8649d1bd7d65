"""Meetings that end before their last period does, and titles."""

from datetime import time

import evott
from evott.changes.named import NamedTimetable
from evott.formats.stored_problem import load_problem, problem_bytes, problem_digest
from evott.model.names import Names

HOURS = evott.Week((4,), ("Mon",), tuple((time(h), time(h + 1)) for h in range(9, 13)))
PLAIN = evott.Problem(
    n_events=2, n_students=0, enrolments=(), seats=[9], week=HOURS, lengths=[2, 1]
)
ONE_AFTER_THE_OTHER = evott.Timetable([0, 2], [0, 0])


def test_a_meeting_is_named_with_its_true_end():
    named = NamedTimetable(PLAIN.replaced(minutes=[80, 0]), ONE_AFTER_THE_OTHER)
    assert [named.times_of(event)[2] for event in (0, 1)] == ["10:20", "12:00"]


def test_relations_go_by_the_true_end():
    relations = [("min_gap", (0, 1), "hard", 40), ("back_to_back", (0, 1))]
    verdicts = [
        evott.check(PLAIN.replaced(minutes=[minutes, 0], relations=relations), ONE_AFTER_THE_OTHER)
        for minutes in (80, 81)
    ]
    assert [(v.hard["min_gap"], v.hard["back_to_back"]) for v in verdicts] == [(0, 0), (1, 0)]


def test_ends_and_titles_are_stored_but_make_no_other_problem(tmp_path):
    names = Names(("A", "B"), ("R",), (), titles=("Knots", ""))
    problem = PLAIN.replaced(minutes=[80, 0], names=names)
    (tmp_path / "problem.npz").write_bytes(problem_bytes(problem))
    stored = load_problem(tmp_path / "problem.npz")
    assert (stored.minutes.tolist(), stored.names) == ([80, 0], names)
    assert (problem.extras, problem_digest(problem)) == (PLAIN.extras, problem_digest(PLAIN))
