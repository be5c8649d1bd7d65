"""The faculty kernels against the plain checker, on random problems that mix all features."""

import numpy as np
from hypothesis import given, settings

import evott
from evott.kernels.faculty.board import SOFT
from evott.search.faculty.search import FacultySearch
from evott.search.protocol import Conditions, Guide
from tests.strategies import faculties_with_user_costs as faculties
from tests.strategies import seeds

WORK = 100_000


def started(problem, seed):
    search, rng = FacultySearch(problem), np.random.default_rng(seed)
    search.seed(rng)
    return search, search.evaluate(rng.integers(-1, problem.n_slots, problem.n_events))


def confirmed(search, solution):
    """The checker's verdict, once it has agreed with the search on all that both count."""
    verdict, cost = evott.check(search.problem, search.to_timetable(solution)), solution.cost
    assert cost.soft_by_kind == verdict.soft_by_kind
    for name in ("distance", "unplaced", "same_day", "moved", "altered"):
        assert getattr(cost, name) == getattr(verdict, name), name
    assert bool(cost.broken) == any(verdict.hard.values()), verdict.violations
    assert not verdict.hard["room_clash"] + verdict.hard["closed_slot"]
    return verdict


@settings(max_examples=150)
@given(faculties, seeds)
def test_the_running_cost_is_the_checkers_after_many_moves(problem, seed):
    search, solution = started(problem, seed)
    confirmed(search, solution)
    solution = search.fill_gaps(solution, Conditions())
    for heat in (5.0, 0.3):
        conditions = Conditions(heat=heat, pull=1.0, strict=False)
        guide = Guide(np.roll(solution.slots, 1))
        solution = search.anneal(solution, conditions, WORK, record=-1, guide=guide).last
        confirmed(search, solution)
        in_units = problem.replaced(costs=problem.costs_in_units)
        running = search._board.ledger[SOFT]
        assert running == evott.check(in_units, search.to_timetable(solution)).soft
        assert search.evaluate(solution.slots, [solution]).cost == solution.cost


@settings(max_examples=100)
@given(faculties, seeds)
def test_a_repair_breaks_no_rule_and_nor_does_a_strict_search_after_it(problem, seed):
    search, start = started(problem, seed)
    for work in (0, WORK):
        solution = search.repair(start, work).best
        assert not any(confirmed(search, solution).hard.values())
    annealed = search.anneal(solution, Conditions(heat=1.0), WORK)
    assert annealed.record.cost.rank <= solution.cost.rank
    for found in (annealed.last, annealed.record):
        assert not any(confirmed(search, found).hard.values())


@settings(max_examples=50)
@given(faculties, seeds)
def test_aligning_costs_nothing_and_relinking_never_loses(problem, seed):
    search, start = started(problem, seed)
    mother = search.repair(start, WORK).best
    father = search.anneal(mother, Conditions(heat=20.0), WORK, record=-1).last
    aligned = search.align(father.slots, mother.slots)
    assert (aligned != mother.slots).sum() <= (father.slots != mother.slots).sum()
    for events in problem.meetings.values():
        assert sorted(aligned[events]) == sorted(father.slots[events])
    child = search.relink(mother, father.slots, Conditions())
    assert not any(confirmed(search, child).hard.values())
    gains = [
        getattr(mother.cost, n) - getattr(child.cost, n)
        for n in ("soft", "same_day", "moved", "altered")
    ]
    assert max(gains) > 0 or not any(gains)


@settings(max_examples=50)
@given(faculties, seeds)
def test_a_valid_timetable_is_taken_up_at_its_own_cost(problem, seed):
    search, start = started(problem, seed)
    solution = search.repair(start, WORK).best
    assert search.from_timetable(search.to_timetable(solution)).cost == solution.cost
    hard, soft = search.event_costs(solution)
    assert not hard.any()
    as_weighed = evott.check(
        problem.replaced(costs=problem.costs_in_units), search.to_timetable(solution)
    )
    assert soft.max() <= as_weighed.soft * problem.cost_unit + 1
