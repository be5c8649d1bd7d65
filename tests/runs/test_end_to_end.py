"""Random problems go the whole way: begun, checkpointed, resumed, replayed, exported, read back."""

import itertools
import math
import signal
from contextlib import suppress

import numpy as np
import pytest

import evott
from evott.evolution.budget import CpuClock
from evott.formats.registry import read_timetable
from evott.runs import runner
from evott.runs.keep import read_keep
from evott.search.general.search import GeneralSearch
from tests.strategies import random_faculty, random_problem, random_term
from tests.support import TERM, cli, record_of

pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")


def post_enrolment(seed):
    return random_problem(seed, [4, 3, 4], 14, 8, 30).replaced(courses=np.arange(14))


def faculty(seed):
    return random_faculty(seed, [6, 5, 6], 7, 4, 12)


def term(seed):
    """The first in which every student has some valid choice of sections."""
    for number in itertools.count(100 * seed):
        with suppress(evott.InputError):
            GeneralSearch(problem := random_term(number, [6, 5, 6], 18, 5, 8))
            return problem


FAMILIES = {"post-enrolment": post_enrolment, "faculty": faculty, "term": term}
BUDGETS = {"clock": {"time": 30}, "generations": {"generations": 12}}
WAYS = list(itertools.product(FAMILIES, ["plain", "start", "keep"], BUDGETS))
LIGHT = {"population": 2, "effort": 0.02}


@pytest.fixture(autouse=True)
def steady_clock(monkeypatch):
    """It moves on whenever it is read, so that a failure repeats. Every birth is checkpointed."""
    monkeypatch.setattr(runner, "CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr(runner, "CHECKPOINT_SHARE", math.inf)
    monkeypatch.setattr(
        CpuClock, "from_now", lambda: CpuClock(itertools.count(0, 0.5).__next__, 0.0, 0.0)
    )


def interrupt_at(generation):
    return lambda step: step.log["generation"] == generation and signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize(
    ("seed", "family", "beginning", "budget"), [(n, *way) for n, way in enumerate(WAYS * 2)]
)
def test_a_run_goes_the_whole_way(tmp_path, seed, family, beginning, budget):
    problem, run = FAMILIES[family](seed), tmp_path / "run"
    options = {"seed": seed, **LIGHT, **BUDGETS[budget]}
    if beginning != "plain":
        options[beginning] = first = evott.solve(problem, generations=4, seed=seed + 1, **LIGHT)
    with suppress(KeyboardInterrupt):
        evott.solve(problem, out=run, callback=interrupt_at(1 + seed % 5), **options)
    record = record_of(run)
    assert (run / "checkpoint.npz").exists() or record["result"]["stopped_by"] == "optimum"

    result = evott.resume(run)
    assert record_of(run)["status"] == "finished"
    assert not any(result.verdict.hard.values())
    if beginning != "plain":
        assert (result.distance, result.unplaced) <= (first.distance, first.unplaced)
    assert evott.replay(run).identical

    table, sections = tmp_path / "timetable.csv", tmp_path / "sections.csv"
    cli("export", run, "--format=csv", "--out", table)
    cli("export", run, "--format=sections", "--out", sections)
    given = sections if len(result.problem.choices) else None
    read_back = read_timetable(table, result.problem, given)
    assert evott.check(result.problem, read_back) == result.verdict
    assert np.array_equal(read_back.slots, result.timetable.slots)


@pytest.mark.parametrize("seed", range(15, 20))
def test_kept_meetings_that_only_relations_tell_apart_stay_in_their_places(tmp_path, seed):
    problem, table, sections = term(seed), tmp_path / "timetable.csv", tmp_path / "sections.csv"
    first = evott.solve(problem, generations=4, seed=seed + 1, out=tmp_path / "run", **LIGHT)
    cli("export", first.run, "--format=csv", "--out", table)
    cli("export", first.run, "--format=sections", "--out", sections)
    for keep, given in ((first, None), (table, sections if len(problem.choices) else None)):
        _, matched = read_keep(keep, problem, given)
        assert evott.distance(matched.slots, first.timetable.slots, problem) == 0


def test_a_good_start_under_a_clock_is_checkpointed(tmp_path):
    """Most of its cooling is skipped, by a share that is counted with NumPy."""
    problem = evott.read(TERM)
    good = evott.solve(problem, generations=30, seed=1, population=2, effort=0.2)
    assert (
        evott.solve(problem, time=90, seed=1, start=good, out=tmp_path, **LIGHT).soft <= good.soft
    )
