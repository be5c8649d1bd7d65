import runpy
from types import SimpleNamespace

import numpy as np
import pytest

import evott
from evott.evolution.operators.compiled_forms import problem_arrays
from tests.support import (
    COMPETITION01,
    MEDIUM,
    ROOT,
    cli,
    cli_json,
    needs_shared,
    rows_of,
)

FILES = sorted((ROOT / "operators").glob("*.py"))


@pytest.mark.parametrize(
    "instance",
    [MEDIUM, pytest.param(COMPETITION01, marks=needs_shared)],
    ids=lambda path: path.stem,
)
@pytest.mark.parametrize("spec", [*(file.name for file in FILES), "deap.tools:cxTwoPoint"])
def test_each_solves_feasibly_replays_and_shows_in_the_log(tmp_path, instance, spec):
    name, run = spec, tmp_path / "run"
    if spec.endswith(".py"):
        spec = ROOT / "operators" / spec
    assert cli_json(
        "solve", instance, "--generations", 25, "--seed", 1, "--crossover", spec, "--out", run
    )["feasible"]
    crossed = [row for row in rows_of(run / "births.csv") if row["father"]]
    assert {row["operator"] for row in crossed} == {name}
    assert any(int(row["crossed_to_mother"]) for row in crossed)
    assert cli_json("replay", run, "--trust")["identical"]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_each_passes_the_check(file):
    assert "OK" in cli("operators", "check", file).stdout


def bred(name):
    problem, timetable = evott.generate(200, 6, 50)
    rng, mother = np.random.default_rng(0), timetable.slots
    father = np.where(rng.random(200) < 0.3, rng.permutation(mother), mother)
    crossover = runpy.run_path(str(ROOT / "operators" / name))["crossover"]
    return (
        mother,
        father,
        crossover(
            mother,
            father,
            problem_arrays(problem) if hasattr(crossover, "py_func") else problem,
            rng,
        ),
    )


def test_majority_does_not_count_the_mother():
    crossover = runpy.run_path(str(ROOT / "operators/majority.py"))["crossover"]
    parents = np.array([[1, 1], [1, 3], [2, 4], [2, 3]])
    assert crossover(parents, evott.generate(2, 1, 1)[0], None).tolist() == [2, 3]


def test_the_relinked_father_takes_slots_from_a_better_mother():
    mother, father, child = bred("relinked_father.py")
    assert ((child == mother) | (child == father)).all()
    assert (child != father).any()


def test_grouping_hands_on_groups_of_both_parents_and_adds_no_conflict(medium):
    toolbox = evott.make_toolbox(medium)
    mother, father = np.array(toolbox.construct()), np.array(toolbox.construct())
    crossover = runpy.run_path(str(ROOT / "operators/grouping.py"))["crossover"]
    child = crossover(mother, father, problem_arrays(medium), np.random.default_rng(0))
    together = (child[:, None] == child) & (child >= 0)
    assert not (together & evott.conflict_graph(medium)).any()
    assert (child >= 0).mean() > 0.8
    for parent in (mother, father):
        kept = together & (parent[:, None] == parent)
        assert (kept.sum(axis=1) >= 4).mean() > 0.2


def test_the_bandit_comes_to_prefer_the_arm_that_gains_most():
    crossover = runpy.run_path(str(ROOT / "operators/bandit.py"))["crossover"]
    rng, rows = np.random.default_rng(0), []
    context = SimpleNamespace(state={}, last=None, log=lambda **row: rows.append(row))
    for best in ["father"] * 300 + ["majority"] * 300:
        crossover(np.zeros((4, 5), int), None, rng, context)
        context.last = SimpleNamespace(**rows[-1], gain=rng.normal(2 * (rows[-1]["arm"] == best)))
    for best, stretch in (("father", rows[100:300]), ("majority", rows[400:])):
        assert np.mean([row["arm"] == best for row in stretch]) > 0.6
