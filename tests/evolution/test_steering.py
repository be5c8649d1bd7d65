import math

import pytest

from evott.evolution.cost import Cost
from evott.evolution.course import Course, Phase, Walk
from evott.evolution.steering import Grip, Pressure


def test_the_pull_tightens_while_the_members_are_too_far_apart():
    """Half way the target is 0.525."""
    loose, tight = Grip(), Grip()
    tight.adapt(0.6, progress=0.5, advance=0.001)
    loose.adapt(0.5, progress=0.5, advance=0.001)
    assert loose.pull_factor < 1 < tight.pull_factor
    assert loose.heat_factor == tight.heat_factor == 1


def test_a_population_that_froze_is_heated_only_early_in_the_run():
    grip = Grip()
    for _ in range(50):
        grip.adapt(0.0, progress=0.0, advance=0.01)
    assert grip.heat_factor == pytest.approx(math.exp(0.5))
    grip.adapt(0.0, progress=0.6, advance=0.01)
    assert grip.heat_factor == 1


def test_one_clash_raises_prices_only_once_nothing_is_tolerated():
    pressure, one_clash = Pressure(), Cost(0, 0, 1, 0, 0, 0, 0, 0)
    pressure.adapt(one_clash, 400, progress=0.5, advance=0.01)
    assert pressure == Pressure(0, 0)
    pressure.adapt(one_clash, 400, progress=0.9, advance=0.01)
    assert pressure == Pressure(0.2, 0)


@pytest.mark.parametrize(("valid_at", "rescued"), [(0.3, True), (0.7, False)])
def test_only_a_late_valid_timetable_spares_the_rescue(valid_at, rescued):
    course = Course(Phase.PRICED)
    course.move_to(valid_at)
    course.note_valid_timetable()
    course.move_to(0.95)
    assert course.needs_rescue() == rescued


def test_a_walk_gets_as_long_again_as_its_best_took():
    walk = Walk()
    walk.note(300, unplaced=2)
    walk.note(500, unplaced=2)
    assert (walk.is_stuck(600), walk.is_stuck(601)) == (False, True)
