"""What a crossover's child does to a birth, and what an operator can ask."""

import inspect
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import evott
from evott.evolution.operators.crossover import CROSSOVERS
from evott.evolution.presets import preset_names
from evott.model.errors import InputNote

QUICK = {"generations": 30, "effort": 0.1, "seed": 1, "population": 4}


def steps_of(problem, **options):
    seen = []
    evott.solve(problem, callback=seen.append, **{**QUICK, **options})
    return seen


def crossed(steps):
    return [step.birth for step in steps if step.birth["father"]]


def test_a_child_that_knows_the_hidden_timetable_leads_the_search_to_it():
    """The plug-in only ever guides: a few of its events are gaps, so it is no answer itself."""
    problem, hidden = evott.generate(300, 8, 200, seed=1)
    hint = np.where(np.arange(300) % 10, hidden.slots, -1)
    options = {**QUICK, "generations": 60}
    guided = evott.solve(problem, crossover=lambda mother, father, problem, rng: hint, **options)
    assert guided.soft < 10 < evott.solve(problem, crossover="mother", **options).soft


@pytest.mark.parametrize(
    ("options", "is_guide"),
    [
        ({}, True),
        ({"recombination": "start"}, False),
        ({"pull": 0}, False),
        ({"local_search": "none"}, False),
    ],
)
def test_the_search_starts_from_the_mother_only_where_the_child_can_guide(
    medium, options, is_guide
):
    steps = steps_of(medium, crossover="father", mutation="none", **options)
    softs = {step.birth["generation"]: step.birth["improved_soft"] for step in steps}
    assert all(step.birth["father"] for step in steps[4:24])  # every birth but the founders'
    for birth in crossed(steps):
        assert birth["repaired_soft"] == softs[birth["mother" if is_guide else "father"]]
    assert (steps[10].log["pull"] > 0) == is_guide


def test_a_guided_child_is_taken_however_poor_its_guide(medium):
    """Otherwise the members stand still, and their diversity holds the pull at its strongest."""
    births = crossed(steps_of(medium, crossover="random", pull=10)[:24])
    assert min(birth["gain"] for birth in births) < -100
    assert all(birth["survived"] for birth in births)


def test_a_gap_in_the_guide_pulls_nowhere(medium):
    def gaps(mother, father, problem, rng):
        return np.full(len(mother), -1)

    runs = [steps_of(medium, crossover=gaps, pull=pull) for pull in (0.1, 10)]
    assert [step.log["checksum"] for step in runs[0]] == [step.log["checksum"] for step in runs[1]]


@pytest.mark.parametrize("row", [0, 1])
def test_a_whole_weight_on_one_parent_guides_as_that_parent_does(medium, row):
    def weighing(mother, father, problem, rng):
        return np.full(len(mother), -1), np.outer([1 - row, row], np.ones(len(mother)))

    runs = [steps_of(medium, crossover=spec) for spec in (weighing, ("mother", "father")[row])]
    assert [step.log["checksum"] for step in runs[0]] == [step.log["checksum"] for step in runs[1]]


def test_weights_that_nothing_heeds_are_named(medium):
    def weighing(mother, father, problem, rng):
        return father, np.ones((2, len(mother)))

    with pytest.warns(InputNote, match="the weights from .*weighing are not used: nothing pulls"):
        steps_of(medium, crossover=weighing, recombination="start")


def test_voting_weighs_agreement_above_a_lone_voice_and_a_costly_slot_below_a_free_one():
    """No event has students but the last, which one parent has in a last period."""
    problem = evott.Problem(n_events=3, n_students=1, enrolments=[(2, 0)], seats=[1, 1, 1])
    parents = np.array([[0, 0, 0], [1, 0, 8], [1, 0, 3], [2, 5, 4]])
    child, weights = CROSSOVERS["voting"](parents, problem, None)
    assert child.tolist() == [1, 5, 3]
    assert weights[1, 0] == weights[2, 0] > weights[3, 0]
    assert weights[1, 1] + weights[2, 1] < weights[3, 1]  # the mother knows her own slot
    assert weights[1, 2] < weights[2, 2] == weights[3, 2]


def test_the_log_says_how_far_the_child_followed_and_what_it_gained(medium):
    steps = steps_of(medium, crossover="father")
    members = {member.id: member for step in steps for member in step.population}
    for birth in (birth for birth in crossed(steps) if birth["survived"]):
        child, mother, father = (members[birth[who]] for who in ("generation", "mother", "father"))
        proposed = father.slots != mother.slots
        assert birth["guide_moves"] == proposed.sum()
        assert birth["guide_followed"] == (child.slots == father.slots)[proposed].sum()
        assert birth["gain"] == pytest.approx(mother.mean_cost - child.mean_cost, abs=0.01)
    assert sum(birth["guide_followed"] for birth in crossed(steps)) > 0


@pytest.mark.parametrize("name", [name for name in CROSSOVERS if name != "none"])
def test_a_built_in_pasted_into_a_file_gives_the_same_run(tmp_path, medium, name):
    imports = "from __future__ import annotations\nimport numpy as np\nimport evott\n"
    (tmp_path / "pasted.py").write_text(imports + inspect.getsource(CROSSOVERS[name]))
    runs = [steps_of(medium, crossover=spec) for spec in (name, f"{tmp_path}/pasted.py:{name}")]
    assert [step.log["checksum"] for step in runs[0]] == [step.log["checksum"] for step in runs[1]]


@pytest.mark.parametrize(("count", "distinct"), [(2, 2), (3, 3), (6, 4)])
def test_several_parents_come_as_read_only_rows_with_the_mother_first(medium, count, distinct):
    given = []

    def crossover(parents, problem, rng):
        given.append(parents)
        return parents[-1]

    steps = steps_of(medium, crossover=crossover, parents=count, generations=8)
    members = {member.id: member for step in steps for member in step.population}
    for parents, birth in zip(given, crossed(steps), strict=True):
        assert (parents.shape, parents.flags.writeable) == ((count, medium.n_events), False)
        assert np.array_equal(parents[0], members[birth["mother"]].slots)
        assert len(np.unique(parents, axis=0)) == distinct


def test_parents_that_a_crossover_does_not_take_are_named(medium):
    with pytest.warns(InputNote, match="parents = 3 is not used: the crossover days takes two"):
        steps_of(medium, crossover="days", parents=3, generations=1)


def test_cost_and_event_costs_on_one_students_week():
    """Monday has a run of three and the last period, Tuesday a single event and its twin."""
    enrolments = [(event, 0) for event in range(6)] + [(6, 1)]
    problem = evott.Problem(n_events=7, n_students=2, enrolments=enrolments, seats=[1, 1])
    slots = [0, 1, 2, 8, 9, 9, -1]
    cost, paid = evott.cost(slots, problem), evott.event_costs(slots, problem)
    assert (cost.hard, cost.soft) == (2, 3)
    assert paid.hard.tolist() == [0, 0, 0, 0, 1, 1, 1]
    assert paid.soft.tolist() == [1, 1, 1, 1, 1, 1, 0]


def test_relinking_takes_only_the_moves_that_gain():
    """Leaving the last period saves 1. Parting the other two events would cost 2."""
    enrolments = [(0, 0), (1, 0), (2, 1), (3, 1)]
    problem = evott.Problem(n_events=4, n_students=2, enrolments=enrolments, seats=[1, 1])
    child = evott.relink([0, 8, 3, 4], [0, 1, 3, 20], problem, np.random.default_rng(0))
    assert child.tolist() == [0, 1, 3, 4]


def test_queries_take_lists_and_refuse_what_is_no_timetable():
    problem, timetable = evott.generate(100, 4, 50)
    mother, father = timetable.slots.tolist(), ((timetable.slots + 9) % 45).tolist()
    assert evott.align(father, mother, problem).tolist() == mother
    with pytest.raises(evott.InputError, match="the father is of length 99"):
        evott.align(father[1:], mother, problem)
    with pytest.raises(evott.InputError, match="out of range: slot 45 for event 0"):
        evott.cost([45, *mother[1:]], problem)


def test_asking_from_a_callback_leaves_the_run_as_it_is(medium):
    def ask(step):
        slots = step.population[0].slots
        evott.event_costs(evott.relink(slots, slots[::-1], medium, np.random.default_rng()), medium)

    assert (
        evott.solve(medium, callback=ask, **QUICK).timetable
        == evott.solve(medium, **QUICK).timetable
    )


def test_threads_can_share_a_toolbox_and_the_queries(medium, monkeypatch):
    toolbox, rng = evott.make_toolbox(medium), np.random.default_rng(0)
    individuals = rng.integers(medium.n_slots, size=(400, medium.n_events)).tolist()
    monkeypatch.setattr(random, "getrandbits", lambda bits: 1)

    def work(genes):
        repaired = toolbox.repair(list(genes), effort=0.001)
        return toolbox.evaluate(genes), evott.cost(genes, medium), repaired

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(work, individuals)) == list(map(work, individuals))
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize("preset", preset_names())
def test_each_preset_solves_and_keywords_override_it(medium, preset):
    steps = steps_of(medium, preset=preset, population=3, generations=8)
    expected = (
        "priced" if evott.Params.from_preset(preset).local_search == "annealing" else "strict"
    )
    assert (steps[3].log["population"], steps[3].log["phase"]) == (3, expected)
    assert steps[-1].best.cost.hard == 0
