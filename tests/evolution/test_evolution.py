import random

import numpy as np
import pytest
from deap import algorithms, base, creator, tools
from hypothesis import given, settings

import evott
from evott.evolution.individual import diversity
from evott.evolution.operators.crossover import CROSSOVERS
from evott.evolution.operators.registry import BUILT_IN
from evott.model.twins import twins_of
from tests.strategies import problems, seeds
from tests.support import SHARED, SMALL, needs_shared

QUICK = {"generations": 30, "effort": 0.1, "seed": 1}


def births_of(problem, **options):
    seen = []
    result = evott.solve(problem, callback=seen.append, **{**QUICK, **options})
    return result, seen


@settings(max_examples=40)
@given(problems, seeds)
def test_any_problem_gets_a_timetable_that_breaks_no_rule(problem, seed):
    crossover = list(CROSSOVERS)[seed % len(CROSSOVERS)]
    result = evott.solve(problem, generations=25, effort=0.02, seed=seed, crossover=crossover)
    assert not any(evott.check(problem, result.timetable).hard.values())
    assert result.logbook[-1]["best_soft"] == result.soft


def test_it_stops_at_cost_0():
    result = evott.solve(evott.read(SMALL), generations=500, seed=1)
    assert (result.feasible, result.soft, result.stopped_by) == (True, 0, "optimum")
    assert result.generations < 500


def test_the_seed_fixes_the_run_and_the_callers_generators_are_left_alone(medium):
    random.seed(5)
    np.random.seed(5)
    expected = random.Random(5).random(), np.random.RandomState(5).random()
    first, again, other = (evott.solve(medium, **{**QUICK, "seed": seed}) for seed in (1, 1, 2))
    assert first.timetable == again.timetable != other.timetable
    assert (random.random(), np.random.random()) == expected


def test_the_default_is_a_population_that_crosses_and_stays_diverse(medium):
    _, seen = births_of(medium, generations=200)
    assert {step.birth["operator"] for step in seen} >= {"construct", evott.Params().crossover}
    assert all(step.log["population"] >= 2 and step.log["diversity"] > 0 for step in seen[1:])


@pytest.mark.parametrize("size", [5, 20])
def test_diversity_is_the_mean_share_of_differing_events(medium, size):
    population = list(births_of(medium, population=size)[1][-1].population)
    shares = [np.mean(a.slots != b.slots) for a in population for b in population if a is not b]
    assert diversity(population, twins_of(medium)) == pytest.approx(np.mean(shares))


@pytest.mark.parametrize(
    ("role", "name"), [(role, name) for role in BUILT_IN for name in BUILT_IN[role]]
)
def test_every_built_in_operator_gives_a_feasible_timetable(medium, role, name):
    assert evott.solve(medium, **QUICK, **{role: name}).feasible


def test_descent_never_raises_the_cost_and_none_leaves_it(medium):
    for search, holds in (("descent", int.__le__), ("none", int.__eq__)):
        births = [step.birth for step in births_of(medium, local_search=search)[1]]
        assert all(holds(birth["improved_soft"], birth["repaired_soft"]) for birth in births)
        assert (births[0]["improved_soft"] < births[0]["repaired_soft"]) == (search == "descent")


def test_a_stall_or_a_callback_stops_the_run(medium):
    stalled, seen = births_of(medium, local_search="none", generations=1000, stall=5)
    assert stalled.stopped_by == "stall"
    assert [step.birth["new_best"] for step in seen[-6:]] == [1, 0, 0, 0, 0, 0]
    called = evott.solve(medium, callback=lambda step: step.log["generation"] == 4, **QUICK)
    assert (called.stopped_by, called.generations) == ("callback", 4)


def test_meetings_share_a_day_only_as_often_as_they_must():
    """Seven meetings in five days need two pairs; three days in all would cost the student less."""
    enrolments = [(event, 0) for event in range(7)]
    problem = evott.Problem(
        n_events=7, n_students=1, enrolments=enrolments, seats=[1], courses=[0] * 7
    )
    result = evott.solve(problem, **QUICK)
    assert (result.feasible, result.verdict.same_day, result.soft) == (True, 2, 3)


def test_of_two_events_for_one_place_the_larger_gets_it():
    enrolments = [(0, 0), (1, 1), (1, 2)]
    problem = evott.Problem(
        n_events=2, n_students=3, enrolments=enrolments, seats=[2], week=evott.Week((1,))
    )
    assert evott.solve(problem, **QUICK).timetable.slots.tolist() == [-1, 0]


@needs_shared
@pytest.mark.parametrize("name", ["small_13", "med_7", "big_5"])
def test_tight_instances_become_feasible(name):
    problem = evott.read(SHARED / f"benchmarks/lewis/{name}.tim")
    result = evott.solve(
        problem, generations=600, seed=1, callback=lambda step: not step.log["best_unplaced"]
    )
    assert result.feasible


def test_alignment_undoes_reordered_and_reversed_days():
    problem, timetable = evott.generate(200, 5, 50)
    day, period = np.divmod(timetable.slots, 9)
    shuffled = np.array([3, 0, 4, 1, 2])[day] * 9 + np.where(day == 2, 7 - period, period)
    assert np.array_equal(evott.align(shuffled, timetable.slots, problem), timetable.slots)


def test_our_operators_serve_in_deaps_own_loop(medium):
    creator.create("Cheapest", base.Fitness, weights=(-1, -1))
    creator.create("Slots", list, fitness=creator.Cheapest)
    random.seed(1)
    toolbox = evott.make_toolbox(medium)
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register(
        "mutate", lambda child: toolbox.improve(*toolbox.repair(child), heat=0.5, effort=0.2)
    )
    toolbox.register("select", tools.selTournament, tournsize=2)
    population, hall = [creator.Slots(toolbox.construct()) for _ in range(4)], tools.HallOfFame(1)
    constructed = min(map(toolbox.evaluate, population))
    algorithms.eaSimple(population, toolbox, 0.5, 1.0, 3, halloffame=hall, verbose=False)
    verdict = evott.check(medium, toolbox.match_rooms(hall[0]))
    assert verdict.feasible
    assert (0, verdict.soft) == hall[0].fitness.values < constructed


def test_an_event_gets_the_smallest_free_room_that_suits_it():
    problem = evott.Problem(
        n_events=1, n_students=2, enrolments=[(0, 0), (0, 1)], seats=[90, 1, 3, 8]
    )
    assert evott.solve(problem, **QUICK).timetable.rooms.tolist() == [2]


def test_without_heat_the_replacement_still_keeps_the_members_apart(medium):
    _, seen = births_of(medium, local_search="descent", generations=150)
    assert seen[-1].log["diversity"] > 0.2


def test_where_not_all_fit_the_smallest_are_left_out():
    """One room has 45 places for events of 1 to 70 students, so those of 1 to 25 must go."""
    enrolments = [(event, student) for event in range(70) for student in range(event + 1)]
    problem = evott.Problem(n_events=70, n_students=70, enrolments=enrolments, seats=[70])
    assert evott.solve(problem, **QUICK).distance <= 1.05 * sum(range(26))
