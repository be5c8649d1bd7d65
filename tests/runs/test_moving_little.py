"""What `--keep` leaves alone, in the search for faculties and in the general one."""

import pytest

import evott
from evott.changes.named import NamedTimetable
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")
CASES = ROOT / "tests/cases"


@pytest.fixture(params=["faculty", "general"])
def solve(request):
    def solved(problem, **arguments):
        if request.param == "general":  # a relation that weighs nothing
            problem = problem.replaced(relations=[("same_start", (0, problem.n_events - 1), 0)])
        return evott.solve(problem, **{"generations": 40, "seed": 1, **arguments})

    return solved


def scattered(solve, problem, seed):
    case = CASES / "keep-scatter"
    return solve(
        problem, keep=case / "edited.csv", sections=case / "edited-sections.csv", seed=seed
    )


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_three_moves_mend_a_crowded_day(solve, seed):
    verdict = scattered(solve, evott.read(CASES / "keep-scatter/in"), seed).verdict
    assert (verdict.feasible, verdict.moved) == (True, 3)


def test_few_meetings_move_where_some_cannot_be_placed(solve):
    problem = evott.read(CASES / "keep-scatter/in")
    available = problem.available.copy()
    available[[name == "E2" for name in problem.names.events], 2:] = False
    verdict = scattered(solve, problem.replaced(available=available), 1).verdict
    assert (verdict.unplaced, verdict.moved) == (2, 3)


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize(
    "costs", [[("clash", 1000)], [("clash", 1), ("gaps", 5)], [("clash", 3), ("moved", 100)]]
)
def test_a_class_changes_its_room_before_its_students_clash(solve, costs, seed):
    case = CASES / "keep-room-before-students"
    problem = evott.read(case / "in").replaced(costs=costs)
    result = solve(problem, keep=case / "last.csv", generations=12, seed=seed)
    assert list(map(str, NamedTimetable(result.problem, result.timetable).changes)) == [
        "Moved: A, from Mon 09:00 in R1 to Mon 11:00-12:00 in R2 (5 students)"
    ]


@pytest.mark.parametrize(
    ("seatless", "tuning", "room"), [(4, {}, 0), (6, {}, 1), (4, {"keep.room_share": 0.1}, 1)]
)
def test_beside_a_row_for_moves_another_room_must_be_worth_its_price(solve, seatless, tuning, room):
    problem = evott.Problem(
        n_events=2,
        n_students=0,
        enrolments=[],
        seats=[10, 20],
        head_counts=[10 + seatless, 1],
        costs=[("overfull", 1), ("moved", 10)],
    )
    result = solve(problem, keep=evott.Timetable([0, 1], [0, 0]), generations=12, tuning=tuning)
    assert result.timetable == evott.Timetable([0, 1], [room, 0])


def test_a_student_keeps_the_configuration_that_they_had():
    """A course is one lecture, or else another lecture and a lab."""
    problem = evott.Problem(
        n_events=3,
        n_students=2,
        enrolments=[],
        seats=[2],
        splits=[0, 1, 2],
        choices=[(split, student) for split in range(3) for student in range(2)],
        configurations=[(0, 0, 0), (1, 0, 1), (2, 0, 1)],
    )
    earlier = evott.Timetable([0, 1, 2], [0, 0, 0], [0, -1, -1, 0, -1, 0])
    result = evott.solve(problem, keep=earlier, generations=5, seed=1)
    assert (result.timetable, result.stopped_by) == (earlier, "optimum")
