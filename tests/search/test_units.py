"""The unit of the weights does not matter."""

import pytest

import evott
from tests.support import MEDIUM, TERM


def reweighted(problem, change):
    return problem.replaced(costs=[r._replace(weight=change(r.weight)) for r in problem.costs])


def solved(problem):
    return evott.solve(problem, generations=60, effort=0.1, seed=1)


@pytest.mark.parametrize("instance", [MEDIUM, TERM], ids=lambda path: path.name)
def test_weights_times_100000_give_the_same_timetable(instance):
    problem = evott.read(instance)
    plain, scaled = solved(problem), solved(reweighted(problem, lambda w: 100_000 * w))
    assert scaled.timetable == plain.timetable
    assert scaled.soft == 100_000 * plain.soft > 0


def test_large_weights_with_no_common_divisor_are_searched_as_round_ones_and_counted_exactly():
    problem = reweighted(evott.read(TERM), lambda weight: 100_000 * weight + 7 * weight**2 + 1)
    assert [rule.weight for rule in problem.costs_in_units] == [
        r.weight for r in evott.read(TERM).costs
    ]
    result = solved(problem)
    assert result.logbook[-1]["best_soft"] == result.soft
    assert result.soft < 1.3 * 100_000 * solved(evott.read(TERM)).soft


def test_weights_too_far_apart_are_refused():
    with pytest.raises(evott.InputError, match="over 100,000 times the weight 2"):
        evott.read(TERM).replaced(costs=[("gaps", 2), ("isolated", 200_001)])
