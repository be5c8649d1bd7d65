from contextlib import suppress

import numpy as np
import pytest

import evott
from tests.support import MEDIUM, TERM, search_columns

SHORT = {"generations": 6, "population": 2, "effort": 0.02, "seed": 1}


@pytest.mark.parametrize("answer", [True, np.True_])
def test_true_stops_the_run(medium, answer):
    result = evott.solve(medium, callback=lambda _: answer, **SHORT)
    assert (result.stopped_by, result.generations) == ("callback", 1)


@pytest.mark.parametrize("answer", [None, False, 1, 12, "stop", [True], np.ones(2, bool)])
def test_nothing_else_does(medium, answer):
    assert evott.solve(medium, callback=lambda _: answer, **SHORT).stopped_by == "generations"


@pytest.mark.parametrize("instance", [MEDIUM, TERM])
def test_what_it_does_to_the_individuals_does_not_reach_the_run(tmp_path, instance):
    def meddle(step):
        for member in (step.best, *step.population):
            for array in (member.slots, member.solution.rooms):
                with suppress(ValueError):
                    array[:] = 0
            member.cost.soft_by_kind.clear()
            member.fitness.values = (0,) * len(member.fitness.weights)

    problem = evott.read(instance)
    plain = evott.solve(problem, out=tmp_path / "plain", **SHORT)
    meddled = evott.solve(problem, out=tmp_path / "meddled", callback=meddle, **SHORT)
    assert np.array_equal(meddled.timetable.slots, plain.timetable.slots)
    assert search_columns(tmp_path / "meddled") == search_columns(tmp_path / "plain")


def test_a_callback_that_is_no_function_leaves_no_folder(tmp_path, medium):
    with pytest.raises(evott.InputError, match="callback must be a function"):
        evott.solve(medium, callback=True, out=tmp_path / "run")
    assert not (tmp_path / "run").exists()
