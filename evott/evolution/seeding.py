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


def seed_generation(seed: int, generation: int, for_plugins: bool = True) -> np.random.Generator:
    """Seed the global generators for one birth, and return our own.

    Starting afresh at each birth means that a checkpoint need hold no generator's state, and
    that a callback may draw numbers without changing the run.
    """
    bits = np.random.PCG64(seed << 32 | generation)
    for_random, for_numpy, *for_numba = (bits.random_raw() >> 32 for _ in range(4))
    random.seed(for_random)
    if for_plugins:  # nothing built in draws from these, and seeding them takes a while
        np.random.seed(for_numpy)
        for state, value in zip(_NUMBA_STATES, for_numba, strict=True):
            _helperlib.rnd_seed(state(), value)
    return np.random.Generator(bits)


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
