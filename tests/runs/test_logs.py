"""The logs hold whole members and all parents, and are blind to the numbering of twins."""

import shutil
from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import evott
from evott import analysis
from evott.model.errors import InputNote
from evott.model.twins import twins_of
from evott.runs.logs import BIRTH_COLUMNS, INHERITANCE
from tests import pin
from tests.support import ROOT, TERM, cli, rows_of

COURSES = [0, 1, 0, 0, 2, 1]
SLOTS = st.lists(st.integers(-1, 2), min_size=6, max_size=6)


def places(slots, problem):
    return Counter(zip(twins_of(problem).kind.tolist(), slots.tolist(), strict=True))


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    """A run on a faculty with twins, and what its callback saw."""
    seen, out = [], tmp_path_factory.mktemp("term")
    options = {"generations": 60, "effort": 0.05, "population": 5, "snapshots": 7, "seed": 1}
    return evott.solve(pin.read(TERM), out=out, callback=seen.append, **options), seen


@given(SLOTS, SLOTS)
def test_distance_is_the_least_over_all_numberings_of_twins(one, other):
    problem = evott.Problem(n_events=6, n_students=0, enrolments=(), seats=[1], courses=COURSES)
    orders = (list(o) for o in permutations(range(6)) if [COURSES[e] for e in o] == COURSES)
    least = min(np.count_nonzero(np.array(one)[order] != other) for order in orders)
    assert evott.distance(one, other, problem) == least


def test_meetings_of_one_course_that_differ_are_no_twins():
    shared = {"n_events": 2, "n_students": 1, "seats": [1], "courses": [0, 0], "enrolments": ()}
    assert evott.distance([0, 3], [3, 0], evott.Problem(**shared)) == 0
    for own in ({"lengths": [1, 2]}, {"enrolments": [(1, 0)]}, {"teaching": [(0, 0)]}):
        assert evott.distance([0, 3], [3, 0], evott.Problem(**shared | own)) == 2


def test_logged_diversity_distances_and_inheritance_are_blind_to_twins(term):
    result, seen = term
    problem, members = result.problem, {}
    assert twins_of(problem).exist
    for step in seen:
        members |= {member.id: member.slots for member in step.population}
        row, pairs = step.birth, list(permutations(step.population, 2))
        assert list(row) == list(BIRTH_COLUMNS)
        apart = [evott.distance(a.slots, b.slots, problem) for a, b in pairs] or [0]
        assert step.log["diversity"] == pytest.approx(np.mean(apart) / problem.n_events, abs=1e-4)
        if row["father"]:
            ids = list(map(int, row["parents"].split()))
            assert (len(ids), ids[:2]) == (4, [row["mother"], row["father"]])
            mother, father = (places(members[parent], problem) for parent in ids[:2])
            assert row["parent_distance"] == (mother - father).total()


def test_what_a_child_has_from_a_third_parent_is_not_from_none(medium):
    def third(parents, problem, rng):
        return parents[2]

    seen = []
    options = {"generations": 12, "effort": 0.05, "population": 4, "parents": 3, "seed": 1}
    evott.solve(medium, crossover=third, callback=seen.append, **options)
    before = {member.id: member.slots for step in seen for member in step.population}
    row = next(step.birth for step in seen if step.birth["father"])
    a, b, c = (before[int(parent)] for parent in row["parents"].split())
    expected = [(c == a) & (c != b), (c != a) & (c == b), (c != a) & (c != b), []]
    assert [row[name] for name in INHERITANCE] == list(map(np.count_nonzero, expected))
    assert row["from_others"] > 0


def test_no_birth_is_its_own_parent():
    seen = []
    evott.solve(pin.overfull(), generations=60, effort=0.005, seed=1, callback=seen.append)
    revived = [step.birth for step in seen if step.birth["operator"] == "revive"]
    assert revived
    assert all(row["parents"] == str(row["mother"]) != str(row["generation"]) for row in revived)


def test_snapshots_come_as_often_as_asked_and_cost_what_the_log_says(term):
    runs = analysis.load(term[0])
    assert runs.snapshots["generation"].unique().tolist() == [*range(7, 60, 7), 60]
    for _, member in runs.snapshots.iterrows():
        cost = evott.cost(runs.timetable(member), runs.problem)
        assert (cost.hard, cost.soft) == (member["hard"], member["soft"])


@pytest.mark.parametrize("problem", [pin.sectioned, pin.planted])
def test_a_stored_member_is_a_timetable_that_the_checker_agrees_on(problem, tmp_path):
    runs = analysis.load(evott.solve(problem(), generations=30, effort=0.1, seed=1, out=tmp_path))
    member = runs.snapshots.query("hard == 0").iloc[-1]
    assert evott.check(runs.problem, runs.timetable(member)).soft == member["soft"]


def test_by_default_members_with_rooms_are_stored_half_as_often(medium, tmp_path):
    for name, problem, stored in (("slots", medium, 21), ("rooms", pin.read(TERM), 11)):
        result = evott.solve(problem, generations=60, effort=0.02, seed=1, out=tmp_path / name)
        assert analysis.load(result).snapshots["generation"].nunique() == stored


def test_snapshots_can_be_turned_off(tmp_path):
    cli("solve", TERM, "--generations", 3, "--set", "snapshots=0", "--out", tmp_path)
    assert analysis.load(tmp_path).snapshots.empty


def test_queries_take_a_timetable_and_say_what_bare_slots_lack(term):
    problem, best = term[0].problem, term[0].timetable
    assert evott.cost(best, problem).soft == term[0].soft
    kind, order = twins_of(problem).kind, np.empty(problem.n_events, int)
    order[np.argsort(kind, kind="stable")] = np.lexsort((-np.arange(len(kind)), kind))
    renamed = evott.Timetable(best.slots[order], best.rooms[order], best.sections)
    assert renamed != best
    assert evott.distance(best, renamed, problem) == 0
    costs = evott.event_costs(best, problem).soft
    assert evott.event_costs(renamed, problem).soft.tolist() == costs[order].tolist()
    assert evott.align(renamed, best, problem).tolist() == best.slots.tolist()
    with pytest.warns(InputNote, match="pass the Timetable"):
        evott.cost(best.slots, problem)
    with pytest.raises(evott.InputError, match="there is no slot"):
        evott.cost(evott.Timetable(best.slots, best.rooms + 1000), problem)


def test_older_logs_gain_parents_and_rooms_when_they_resume(tmp_path):
    run = shutil.copytree(ROOT / "tests/stored/format-2/kept", tmp_path / "kept")
    runs = analysis.load(evott.resume(run))
    assert list(rows_of(run / "births.csv")[0]) == list(BIRTH_COLUMNS)
    assert runs.births["parents"].notna().any()
    first, last = runs.snapshots.iloc[0], runs.snapshots.iloc[-1]
    assert evott.cost(runs.timetable(last), runs.problem).soft == last["soft"]
    with pytest.raises(evott.InputError, match="without its rooms"):
        runs.timetable(first)
