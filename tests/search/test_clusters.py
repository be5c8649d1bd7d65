"""Meetings that are bound to each other change days together."""

import numpy as np
import pytest

import evott
from evott.search.faculty.search import FacultySearch
from evott.search.protocol import Conditions


@pytest.mark.parametrize(("share", "cost"), [(0.0, 1), (0.3, 0)])
def test_a_pair_leaves_its_day_where_neither_could_alone(share, cost):
    """The first two are one cohort's. The last is of the first's course, and holds its day."""
    problem = evott.Problem(
        week=evott.Week((3, 2)),
        n_events=3,
        n_students=1,
        enrolments=[(0, 0), (1, 0)],
        seats=[1, 1],
        courses=[0, 1, 0],
        pinned_slots=[-1, -1, 2],
        costs=[("isolated", 10), ("same_day", 1)],
    )
    search = FacultySearch(problem, {"faculty.cluster_visits": share})
    search.seed(np.random.default_rng(0))
    start = search.evaluate(np.array([0, 1, 2]))
    assert start.cost.soft == 1
    found = search.anneal(start, Conditions(), 100_000).last
    assert found.cost.soft == evott.check(problem, search.to_timetable(found)).soft == cost
