import runpy

import numpy as np
import pytest

import evott
from evott.evolution.operators.adapting import problem_arrays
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


def test_day_swap_takes_one_whole_day_from_the_mother():
    mother, father, child = bred("day_swap.py")
    (day,) = set(child[(child != father) & (child >= 0)] // 9)
    assert np.array_equal(
        np.where(child // 9 == day, child, -1), np.where(mother // 9 == day, mother, -1)
    )


def test_consensus_has_gaps_just_where_the_parents_disagree():
    mother, father, child = bred("consensus.py")
    assert np.array_equal(child < 0, mother != father)
    assert np.array_equal(child[child >= 0], mother[child >= 0])


def test_majority_does_not_count_the_mother():
    crossover = runpy.run_path(str(ROOT / "operators/majority.py"))["crossover"]
    parents = np.array([[1, 1], [1, 3], [2, 4], [2, 3]])
    assert crossover(parents, evott.generate(2, 1, 1)[0], None).tolist() == [2, 3]


def test_the_relinked_father_takes_slots_from_a_better_mother():
    mother, father, child = bred("relinked_father.py")
    assert ((child == mother) | (child == father)).all()
    assert (child != father).any()


def test_slot_partition_fills_each_slot_from_one_parent():
    mother, father, child = bred("slot_partition.py")
    sources = [
        [(parent[child == slot] == slot).all() for parent in (mother, father)] for slot in range(45)
    ]
    assert all(map(any, sources))
    assert [True, False] in sources
    assert [False, True] in sources
