import json
import shutil

import numpy as np
import pytest

import evott
from tests.support import MEDIUM, cli_json, edit_record, finish, refusal, search_columns, start


@pytest.fixture(scope="module")
def timed_run(tmp_path_factory):
    run = tmp_path_factory.mktemp("timed") / "run"
    assert evott.solve(evott.read(MEDIUM), time=0.6, seed=3, out=run).stopped_by == "time"
    return run


@pytest.fixture
def run(timed_run, tmp_path):
    return shutil.copytree(timed_run, tmp_path / "moved")


@pytest.mark.parametrize(
    "environment",
    [{}, {"NUMBA_CPU_NAME": "generic", "NUMBA_BOUNDSCHECK": "1"}],
    ids=["native", "generic"],
)
def test_a_run_stopped_by_the_clock_replays_from_a_moved_folder(run, tmp_path, environment):
    """The generic build has no wide vectors, checks every index, and is several times slower."""
    copy = tmp_path / "copy"
    output, _ = finish(start("replay", run, "--out", copy, "--json", env=environment))
    assert json.loads(output)["identical"]
    assert (copy / "best.sln").read_bytes() == (run / "best.sln").read_bytes()
    assert search_columns(copy) == search_columns(run)


def test_it_says_where_a_replay_diverges(run):
    lines = (run / "log.csv").read_text().splitlines()
    lines[3] = lines[3].rpartition(",")[0] + ",x0"
    (run / "log.csv").write_text("\n".join(lines) + "\n")
    found = cli_json("replay", run, status=1)
    assert (found["identical"], found["generations"]) == (False, 3)
    assert found["divergence"].startswith("generation 3: checksum")


def test_another_seed_or_solution_is_not_identical(run):
    (run / "best.sln").write_text("-1 -1\n" + (run / "best.sln").read_text().partition("\n")[2])
    assert "best.sln differs at line 1" in cli_json("replay", run, status=1)["divergence"]
    edit_record(run, lambda record: record.update(seed=4))
    assert "generation 1" in cli_json("replay", run, status=1)["divergence"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 99}, "newer than this evott"),
        ({"search_version": 0}, "searched differently"),
        ({"seed": "one"}, "'seed' is missing or of the wrong type"),
        ({"params": {"population": -1}}, "population must be"),
    ],
)
def test_a_record_that_cannot_be_followed_is_refused(run, change, message):
    edit_record(run, lambda record: record.update(change))
    assert message in refusal("replay", run)


@pytest.mark.parametrize("name", ["run.json", "problem.npz"])
def test_a_cut_file_is_named(run, name):
    (run / name).write_bytes((run / name).read_bytes()[:200])
    assert name in refusal("replay", run)


def test_a_start_must_be_the_recorded_one_whatever_its_line_ends(medium, timed_run, tmp_path):
    """Rooms follow from slots here, so the logs would never show that one was edited."""
    evott.solve(medium, start=timed_run, generations=2, effort=0.05, seed=1, out=tmp_path)
    first, *others = (tmp_path / "start.sln").read_text().splitlines()
    (tmp_path / "start.sln").write_bytes("\r\n".join([first, *others]).encode())
    assert cli_json("replay", tmp_path)["identical"]
    slot, room = first.split()
    (tmp_path / "start.sln").write_text("\n".join([f"{slot} {int(room) ^ 1}", *others]) + "\n")
    assert "start.sln: not the start that run.json describes" in refusal("replay", tmp_path)


def test_a_pickle_is_never_loaded(run):
    np.savez(run / "problem.npz", facts=np.array([{}], dtype=object))
    assert "problem.npz: damaged: Object arrays cannot be loaded" in refusal("replay", run)
