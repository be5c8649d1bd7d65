import multiprocessing
import pickle
import random
import re
import runpy
import signal

import numpy as np
import pytest
from deap import algorithms, base, creator, tools

import evott
from evott import analysis
from tests.support import MEDIUM, ROOT, TERM, cli, cli_json, record_of, refusal, rows_of

creator.create("Least", base.Fitness, weights=(-1, -1))
creator.create("Listed", list, fitness=creator.Least)
creator.create("Arrayed", np.ndarray, fitness=creator.Least)


@pytest.fixture(scope="module")
def term():
    return evott.read(TERM)


def steady_state(toolbox, **options):
    with evott.open_run(toolbox, **{"generations": 40, "seed": 1, **options}) as run:
        population = [toolbox.construct() for _ in range(3)]
        run.log(population)
        for progress in run:
            population = parents = population[1:] + population[:1]
            (child,) = toolbox.anneal(toolbox.clone(parents[0]), toolbox.recombine(parents))
            is_taken = random.random() < 0.7
            population[0] = child if is_taken else population[0]
            run.log(population, child, taken=int(is_taken), then=progress)
    return run.result


@pytest.mark.parametrize("kind", [list, creator.Listed, creator.Arrayed], ids=str)
def test_an_individual_keeps_its_rooms(term, kind):
    random.seed(1)
    toolbox = evott.make_toolbox(term)
    (improved,) = toolbox.improve(kind(toolbox.construct()), heat=1)
    hard, soft = toolbox.evaluate(toolbox.clone(improved))
    assert (hard, soft) == (0, evott.check(term, toolbox.match_rooms(improved)).soft)
    stranger = evott.make_toolbox(term)
    assert soft < stranger.evaluate(list(improved))[1]
    if kind is not list:
        assert stranger.evaluate(pickle.loads(pickle.dumps(improved))) == (hard, soft)


def test_a_cost_is_never_stale(term):
    toolbox, other = evott.make_toolbox(term), term.replaced(costs=[("gaps", 7)])
    individual = toolbox.construct()
    for tool, problem in ((evott.make_toolbox(other), other), (toolbox, term)):
        assert (
            tool.evaluate(individual)[1] == evott.check(problem, tool.match_rooms(individual)).soft
        )
    individual[0] = -1
    verdict = evott.check(term, toolbox.match_rooms(individual))
    assert toolbox.evaluate(individual) == (1, verdict.soft)


def test_a_guide_pulls_and_a_later_progress_is_colder(medium):
    random.seed(1)
    toolbox = evott.make_toolbox(medium, pull=3)
    mother, father = toolbox.construct(), toolbox.construct()
    guided, free = (
        toolbox.anneal(toolbox.clone(mother), guide, progress=0.5)[0] for guide in (father, None)
    )
    assert evott.distance(guided, father, medium) < evott.distance(free, father, medium) / 2
    hot, cold = (
        toolbox.evaluate_priced(*toolbox.anneal(toolbox.clone(mother), progress=progress))
        for progress in (0, 0.9)
    )
    assert cold < hot


def test_a_good_child_displaces_a_member_that_lags_and_a_bad_one_is_turned_away(term):
    random.seed(1)
    toolbox = evott.make_toolbox(term)
    laggard, mother = toolbox.construct(), toolbox.improve(toolbox.construct(), heat=1)[0]
    (child,) = toolbox.improve(toolbox.construct(), heat=1, effort=3)
    population = [mother, laggard]
    assert toolbox.replace(population, child, mother)
    assert population == [mother, child]
    assert not toolbox.replace(population, laggard, mother)
    assert population == [mother, child]


@pytest.mark.parametrize("instance", [MEDIUM, TERM], ids=lambda path: path.stem)
def test_a_pickled_toolbox_goes_on_exactly(instance):
    def cooled(toolbox, individual, steps):
        random.seed(2)
        for step in steps:
            toolbox.anneal(individual, toolbox.best(), progress=step / 10)
        return individual, toolbox.evaluate_priced(individual), toolbox.best()

    toolbox = evott.make_toolbox(evott.read(instance), effort=0.1)
    individual, *_ = cooled(toolbox, toolbox.construct(), range(5))
    copy = pickle.loads(pickle.dumps((toolbox, individual)))
    assert cooled(*copy, range(5, 10)) == cooled(toolbox, individual, range(5, 10))


def test_a_pool_of_fresh_processes_can_use_it(term):
    toolbox = evott.make_toolbox(term)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        improved = [one for (one,) in pool.map(toolbox.improve, [toolbox.construct()] * 2)]
        assert pool.map(toolbox.evaluate, improved) == list(map(toolbox.evaluate, improved))


def test_its_folder_is_reported_and_compared_as_any_other(tmp_path, term):
    own, built_in = tmp_path / "runs/own", tmp_path / "runs/solve"
    toolbox = evott.make_toolbox(term, effort=0.1)
    result = steady_state(toolbox, out=own, name="mine")
    assert (result.generations, result.stopped_by, result.feasible) == (40, "generations", True)
    assert cli_json("check", TERM, own / "best.sln")["soft"] == result.soft
    assert toolbox.evaluate(toolbox.best()) == (0, result.soft)

    births, log = rows_of(own / "births.csv"), rows_of(own / "log.csv")
    assert [row["operator"] for row in births] == ["construct"] * 3 + ["voting"] * 37
    alive = {"1", "2", "3"}
    for birth, row in zip(births[3:], log[3:], strict=True):
        assert set(birth["parents"].split()) == alive
        assert (birth["survived"], birth["then"]) == (birth["taken"], row["progress"])
        if birth["replaced"]:
            alive ^= {birth["mother"], birth["generation"]}
    assert {row["individual"] for row in rows_of(own / "snapshots.csv")[-3:]} == alive

    evott.solve(term, generations=40, effort=0.1, seed=1, out=built_in)
    assert {one["name"] for one in cli_json("compare", own, built_in)["setups"]} == {
        "mine",
        "voting",
    }
    cli("report", tmp_path / "runs", "--out", tmp_path / "report.html")
    assert "mine" in (tmp_path / "report.html").read_text()
    assert "selection" not in record_of(own)["params"]
    entrant = "--name", "A", "--email", "a@example.org", "--out", tmp_path / "entry.zip"
    assert "a loop of your own" in refusal("entry", own, *entrant)
    assert "only its program can run it again, with the seed 1" in refusal("replay", own)
    assert steady_state(toolbox).timetable == result.timetable


def test_its_crossover_may_be_a_plug_in_that_learns(tmp_path, medium):
    bandit = str(ROOT / "operators/bandit.py")
    result = steady_state(evott.make_toolbox(medium, crossover=bandit, effort=0.1), out=tmp_path)
    births = analysis.load(result).births
    assert births["arm"].notna().sum() == 37
    assert births["odds_father"].nunique() > 10


def test_a_generation_of_deaps_own_algorithm_is_logged_as_births(tmp_path, medium):
    toolbox = evott.make_toolbox(medium)
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("mutate", lambda one: toolbox.improve(*toolbox.repair(one), effort=0.05))
    toolbox.register("select", tools.selTournament, tournsize=2)
    with evott.open_run(toolbox, generations=1000, seed=1, out=tmp_path, snapshots=1) as run:
        population = [toolbox.construct() for _ in range(5)]
        for _ in range(4):
            run.log(population)
            algorithms.eaSimple(population, toolbox, 0.5, 0.7, 1, verbose=False)
        run.log(population)
    runs = analysis.load(run.result)
    last = runs.snapshots.tail(5)
    assert last["individual"].is_unique
    stored = last.filter(like="event_").to_numpy().tolist()
    assert sorted(stored) == sorted(population)
    assert runs.births["mother"][5:].notna().all()
    assert run.result.stopped_by == "loop"
    assert run.result.soft == runs.births.query("improved_hard == 0")["improved_soft"].min()


def test_an_individual_that_stands_twice_is_born_and_then_copied(tmp_path, medium):
    with evott.open_run(toolbox := evott.make_toolbox(medium), out=tmp_path) as run:
        population = [toolbox.construct()] * 2
        run.log(population)
        run.log(population)
    assert [row["mother"] for row in rows_of(tmp_path / "births.csv")] == ["", "1"]


def test_an_interrupt_or_a_fault_saves_the_best(tmp_path, medium):
    def ending_in(trouble, out):
        with evott.open_run(toolbox := evott.make_toolbox(medium), time=100, out=out) as run:
            run.log([toolbox.construct()])
            trouble()

    with pytest.raises(KeyboardInterrupt) as stop:
        ending_in(lambda: signal.raise_signal(signal.SIGINT), tmp_path / "interrupted")
    assert stop.value.result.feasible
    with pytest.raises(ZeroDivisionError):
        ending_in(lambda: 1 / 0, tmp_path / "failed")
    for status in ("interrupted", "failed"):
        assert record_of(tmp_path / status)["status"] == status
        assert cli_json("check", MEDIUM, tmp_path / status / "best.sln")["feasible"]
        assert "a loop of your own" in refusal("resume", tmp_path / status)


def test_wrong_use_is_refused(medium):
    toolbox = evott.make_toolbox(medium)
    one = toolbox.construct()
    for call, message in (
        (lambda: evott.make_toolbox(medium, selection="turns"), "no parameter 'selection'"),
        (lambda: toolbox.anneal(one), "needs progress"),
        (lambda: toolbox.anneal(one, progress=2), "from 0 to 1"),
        (lambda: toolbox.anneal(one, one[1:], progress=0), "the guide is of length"),
        (lambda: toolbox.recombine([one]), "two parents or more"),
        (lambda: steady_state(base.Toolbox()), "from make_toolbox"),
    ):
        with pytest.raises(evott.InputError, match=message):
            call()


def test_the_manuals_loop_and_the_example_run(tmp_path, monkeypatch, medium):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/own-loop.md").read_text(), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    code = code.replace("time=5", "generations=20").replace('"instances/medium.tim"', "MEDIUM")
    exec(code, {"MEDIUM": MEDIUM})
    assert record_of(tmp_path / "runs/own")["result"]["feasible"]
    example = ROOT / "operators/loops/steady_state.py"
    assert len(example.read_text().splitlines()) <= 40
    assert runpy.run_path(str(example))["evolve"](medium, 0.3, 1).feasible
