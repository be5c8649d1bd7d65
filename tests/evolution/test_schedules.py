import math
from types import SimpleNamespace

import numpy as np
import pytest

import evott
from evott.evolution.individual import Individual, diversity
from evott.evolution.phases.feasibility import Feasibility
from evott.evolution.schedules.cooling import Cooling
from evott.evolution.schedules.diversity import DiversityManager
from evott.evolution.schedules.penalties import PenaltyManager
from evott.evolution.tuning import PHASES
from evott.model.twins import Twins
from evott.search.protocol import Schedule, Steering
from evott.search.solution import Cost, Solution
from tests.support import MEDIUM, TERM

STEERING = Steering(((0.0, 0.9), (1.0, 0.15)), -1.8)
SCHEDULE = Schedule((), (), STEERING, members=1, growth=0, margin=1, valid_from=0.85)


def test_the_pull_tightens_while_the_members_are_too_far_apart():
    """Half way the target is 0.525."""
    loose, tight = DiversityManager(STEERING), DiversityManager(STEERING)
    tight.adapt(0.6, Cooling(progress=0.5, step=0.001))
    loose.adapt(0.5, Cooling(progress=0.5, step=0.001))
    assert loose.pull_factor < 1 < tight.pull_factor
    assert loose.heat_factor == tight.heat_factor == 1


def test_a_departure_from_the_line_acts_at_once_on_the_pull_and_the_margin():
    steering = Steering(((0.0, 0.9), (0.2, 0.6), (1.0, 0.2)), -1.8, response=3.0, culls_at=0.2)
    manager = DiversityManager(steering)
    manager.adapt(0.5, Cooling(progress=0.6))
    assert (manager.pull_factor, manager.margin_factor) == pytest.approx((math.exp(0.3), 0.5))
    manager.adapt(0.3, Cooling(progress=0.6))
    assert (manager.pull_factor, manager.margin_factor) == pytest.approx((math.exp(-0.3), 1))


@pytest.mark.parametrize("size", [4, 40])
def test_diversity_counts_each_event_by_its_weight(size):
    """All differ in the first event, and none in the second."""
    members = [Individual(n, Solution(np.array([n - 1, 7]), None), "") for n in range(size)]
    twins = Twins(np.arange(2), 45)
    assert (diversity(members, twins), diversity(members, twins, np.array([3, 1]))) == (0.5, 0.75)


@pytest.mark.parametrize(("instance", "gain"), [(MEDIUM, 5), (TERM, 2)])
def test_a_decent_timetable_is_held_from_the_first_tenth_on(instance, gain):
    log = evott.solve(evott.read(instance), generations=1500, effort=0.05, seed=1).logbook
    assert log[150]["best_soft"] < log[0]["best_soft"] / gain
    assert log[150]["heat"] > 3 * min(row["heat"] for row in log[:150])  # the long cooling is on


def reheatings(log):
    return [n for n in range(1, len(log)) if log[n]["heat"] > 2 * log[n - 1]["heat"] > 0]


@pytest.mark.parametrize(
    ("size", "generations", "restarts"),
    [(10, 1000, [40]), (30, 1000, [40, 300]), (30, 500, [32, 150]), (30, 40, [])],
)
def test_large_events_get_another_cooling_and_none_is_too_short(size, generations, restarts):
    """Each student has a single event, so no run ends early at cost 0."""
    enrolments = [(student // size, student) for student in range(20 * size)]
    problem = evott.Problem(n_events=20, n_students=20 * size, enrolments=enrolments, seats=[size])
    log = evott.solve(problem, generations=generations, population=4, effort=0.005, seed=1).logbook
    assert reheatings(log) == pytest.approx(restarts, abs=3)


@pytest.mark.parametrize(("flaws", "restarts"), [(1, [40, 160]), (3, [40])])
def test_a_run_that_is_close_to_cost_0_gets_another_early_cooling(flaws, restarts):
    """So many students have a single event, and nobody else has any."""
    enrolments = [(student, student) for student in range(flaws)]
    problem = evott.Problem(n_events=100, n_students=flaws, enrolments=enrolments, seats=[1] * 3)
    tuning = {"polish.few_flaws": 0}
    options = {"generations": 1000, "population": 4, "effort": 0.005, "tuning": tuning}
    log = evott.solve(problem, seed=1, **options).logbook
    assert reheatings(log) == pytest.approx(restarts, abs=3)


def test_a_population_that_froze_is_heated_only_early_in_the_run():
    pull = DiversityManager(STEERING)
    for _ in range(50):
        pull.adapt(0.0, Cooling(progress=0.0, step=0.01))
    assert pull.heat_factor == pytest.approx(math.exp(0.5))
    pull.adapt(0.0, Cooling(progress=0.6, step=0.01))
    assert pull.heat_factor == 1


def test_one_clash_raises_prices_only_once_nothing_is_tolerated():
    penalties, one_clash = PenaltyManager(SCHEDULE), Cost(0, 0, 1, 0, 0, {})
    penalties.adapt(one_clash, 400, Cooling(progress=0.5, step=0.01))
    assert penalties == PenaltyManager(SCHEDULE, 0, 0)
    penalties.adapt(one_clash, 400, Cooling(progress=0.9, step=0.01))
    assert penalties == PenaltyManager(SCHEDULE, 0.2, 0)


@pytest.mark.parametrize(("heat", "last_phase"), [(1, "priced"), (30, "rescue")])
def test_only_a_late_valid_timetable_spares_the_rescue(medium, heat, last_phase):
    """Both runs begin with a valid timetable. At 30 times the heat, no later one turns up."""
    result = evott.solve(medium, generations=60, effort=0.1, seed=1, heat=heat)
    assert result.logbook[0]["best_unplaced"] == 0
    assert result.logbook[-1]["phase"] == last_phase


def test_a_try_at_feasibility_gets_as_long_again_as_its_best_took():
    phase = Feasibility(SimpleNamespace(tuning=PHASES), began=0, improved=300, fewest_unplaced=2)
    assert (phase.is_stuck(600), phase.is_stuck(601)) == (False, True)
