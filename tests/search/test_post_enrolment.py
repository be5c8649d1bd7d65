"""The kernels' running costs and matchings, held against the plain checker and SciPy."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

import evott
from evott.kernels.post_enrolment import annealing, reordering
from evott.kernels.post_enrolment.board import FEW_ROOMS
from evott.search.choosing import family_of
from evott.search.faculty.search import FacultySearch
from evott.search.post_enrolment.prices import prices_of
from evott.search.post_enrolment.search import PostEnrolmentSearch
from evott.search.protocol import NO_RECORD, Conditions, Guide
from tests.strategies import early_and_late, seeds, weighted_problems
from tests.strategies import post_enrolment_problems as problems

WORK = 300_000


def search_with_solution(problem, seed):
    search, rng = PostEnrolmentSearch(problem), np.random.default_rng(seed)
    search.seed(rng)
    return search, search.evaluate(rng.integers(-1, problem.n_slots, problem.n_events))


def annealed(search, solution, heat, work=WORK):
    """The board is left as the annealing left it, since no record can be below 0."""
    return search.anneal(solution, Conditions(heat, strict=False), work, record=-1).last


def most_rooms(problem, events):
    if not len(events):
        return 0
    matched = maximum_bipartite_matching(csr_array(problem.suitable_rooms[events]), "column")
    return int((matched >= 0).sum())


def assert_confirmed(search, solution):
    """The checker finds no broken rule, and the same costs by kind."""
    timetable, cost = search.to_timetable(solution), solution.cost
    verdict = evott.check(search.problem, timetable)
    assert np.array_equal(timetable.slots, solution.slots)
    assert not any(verdict.hard.values())
    assert cost.broken == 0
    assert (verdict.distance, verdict.unplaced, verdict.same_day, verdict.soft) == cost.rank
    assert verdict.soft_by_kind == cost.soft_by_kind
    return verdict


@given(problems, seeds, st.sampled_from([0, WORK]))
def test_any_slot_vector_is_repaired_to_a_timetable_that_breaks_nothing(problem, seed, work):
    search, solution = search_with_solution(problem, seed)
    for repaired in search.repair(solution, work):
        assert_confirmed(search, repaired)


@given(problems, seeds)
def test_repair_makes_no_valid_timetable_worse(problem, seed):
    search, solution = search_with_solution(problem, seed)
    valid = search.repair(solution, 0).best
    assert np.array_equal(search.repair(valid, 0).best.slots, valid.slots)
    assert search.repair(valid, WORK).best.cost.rank[:2] <= valid.cost.rank[:2]


@given(problems, seeds, st.sampled_from([0.5, 5.0]))
def test_matchings_stay_maximum_through_annealing(problem, seed, heat):
    search, solution = search_with_solution(problem, seed)
    slots, rooms = annealed(search, solution, heat).slots, search._board.room
    for slot in range(problem.n_slots):
        members = np.flatnonzero(slots == slot)
        housed = members[rooms[members] >= 0]
        assert problem.suitable_rooms[housed, rooms[housed]].all()
        assert len(set(rooms[housed])) == len(housed) == most_rooms(problem, members)


@given(problems.filter(lambda problem: problem.n_rooms <= FEW_ROOMS), seeds)
def test_one_and_says_whether_a_newcomer_gets_a_room(problem, seed):
    """It does just where the swap gives a larger matching than the member's leaving alone."""
    search, solution = search_with_solution(problem, seed)
    slots, board = annealed(search, solution, heat=2.0).slots, search._board
    for newcomer, leaver in np.random.default_rng(seed).integers(problem.n_events, size=(20, 2)):
        if 0 <= slots[leaver] != slots[newcomer]:
            staying = [event for event in np.flatnonzero(slots == slots[leaver]) if event != leaver]
            gains = most_rooms(problem, [*staying, newcomer]) > most_rooms(problem, staying)
            assert bool(board.needs[newcomer] & board.offers[leaver]) == gains


@given(problems, seeds, st.sampled_from([0.5, 5.0]))
def test_running_tables_equal_those_built_afresh(problem, seed, heat):
    search, solution = search_with_solution(problem, seed)
    solution, board = annealed(search, solution, heat, 10 * WORK), search._board
    tables = ("price", "pays", "offers", "busy", "twice", "day_sets", "day_cost", "periods", "load")
    running = [getattr(board, name).copy() for name in tables]
    assert search.evaluate(solution.slots).cost == solution.cost
    search._price(solution.slots, prices_of(Conditions(), search._scale))
    for name, table in zip(tables, running, strict=True):
        assert np.array_equal(getattr(board, name), table), name


@given(problems, seeds, st.booleans())
def test_the_running_soft_cost_is_the_checkers(problem, seed, strict):
    """A record's cost is the sum of every change on the way, through clashes too."""
    search, solution = search_with_solution(problem, seed)
    solution, best = search.repair(solution, WORK).best, np.empty(problem.n_events, np.int64)
    prices = prices_of(Conditions(heat=1.0, strict=strict), search._scale)
    search._price(solution.slots, prices, Guide(solution.slots[::-1]), pull=1000)
    running, _, _ = annealing.anneal(search._board, prices, 5 * WORK, best, NO_RECORD)
    if running < NO_RECORD:
        assert assert_confirmed(search, search.evaluate(best)).soft == running * search._unit
    else:
        assert solution.cost.same_day > 0


@given(problems, seeds)
def test_conflicts_are_the_pairs_that_share_a_person_or_are_out_of_order(problem, seed):
    search, solution = search_with_solution(problem, seed)
    slots, cost, *_ = solution = annealed(search, solution, heat=5.0)
    people = [set(problem.students_of(event).tolist()) for event in range(problem.n_events)]
    for event, teacher in problem.teaching.tolist():
        people[event].add(f"teacher {teacher}")
    pairs = combinations(np.flatnonzero(slots >= 0), 2)
    clashes = [(a, b) for a, b in pairs if slots[a] == slots[b] and people[a] & people[b]]
    disorder = [(a, b) for a, b in problem.precedences if slots[a] >= slots[b] >= 0]
    assert cost.conflicts == len(clashes) + len(disorder)

    expected = np.bincount(np.ravel(clashes + disorder).astype(int), minlength=problem.n_events)
    for event, slot in enumerate(slots):
        members = np.flatnonzero(slots == slot)
        housed, others = most_rooms(problem, members), members[members != event]
        expected[event] += slot < 0 or most_rooms(problem, others) == housed
    assert np.array_equal(search.event_costs(solution).hard, expected)


@given(weighted_problems, seeds)
def test_each_soft_cost_counts_for_every_event_that_takes_part_in_it(problem, seed):
    """A run of three has three events; a single event and a last period have one."""
    search, solution = search_with_solution(problem, seed)
    solution = search.repair(solution, WORK).best
    kinds = assert_confirmed(search, solution).soft_by_kind
    assert search.event_costs(solution).soft.sum() == sum(kinds.values()) + 2 * kinds["in_a_row"]


@given(problems, seeds)
def test_gaps_are_filled_in_open_slots_and_nothing_else_moves(problem, seed):
    search, solution = search_with_solution(problem, seed)
    slots, hopeless = solution.slots, search._hopeless
    filled, events = search.fill_gaps(solution, Conditions()).slots, np.arange(problem.n_events)
    kept = (slots >= 0) & problem.open_slots[events, slots] & ~hopeless
    assert np.array_equal(filled[kept], slots[kept])
    assert np.array_equal(filled < 0, hopeless)
    assert problem.open_slots[events, filled][~hopeless].all()


@given(problems, seeds, st.sampled_from([0, 5]))
def test_strict_annealing_breaks_no_rule_however_it_is_pulled(problem, seed, pull):
    search, guide = search_with_solution(problem, seed)
    valid, conditions = search.repair(guide, WORK).best, Conditions(heat=5.0, pull=pull)
    pulled = search.anneal(valid, conditions, WORK, NO_RECORD, Guide(guide.slots))
    assert_confirmed(search, pulled.last)


@given(problems, seeds)
def test_another_order_of_slots_saves_what_it_says_and_breaks_nothing(problem, seed):
    search, solution = search_with_solution(problem, seed)
    valid, places = search.repair(solution, WORK).best, np.append(np.arange(problem.n_slots), -1)
    search._lay_out(valid.slots)
    board = search._board
    saved = reordering.reorder(board, reordering.new_order(board), 2000, 0, WORK, places)
    saved *= search._unit
    verdict = assert_confirmed(search, search.evaluate(places[valid.slots]))
    assert (verdict.soft, verdict.unplaced) == (valid.cost.soft - saved, valid.cost.unplaced)
    assert verdict.same_day <= valid.cost.same_day


def test_a_hidden_timetable_with_its_slots_shuffled_is_put_in_order():
    """No event can leave its slot without a clash, so only whole slots can move."""
    problem, hidden = evott.generate(200, 5, 1000, seed=1)
    shuffled = np.random.default_rng(0).permutation(problem.n_slots)[hidden.slots]
    start = evott.Timetable(shuffled, hidden.rooms)
    assert evott.check(problem, start).soft > 1000
    assert (
        evott.solve(problem, start=start, generations=300, effort=0.2, heat=0.3, seed=1).soft == 0
    )


def test_not_even_to_part_two_meetings():
    """The second day's only slot has a pinned event of the same student."""
    problem = evott.Problem(
        n_events=3,
        n_students=1,
        enrolments=[(0, 0), (1, 0), (2, 0)],
        seats=[1, 1],
        week=evott.Week((2, 1)),
        courses=[0, 0, 1],
        pinned_slots=[-1, -1, 2],
    )
    search, _ = search_with_solution(problem, 0)
    descended = search.anneal(search.evaluate(np.arange(3)), Conditions(), WORK).last
    assert assert_confirmed(search, descended).same_day == 1
    result = evott.solve(problem, generations=30, effort=0.1, seed=1)
    assert (result.feasible, result.verdict.same_day) == (True, 1)


@pytest.mark.parametrize(
    ("row", "family"),
    [
        ((early_and_late, 2), PostEnrolmentSearch),
        ((early_and_late, "hard"), FacultySearch),
        ((early_and_late, 2, None, "teachers"), FacultySearch),
        ((early_and_late, 2, None, ("students", (0, 1))), FacultySearch),
    ],
)
def test_a_users_cost_stays_with_these_kernels_if_it_is_soft_and_of_all_students(row, family):
    problem, _ = evott.generate(40, 2, 10, seed=1)
    assert family_of(problem.replaced(costs=[*problem.costs, row])) is family


def test_an_events_share_in_a_users_cost_is_the_same_in_both_families():
    problem, hidden = evott.generate(60, 2, 30, seed=1)
    problem = problem.replaced(costs=[(early_and_late, 3)])
    searches = PostEnrolmentSearch(problem), FacultySearch(problem)
    ours, theirs = (one.event_costs(one.from_timetable(hidden)).soft for one in searches)
    assert ours.any()
    assert np.array_equal(ours, theirs)


def test_the_heat_follows_a_users_cost_that_outweighs_the_others():
    problem, _ = evott.generate(60, 2, 30, seed=1)
    plain, light, heavy = (
        PostEnrolmentSearch(
            problem.replaced(costs=[*problem.costs, (early_and_late, weight)])
        ).scale
        for weight in (0, 100, 1000)
    )
    assert plain == PostEnrolmentSearch(problem).scale
    assert 10 * plain < light == pytest.approx(heavy / 10)
