from itertools import combinations, product

import numpy as np
import pytest

import evott
from evott.model.rules.relations import RELATIONS, Over

GRID = evott.Week((3, 3))
PATTERNS = evott.Week.of_patterns(
    [(1, 540, 600), (3, 540, 600), (2, 540, 600), (2, 570, 690), (3, 600, 660, 2)]
)
PAIRWISE = [name for name, kind in RELATIONS.items() if kind.over in (Over.PAIRS, Over.NEIGHBOURS)]


def two_events(**arguments):
    basics = {"n_events": 2, "n_students": 1, "enrolments": [], "seats": [1, 1], "week": GRID}
    return evott.Problem(**basics | arguments)


def can_overlap(problem):
    """By the checker, over all timetables of two events."""
    times = problem.week.patterns or [evott.Pattern(1, slot, slot + 1) for slot in range(6)]
    for slots in product(range(problem.n_slots), repeat=2):
        a, b = (times[slot] for slot in slots)
        if a.days & b.days and a.weeks & b.weeks and a.start < b.end and b.start < a.end:
            timetables = (evott.Timetable(slots, rooms) for rooms in product((0, 1), repeat=2))
            if any(evott.check(problem, timetable).feasible for timetable in timetables):
                return True
    return False


@pytest.mark.parametrize("week", [GRID, PATTERNS], ids=["grid", "patterns"])
@pytest.mark.parametrize("kind", PAIRWISE)
def test_a_hard_relation_joins_just_those_that_the_checker_never_lets_overlap(week, kind):
    limit = 200 if RELATIONS[kind].limits else None
    hard = two_events(week=week, relations=[(kind, (0, 1), "hard", limit)])
    assert evott.conflict_graph(hard)[0, 1] != can_overlap(hard)
    if not RELATIONS[kind].is_always_hard:
        soft = two_events(week=week, relations=[(kind, (0, 1), 1, limit)])
        assert not evott.conflict_graph(soft).any()


@pytest.mark.parametrize("weeks", [(3, 3), (1, 2), (3, 2)])
@pytest.mark.parametrize(
    "arguments",
    [
        {"enrolments": [(0, 0), (1, 0)]},
        {"enrolments": [(0, 0), (1, 0)], "costs": [("clash", 1)]},
        {"teaching": [(0, 0), (1, 0)]},
        {"pinned_rooms": [1, 1]},
        {"pinned_rooms": [1, -1]},
        {"precedences": [(1, 0)]},
        *({"relations": [(kind, (0, 1))]} for kind in ("not_overlap", "precedence")),
        {"relations": [("different_days", (0, 1))]},
    ],
    ids=str,
)
def test_so_do_shared_people_rooms_and_orders_in_any_weeks(arguments, weeks):
    problem = two_events(weeks=weeks, **arguments)
    graph = evott.conflict_graph(problem)
    assert graph[0, 1] == graph[1, 0] != can_overlap(problem)


def test_cross_listed_events_share_their_rivals_and_not_an_edge():
    teaching = [(0, 0), (1, 0), (1, 1), (2, 1)]
    problem = two_events(n_events=4, teaching=teaching, relations=[("cross_listed", (0, 1))])
    assert np.argwhere(np.triu(evott.conflict_graph(problem))).tolist() == [[0, 2], [1, 2]]


def test_a_student_joins_each_two_of_their_events(medium):
    graph = np.zeros((medium.n_events,) * 2, bool)
    for student in range(medium.n_students):
        for a, b in combinations(medium.enrolments[medium.enrolments[:, 1] == student, 0], 2):
            graph[a, b] = graph[b, a] = True
    free = medium.suitable_rooms.sum(axis=1) > 1
    assert np.array_equal(evott.conflict_graph(medium)[free], graph[free])
