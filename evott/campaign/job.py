"""One run as a message: all that a worker needs goes in, and the run folder's files come back.

The run has a process of its own. So its CPU time and its global generators are its own too,
whatever else the worker does, and it is charged for its start-up as `evott solve` is.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from evott.threads import ONE_THREAD
from evott.version import SEARCH_VERSION, __version__

_running: set["subprocess.Popen[bytes]"] = set()


class Job(NamedTuple):
    problem: bytes
    params: dict[str, Any]  # a plug-in file is named relative to the working folder
    seed: int
    files: dict[str, bytes]
    version: tuple[str, int] = (__version__, SEARCH_VERSION)
    import_path: str = ""


class Outcome(NamedTuple):
    files: dict[str, bytes]
    error: str | None = None


class KilledError(Exception):
    """The run's process was killed, so the run is worth another try."""


def run_job(job: Job) -> Outcome:
    if tuple(job.version) != (__version__, SEARCH_VERSION):
        return Outcome(
            {}, f"the worker has evott {__version__}, but the batch has {job.version[0]}"
        )
    with tempfile.TemporaryDirectory(prefix="evott-") as scratch:
        folder = Path(scratch)
        orders = {
            "params": job.params,
            "seed": job.seed,
            "parent": os.getpid(),
            "import_path": job.import_path,
        }
        files = {**job.files, "problem.npz": job.problem, "job.json": json.dumps(orders).encode()}
        for name, content in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content)
        status, complaint = _run_child(folder)
        if status < 0 or status > 128:
            raise KilledError(f"its process ended by signal {abs(status) % 128}")
        if status:
            return Outcome({}, (complaint.strip().splitlines() or [f"exit status {status}"])[-1])
        run = folder / "run"
        return Outcome(
            {f.relative_to(run).as_posix(): f.read_bytes() for f in run.rglob("*") if f.is_file()}
        )


def _run_child(folder: Path) -> tuple[int, str]:
    with open(folder / "stderr.txt", "w+", errors="replace") as errors:
        child = subprocess.Popen(
            [sys.executable, "-m", "evott.campaign.job_process"],
            cwd=folder,
            env={**os.environ, **ONE_THREAD},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=errors,
        )
        _running.add(child)
        status = child.wait()
        _running.discard(child)
        errors.seek(0)
        return status, errors.read()


def kill_running_jobs() -> None:
    for child in list(_running):
        child.kill()
