from itertools import count

import pytest

from evott.evolution.budget import TimeBudget, generation_budget, recorded_budget


def answers(budget):
    generations = count(1)
    return list(iter(lambda: budget(next(generations)), None))


def test_it_stops_while_another_birth_might_not_fit():
    """Births take a second from 2 s on. At 9 s, one and a half more would pass 10 s."""
    assert answers(TimeBudget(count(2).__next__, lambda: 10)) == [n / 8 for n in range(7)]


def test_one_birth_runs_even_with_no_time_left():
    assert answers(TimeBudget(count(20).__next__, lambda: 10)) == [0]


def test_a_resumed_run_spreads_the_remaining_progress_over_the_remaining_time():
    budget = TimeBudget(count(6).__next__, lambda: 10, progress=0.5)
    assert [budget(generation) for generation in range(50, 54)] == [0.5, 0.625, 0.75, None]


def test_generations_need_no_clock_and_a_record_repeats_them():
    progress = answers(generation_budget(3))
    assert progress == pytest.approx([0, 0.5, 1], abs=2e-6)
    assert answers(recorded_budget(progress)) == progress


def test_a_resumed_run_does_not_fall_behind_its_progress():
    assert TimeBudget(lambda: 8.0, lambda: 30.0, 0.250839)(5) == 0.250839
