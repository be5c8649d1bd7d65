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
from evott.search.warm_up import warm_up
from tests.support import MEDIUM, cli, finish, record_of, start, write_plugin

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


def test_unoptimised_code_is_cached_apart(tmp_path):
    assert build(EVOTT_CACHE_DIR=tmp_path, NUMBA_OPT=0) == "compiled"
    assert build(EVOTT_CACHE_DIR=tmp_path) == "compiled"


def test_a_run_says_that_a_variable_slows_it(monkeypatch, medium):
    monkeypatch.setattr(numba.config, "OPT", 0)
    warm_up(medium, (said := []).append)
    assert said == ["Note: NUMBA_OPT is set, which makes the search many times slower."]


def test_kernels_compile_while_the_jit_is_disabled(tmp_path):
    assert build(EVOTT_CACHE_DIR=tmp_path, NUMBA_DISABLE_JIT=1) == "compiled"


def test_a_plugin_runs_as_python_while_the_jit_is_disabled(tmp_path):
    header = "import numba\n@numba.njit\ndef crossover(mother, father, problem, rng):"
    plugin = write_plugin(
        tmp_path, "print(f'in Python {time.time()}')\nreturn mother", header=header
    )
    options = ("--generations=12", "--set=population=3", "--crossover", plugin)
    run = start(
        "solve", MEDIUM, *options, "--out", tmp_path / "run", env={"NUMBA_DISABLE_JIT": "1"}
    )
    assert "in Python" in finish(run)[1]


def test_the_runs_of_a_batch_find_a_cache_with_a_relative_path(tmp_path, monkeypatch):
    """They work in another folder. The one in use spares this test the compiling."""
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache/evott").symlink_to(compiling.cache_folder())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("EVOTT_CACHE_DIR", "cache")
    cli("batch", MEDIUM, "--generations=1", "--seeds=1", "--jobs=1", "--out", "batch")
    (run,) = tmp_path.glob("batch/*/*/seed-1")
    assert record_of(run)["compile_seconds"] == 0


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
