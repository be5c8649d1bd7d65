"""Whole runs on the second family of kernels."""

import signal
import subprocess
import sys

import numpy as np
import pytest

import evott
from evott import analysis
from evott.formats.registry import format_of, solution_text
from evott.formats.stored_problem import load_problem, problem_bytes, problem_digest
from evott.search.choosing import family_of
from tests.strategies import random_faculty
from tests.support import SMALL, TERM, cli, cli_json, rows_of, search_columns

BRIEF = {"generations": 40, "effort": 0.05, "seed": 1}


def with_sections():
    """Twelve students, in two halves that have their lectures at the only two times of Monday."""
    return evott.Problem(
        n_events=4,
        n_students=12,
        week=evott.Week((2,)),
        seats=[6, 6],
        enrolments=[(student // 6, student) for student in range(12)],
        pinned_slots=[0, 1, -1, -1],
        splits=[-1, -1, 0, 0],
        max_sizes=[0, 0, 6, 6],
        choices=[(0, student) for student in range(12)],
    )


def test_a_term_is_solved_checked_exported_and_replayed(tmp_path):
    run = tmp_path / "run"
    solved = cli_json("solve", TERM, "--generations=40", "--set=effort=0.1", "--out", run)
    assert solved["feasible"]
    assert (run / "best.sln").read_text().startswith("Algebra1 ")
    cli("export", run, "--format", "csv", "--out", tmp_path / "table.csv")
    for solution in (run / "best.sln", tmp_path / "table.csv"):
        assert cli_json("check", TERM, solution)["soft_by_kind"] == solved["soft_by_kind"]
    assert int(rows_of(run / "log.csv")[-1]["best_isolated"]) == solved["soft_by_kind"]["isolated"]
    assert cli_json("replay", run)["identical"]


def test_a_batch_of_both_families_is_reported(tmp_path):
    batch = tmp_path / "batch"
    cli("batch", TERM, SMALL, "--generations=8", "--seeds=1", "--jobs=1", "--out", batch)
    cli("report", batch, "--out", tmp_path / "report.html")
    (term,) = analysis.load(batch).only(instance="term").results.itertuples()
    assert term.soft == term.overfull + term.same_day_cost + term.isolated + term.room_change
    assert term.same_day == 0


@pytest.mark.parametrize("seed", [3, 8, 21])
def test_a_stopped_run_goes_on_as_if_it_had_not_stopped(tmp_path, seed):
    problem = random_faculty(seed, [6, 6, 5], courses=25, rooms=6, students=25)
    whole = evott.solve(problem, out=tmp_path / "whole", **BRIEF)
    assert whole.generations == 40

    def stop(generation):
        if generation.log["generation"] == 25:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        evott.solve(problem, out=tmp_path / "stopped", callback=stop, **BRIEF)
    assert evott.resume(tmp_path / "stopped").timetable == whole.timetable
    assert search_columns(tmp_path / "stopped") == search_columns(tmp_path / "whole")


def test_the_search_finds_the_only_sections_that_work():
    result = evott.solve(with_sections(), **BRIEF)
    assert result.feasible
    assert len(set(result.timetable.sections[:6])) == len(set(result.timetable.sections[6:])) == 1


def test_what_cannot_fit_is_left_out_and_the_smallest_first():
    """Three double periods of one teacher, in a day of five."""
    problem = evott.Problem(
        n_events=3,
        n_students=0,
        enrolments=[],
        seats=[50],
        week=evott.Week((5,)),
        lengths=[2, 2, 2],
        head_counts=[30, 10, 20],
        teaching=[(0, 0), (1, 0), (2, 0)],
    )
    verdict = evott.solve(problem, **BRIEF).verdict
    assert (verdict.unplaced_events, any(verdict.hard.values())) == ((1,), False)


def test_a_hard_cost_that_no_meeting_can_keep_alone_is_kept():
    attending = [(event, 0) for event in range(6)]
    costs = [("isolated", "hard"), ("days", "hard", 2), ("long_day", "hard", 3)]
    problem = evott.Problem(n_events=6, n_students=1, enrolments=attending, seats=[1], costs=costs)
    assert evott.solve(problem, **BRIEF).feasible


def test_rooms_are_matched_where_the_first_choice_leaves_none():
    """The larger event takes the smaller room first, which is the other's only one."""
    problem = evott.Problem(
        n_events=2,
        n_students=0,
        enrolments=[],
        seats=[5, 9],
        head_counts=[4, 2],
        allowed_rooms=[[True, True], [True, False]],
    )
    assert evott.make_toolbox(problem).match_rooms([0, 0]).rooms.tolist() == [1, 0]


@pytest.mark.parametrize(
    "parameters",
    [
        {"preset": "textbook"},
        {"crossover": "relink"},
        {"crossover": "days"},
        {"local_search": "none"},
    ],
)
def test_other_operators_serve_a_term_too(parameters):
    assert evott.solve(evott.read(TERM), **BRIEF, **parameters).feasible


def test_a_plug_in_sees_and_returns_slots():
    def crossover(mother, father, problem, rng):
        costs = evott.event_costs(mother, problem)
        return np.where(costs.soft > 0, evott.align(father, mother, problem), mother)

    assert evott.solve(evott.read(TERM), crossover=crossover, **BRIEF).feasible


@pytest.mark.parametrize("seed", range(12))
def test_a_problem_and_its_timetable_are_stored_whole(tmp_path, seed):
    problem = random_faculty(seed, [4, 5], courses=12, rooms=3, students=6)
    (tmp_path / "problem.npz").write_bytes(problem_bytes(problem))
    stored = load_problem(tmp_path / "problem.npz")
    assert (stored.costs, stored.extras) == (problem.costs, problem.extras)
    assert problem_digest(stored) == problem_digest(problem)
    assert problem_digest(problem.replaced(costs=[("gaps", 77)])) != problem_digest(problem)
    timetable = evott.solve(problem, generations=2, effort=0.01, seed=1).timetable
    text = solution_text(timetable, problem)
    assert format_of(stored).parse_solution(text, stored, "best.sln") == timetable


def test_the_first_family_keeps_what_it_can_express():
    problem = evott.read(SMALL)
    competition = [("last_period", 1), ("in_a_row", 1), ("single_event", 1)]
    plain = problem.replaced(costs=competition, allowed_rooms=problem.suitable_rooms)
    assert family_of(plain).__name__ == "PostEnrolmentSearch"
    for costs in (competition[1:], [*competition, ("in_a_row", 3)]):
        weighted = problem.replaced(costs=costs)
        assert family_of(weighted).__name__ == "PostEnrolmentSearch"
        first = evott.solve(weighted, generations=1, seed=1)
        assert evott.cost(first.timetable.slots, weighted).soft == first.verdict.soft > 0
    for other in (("in_a_row", 1, 3), ("in_a_row", "hard"), ("gaps", 1)):
        assert family_of(problem.replaced(costs=[other])).__name__ == "FacultySearch"
    assert family_of(problem.replaced(week=evott.Week((17, 28)))).__name__ == "FacultySearch"


def test_a_family_is_imported_only_when_it_is_needed():
    program = (
        "import sys, evott; evott.solve(evott.read(sys.argv[1]), generations=1);"
        "print(*{name.split('.')[2] for name in sys.modules if name.startswith('evott.kernels.')})"
    )
    for instance, own in ((SMALL, {"post_enrolment"}), (TERM, {"faculty", "costs"})):
        output = subprocess.check_output([sys.executable, "-c", program, instance], text=True)
        assert set(output.split()) == {"common", *own}
