import json
import random
import shutil
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from evott import analysis
from evott.campaign.batch import parse_seeds
from tests.support import (
    MEDIUM,
    SMALL,
    cli,
    finish,
    record_of,
    refusal,
    rows_of,
    start,
    wait_for,
    write_plugin,
)

BUDGET = ("--generations", 20)


def stamps(batch):
    return {path: path.stat().st_mtime_ns for path in batch.glob("*/*/seed-*/run.json")}


def job_processes(root):
    found = []
    for child in psutil.Process(root.pid).children(recursive=True):
        with suppress(psutil.Error):
            found += [child] * ("evott.campaign.job_process" in child.cmdline())
    return found


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers on loopback, each in a working folder of its own."""
    processes, address_file = [], tmp_path / "scheduler.json"

    def launch(name, *args):
        (folder := tmp_path / name).mkdir()
        quiet = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *args, *quiet, f"--scheduler-file={address_file}"]
        processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    try:
        launch("scheduler", "scheduler", "--port=0")
        for name in ("one", "two"):
            launch(name, "worker", "--nthreads=1", "--no-nanny")
        wait_for(lambda: address_file.exists() and address_file.read_text().rstrip().endswith("}"))
        yield json.loads(address_file.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_seeds():
    assert parse_seeds("7, 1-3,2") == [7, 1, 2, 3]
    for text in ("3-1", "one", "1-999999999999"):
        assert "--seeds" in refusal("batch", SMALL, "--seeds", text, "--out", "unused")


def test_a_run_is_the_same_alone_in_a_batch_and_on_a_cluster_that_loses_a_worker(tmp_path, cluster):
    address, workers = cluster
    plugin = write_plugin(
        tmp_path, "return np.where(np.random.rand(len(mother)) < 0.9, mother, father)"
    )
    flags = (MEDIUM, *BUDGET, "--crossover", plugin.name)
    remote = start(
        "batch", *flags, "--seeds=1-3", "--scheduler", address, "--out=remote", cwd=tmp_path
    )
    wait_for(lambda: job_processes(workers[0]))
    workers[0].kill()
    finish(remote)
    finish(start("batch", *flags, "--seeds=1-3", "--jobs=2", "--out=local", cwd=tmp_path))
    for seed in (1, 2, 3):
        cli(
            "solve",
            MEDIUM,
            *BUDGET,
            "--crossover",
            plugin,
            "--seed",
            seed,
            "--out",
            tmp_path / f"alone{seed}",
        )
        runs = [tmp_path / name / "medium/mine.py" / f"seed-{seed}" for name in ("local", "remote")]
        assert (
            len({(run / "best.sln").read_text() for run in (*runs, tmp_path / f"alone{seed}")}) == 1
        )
    cli("replay", runs[1], "--trust")


def test_killing_a_run_and_then_the_batch_loses_and_repeats_nothing(tmp_path):
    command, chance = (
        ("batch", MEDIUM, *BUDGET, "--seeds=1-6", "--jobs=2", "--out", tmp_path),
        random.Random(1),
    )
    process = start(*command)
    wait_for(lambda: job_processes(process))[0].kill()
    sockets = psutil.Process(process.pid).net_connections()
    assert all(socket.laddr.ip == "127.0.0.1" for socket in sockets)
    wait_for(lambda: stamps(tmp_path))
    time.sleep(chance.uniform(0, 0.5))
    process.kill()
    process.communicate()
    finished = stamps(tmp_path)
    assert len(analysis.load(tmp_path).log) == 20 * len(finished)

    assert f"{6 - len(finished)} run" in finish(start(*command))[0]
    assert finished.items() <= stamps(tmp_path).items()
    rows = rows_of(tmp_path / "results.csv")
    assert [(row["seed"], row["status"]) for row in rows] == [
        (str(n), "finished") for n in range(1, 7)
    ]
    assert all(
        int(row["soft"]) == record_of(tmp_path / row["run"])["result"]["soft"] for row in rows
    )


def test_a_bad_instance_or_run_stops_nothing_and_other_parameters_are_refused(tmp_path):
    out, own, bad = tmp_path / "batch", shutil.copy(MEDIUM, tmp_path), tmp_path / "bad.tim"
    bad.write_text("1 1 0 1\nfive")
    plugin = write_plugin(tmp_path, "return 1 / 0")
    flags = ("--seeds=1", "--out", out)
    _, errors = finish(
        start("batch", bad, own, *BUDGET, *flags, "--crossover=days", "--crossover", plugin), 2
    )
    assert "bad.tim, line 2" in errors
    assert "mine.py, line 4" in errors
    assert [row["status"] for row in rows_of(out / "results.csv")] == [
        "failed",
        "failed",
        "finished",
        "failed",
    ]

    assert (
        "0 runs made, 1 already there"
        in cli("batch", own, *BUDGET, *flags, "--crossover=days").stdout
    )
    assert "generations = 20, not 21" in refusal("batch", own, "--generations=21", *flags)
    shutil.copy(SMALL, own)
    assert "another 'medium'" in refusal("batch", own, *BUDGET, *flags)
