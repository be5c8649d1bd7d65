import random
import resource
import signal
import time

import pytest

import evott
from evott import analysis
from tests.support import (
    MEDIUM,
    TERM,
    cli,
    cli_json,
    finish,
    record_of,
    refusal,
    rows_of,
    search_columns,
    start,
    wait_for,
    write_plugin,
)

FLAGS = ("solve", MEDIUM, "--generations", 150, "--seed", 2, "--out")


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    run = tmp_path_factory.mktemp("undisturbed")
    cli(*FLAGS, run)
    return run


def logged(run, generations):
    return lambda: (
        (run / "log.csv").exists() and (run / "log.csv").read_text().count("\n") > generations
    )


def assert_resumes_to(run, undisturbed):
    assert cli_json("resume", run)["seed"] == 2
    assert (run / "best.sln").read_bytes() == (undisturbed / "best.sln").read_bytes()
    assert search_columns(run) == search_columns(undisturbed)
    assert len(rows_of(run / "births.csv")) == len(search_columns(run))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_the_run_and_resuming_ends_as_if_undisturbed(tmp_path, undisturbed, number):
    process = start(*FLAGS, tmp_path)
    wait_for(logged(tmp_path, 20))
    process.send_signal(number)
    finish(process, 128 + number)
    assert record_of(tmp_path)["status"] == "interrupted"
    assert cli_json("check", MEDIUM, tmp_path / "best.sln")["feasible"]
    assert cli_json("replay", tmp_path)["identical"]
    assert_resumes_to(tmp_path, undisturbed)


@pytest.mark.parametrize("seed", range(3))
def test_a_kill_at_any_moment_loses_no_run(tmp_path, undisturbed, seed):
    process = start(*FLAGS, tmp_path)
    wait_for((tmp_path / "run.json").exists)
    time.sleep(random.Random(seed).uniform(0, 0.4) * seed)
    process.kill()
    process.communicate()
    assert len(analysis.load(tmp_path).log) <= 150
    cli("report", tmp_path, "--out", tmp_path / "report.html")
    assert_resumes_to(tmp_path, undisturbed)


def test_a_full_disk_ends_the_run_with_whole_files(tmp_path, undisturbed):
    """A limit on file size makes writes fail half way, as a full disk does."""
    process = start(
        *FLAGS,
        tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (16_000, 16_000)),
    )
    assert "cannot be written" in finish(process, 2)[1]
    assert all(path.read_text().endswith("\n") for path in tmp_path.glob("*.csv"))
    assert_resumes_to(tmp_path, undisturbed)


@pytest.mark.parametrize("instance", [MEDIUM, TERM])
def test_a_run_that_is_stopped_in_its_early_cooling_resumes_as_if_undisturbed(tmp_path, instance):
    def interrupt(step):
        if step.log["generation"] == 10:
            signal.raise_signal(signal.SIGINT)

    problem = evott.read(instance)
    options = {"generations": 300, "population": 2, "effort": 0.02, "seed": 1}
    whole = evott.solve(problem, out=tmp_path / "whole", **options)
    assert whole.logbook[20]["heat"] > whole.logbook[14]["heat"]
    with pytest.raises(KeyboardInterrupt):
        evott.solve(problem, out=tmp_path / "stopped", callback=interrupt, **options)
    evott.resume(tmp_path / "stopped")
    assert search_columns(tmp_path / "stopped") == search_columns(tmp_path / "whole")


def test_a_timed_run_resumes_with_the_rest_of_its_budget_and_replays_whole(tmp_path, medium):
    def interrupt(step):
        if step.log["progress"] > 0.4:
            signal.raise_signal(signal.SIGINT)

    plugin, run = (
        write_plugin(
            tmp_path, "return np.where(np.random.rand(len(mother)) < 0.9, mother, father)"
        ),
        tmp_path / "run",
    )
    with pytest.raises(KeyboardInterrupt):
        evott.solve(medium, time=1.5, seed=1, crossover=str(plugin), out=run, callback=interrupt)
    before = rows_of(run / "log.csv")
    result = evott.resume(run)
    assert rows_of(run / "log.csv")[: len(before)] == before
    assert len(result.logbook) == result.generations > len(before)
    assert (
        float(before[-1]["cpu_seconds"])
        < result.logbook[len(before)]["cpu_seconds"]
        < result.cpu_seconds
        <= 1.5
    )
    assert evott.replay(run, trust=True).identical


def test_a_run_in_progress_is_not_resumed_and_a_finished_one_is_left_alone(tmp_path, medium):
    said = []
    evott.solve(
        medium,
        generations=1,
        out=tmp_path,
        callback=lambda _: said.append(refusal("resume", tmp_path)),
    )
    assert "another evott is writing" in said[0]
    before = record_of(tmp_path)
    assert cli_json("resume", tmp_path)["soft"] == before["result"]["soft"]
    assert record_of(tmp_path) == before
