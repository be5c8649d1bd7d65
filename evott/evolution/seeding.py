"""One seed for every generator that a run or a plug-in can draw from."""

import random
import secrets
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numba import _helperlib

_NUMBA_STATES = (_helperlib.rnd_get_np_state_ptr, _helperlib.rnd_get_py_state_ptr)


def draw_seed() -> int:
    return secrets.randbelow(2**31)


def seed_generation(seed: int, generation: int) -> np.random.Generator:
    """Seed the global generators for one birth, and return our own.

    Starting afresh at each birth means that a checkpoint need hold no generator's state, and
    that a callback may draw numbers without changing the run.
    """
    rng = np.random.default_rng([seed, generation])
    for_random, for_numpy, *for_numba = rng.integers(2**32, size=4).tolist()
    random.seed(for_random)
    np.random.seed(for_numpy)
    for state, value in zip(_NUMBA_STATES, for_numba, strict=True):
        _helperlib.rnd_seed(state(), value)
    return rng


@contextmanager
def borrowed_generators() -> Iterator[None]:
    """Hand the global generators back as they were found."""
    of_random, of_numpy = random.getstate(), np.random.get_state()
    of_numba = [_helperlib.rnd_get_state(state()) for state in _NUMBA_STATES]
    try:
        yield
    finally:
        random.setstate(of_random)
        np.random.set_state(of_numpy)
        for state, saved in zip(_NUMBA_STATES, of_numba, strict=True):
            _helperlib.rnd_set_state(state(), saved)
