"""The cache, and the code that comes out of the compiler. One small kernel stands for all."""

import os
import platform
import subprocess
import sys

import numba
import pytest

from evott.kernels.common import compiling
from evott.kernels.common.raw import raw
from evott.kernels.post_enrolment import annealing
from evott.search.choosing import search_for

BUILD_A_SEARCH = """
import evott
from numba.core import event
from evott.search.choosing import search_for
with event.install_recorder("numba:compile") as compiled:
    search = search_for(evott.generate(10, 1, 10)[0])
assert search._board.clash_price.any()
print("compiled" if compiled.buffer else "cached")
"""


def build(**environment):
    ours = ("EVOTT_CACHE_DIR", "NUMBA_CACHE_DIR", "XDG_CACHE_HOME")
    env = {name: value for name, value in os.environ.items() if name not in ours}
    env.update({name: str(value) for name, value in environment.items()})
    return subprocess.check_output(
        [sys.executable, "-c", BUILD_A_SEARCH], env=env, text=True
    ).strip()


def test_only_the_first_run_compiles_and_damage_costs_one_more(tmp_path):
    assert [build(EVOTT_CACHE_DIR=tmp_path) for _ in range(2)] == ["compiled", "cached"]
    (stored,) = tmp_path.rglob("*.bin")
    content = stored.read_bytes()
    stored.write_bytes(content[:-500] + bytes(50) + content[-450:])
    assert [build(EVOTT_CACHE_DIR=tmp_path) for _ in range(2)] == ["compiled", "cached"]


def test_without_a_home_the_cache_is_in_the_temporary_folder(tmp_path):
    assert build(HOME=tmp_path / "missing", TMPDIR=tmp_path) == "compiled"
    assert list(tmp_path.glob("evott-cache-*/*.bin"))
    assert not (tmp_path / "missing").exists()


def test_with_nowhere_to_write_there_is_no_cache(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setattr(compiling, "_cache_candidates", lambda: [tmp_path / "file" / "cache"])
    assert compiling.cache_folder.__wrapped__() is None


def test_a_bounds_check_names_the_array(monkeypatch, medium):
    board = search_for(medium)._board
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", 1)

    @numba.njit(_nrt=False)
    def price(board, slot, event):
        return raw(board).price[slot, event]

    slots, events = board.price.shape
    assert price(board, slots - 1, events - 1) == board.price[-1, -1]
    for outside in [(slots, 0), (0, events), (-1, 0)]:
        with pytest.raises(IndexError, match="price"):
            price(board, *outside)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it reads x86 assembly")
def test_the_filter_compiles_to_vector_instructions(medium):
    @numba.njit(_nrt=False)
    def partners(board):
        return annealing._list_partners(raw(board), 0, 10, 10, 0)

    partners(search_for(medium)._board)
    assembly = partners.inspect_asm(partners.signatures[0])
    assert all(instruction in assembly for instruction in ("paddw", "psubw", "pcmp"))
