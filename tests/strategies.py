"""Random problems with all that the kernels must cope with."""

import numpy as np
from hypothesis import strategies as st

import evott


def random_problem(seed, days, events, rooms, students):
    rng, week = np.random.default_rng(seed), evott.Week(tuple(days))
    attends = rng.random((events, students)) < rng.choice([0.3, 2, 5]) / events
    attends[rng.random(events) < 0.15] = False
    seats = rng.integers(0, attends.sum(axis=1).max() + 3, rooms)
    seats[rng.random(rooms) < rng.choice([0, 0.9])] = 0

    def some(share, end):
        return np.where(rng.random(events) < share, rng.integers(end, size=events), -1)

    return evott.Problem(
        n_events=events,
        n_students=students,
        week=week,
        enrolments=np.argwhere(attends),
        seats=seats,
        room_features=rng.random((rooms, 3)) < 0.6,
        event_features=rng.random((events, 3)) < 0.2,
        available=rng.random((events, week.n_slots)) < rng.choice([0.5, 1]),
        precedences=rng.integers(events, size=(rng.integers(6), 2)),
        teaching=np.argwhere(rng.random((events, 3)) < 0.05),
        courses=np.where(
            rng.random(events) < 0.2, rng.integers(events, size=events), np.arange(events)
        ),
        pinned_slots=some(0.03, week.n_slots),
        pinned_rooms=some(rng.choice([0.03, 0.5]), rooms),
    )


seeds = st.integers(0, 2**32)
problems = st.builds(
    random_problem,
    seed=seeds,
    days=st.lists(st.integers(1, 16), min_size=1, max_size=7) | st.just([2, 1, 3]),
    events=st.sampled_from([1, 5, 30, 64, 150]),
    rooms=st.sampled_from([1, 3, 8, 15, 16, 64, 65, 130]),
    students=st.sampled_from([0, 10, 70, 600]),
)
