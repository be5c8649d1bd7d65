"""The general kernels against the plain checker, on random problems that mix all features."""

import numpy as np
from hypothesis import given, reject, settings

import evott
from evott.kernels.general.board import SOFT
from evott.search.general.search import GeneralSearch
from evott.search.protocol import Conditions, Guide
from tests.strategies import seeds
from tests.strategies import terms_with_user_costs as terms

WORK = 60_000


def started(problem, seed):
    try:
        search, rng = GeneralSearch(problem), np.random.default_rng(seed)
    except evott.InputError as error:
        assert "no combination of sections" in str(error)
        reject()
    search.seed(rng)
    return search, search.evaluate(rng.integers(-1, problem.n_slots, problem.n_events))


def confirmed(search, solution):
    """The checker's verdict, once it has agreed with the search on all that both count."""
    verdict, cost = evott.check(search.problem, search.to_timetable(solution)), solution.cost
    # A clash that one row forbids and another prices is counted only as a broken rule.
    unpriced = {"clash": 0} if verdict.hard["student_clash"] else {}
    assert cost.soft_by_kind | unpriced == verdict.soft_by_kind | unpriced
    for name in ("distance", "unplaced", "same_day", "moved", "altered"):
        assert getattr(cost, name) == getattr(verdict, name), name
    assert bool(cost.broken) == any(verdict.hard.values()), verdict.violations
    assert not verdict.hard["closed_slot"] + verdict.hard.get("enrolment", 0)
    return verdict


@settings(max_examples=200)
@given(terms, seeds)
def test_the_running_cost_is_the_checkers_after_many_moves(problem, seed):
    search, solution = started(problem, seed)
    confirmed(search, solution)
    solution = search.fill_gaps(solution, Conditions())
    assert solution.cost.unplaced == search.n_hopeless
    for heat in (20.0, 0.3):
        conditions = Conditions(heat=heat, pull=1.0, strict=False)
        guide = Guide(np.roll(solution.slots, 1))
        solution = search.anneal(solution, conditions, WORK, record=-(10**12), guide=guide).last
        running = search._board.ledger[SOFT]
        verdict = confirmed(search, solution)
        is_reweighed = problem.keeps_first and verdict.soft_by_kind.get("clash")
        if isinstance(problem.cost_unit, int) and not is_reweighed:
            assert running * problem.cost_unit == solution.cost.soft
        assert search.evaluate(solution.slots, [solution]).cost == solution.cost


@settings(max_examples=100)
@given(terms, seeds)
def test_a_repair_breaks_no_rule_and_nor_does_a_strict_search_after_it(problem, seed):
    search, start = started(problem, seed)
    for work in (0, WORK):
        solution = search.repair(start, work).best
        assert not any(confirmed(search, solution).hard.values())
    annealed = search.anneal(solution, Conditions(heat=1.0), WORK)
    assert annealed.record.cost.rank <= solution.cost.rank
    for found in (annealed.last, annealed.record):
        assert not any(confirmed(search, found).hard.values())


@settings(max_examples=60)
@given(terms, seeds)
def test_relinking_and_finishing_keep_the_rules_and_a_timetable_keeps_its_cost(problem, seed):
    search, start = started(problem, seed)
    mother = search.repair(start, WORK).best
    father = search.anneal(mother, Conditions(heat=20.0), WORK, record=-1).last
    child = search.relink(mother, father.slots, Conditions())
    assert not any(confirmed(search, child).hard.values())
    assert search.from_timetable(search.to_timetable(child)).cost == child.cost
    assert search.from_timetable(search.finish(child)).cost.rank <= child.cost.rank
    assert not search.event_costs(child).hard.any()
