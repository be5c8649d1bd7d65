"""One run as a message: all that a worker needs goes in, and the run folder's files come back.

The run has a process of its own. So its CPU time and its global generators are its own too,
whatever else the worker does, and it is charged for its start-up as `evott solve` is.
"""

import json
import os
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any, NamedTuple

from evott.environment import child_environment
from evott.version import SEARCH_VERSION, __version__

RELEASE = f"evott {__version__} (search {SEARCH_VERSION})"
RETRIES = 3  # of a job whose process or worker is lost


class Job(NamedTuple):
    problem: bytes
    params: dict[str, Any]  # a plug-in file is named relative to the working folder
    seed: int
    files: dict[str, bytes]
    import_path: str = ""
    costs: dict[str, str] | None = None  # the specs of the problem's own, by their names


class Outcome(NamedTuple):
    files: dict[str, bytes]
    error: str | None = None
    killed: bool = False  # so the run is worth another try


class JobRunner:
    """Runs jobs for any number of threads, until it is stopped."""

    def __init__(self) -> None:
        self.stopped = False
        self._children: set[subprocess.Popen[bytes]] = set()
        self._turn = threading.Lock()

    def run(self, job: Job) -> Outcome:
        try:
            with tempfile.TemporaryDirectory(prefix="evott-") as scratch:
                _unpack(job, Path(scratch))
                return self._run_in(Path(scratch))
        except OSError as error:
            return Outcome({}, f"its process could not be run: {error}")

    def stop(self) -> None:
        with self._turn:
            self.stopped = True
            for child in self._children:
                child.kill()

    def _run_in(self, folder: Path) -> Outcome:
        status, complaint = self._run_child(folder)
        if status < 0 or status > 128:
            return Outcome({}, f"its process ended by signal {abs(status) % 128}", killed=True)
        if status:
            return Outcome({}, (complaint.strip().splitlines() or [f"exit status {status}"])[-1])
        run = folder / "run"
        return Outcome(
            {f.relative_to(run).as_posix(): f.read_bytes() for f in run.rglob("*") if f.is_file()}
        )

    def _run_child(self, folder: Path) -> tuple[int, str]:
        with open(folder / "stderr.txt", "w+", errors="replace") as errors:
            with self._turn:
                child = subprocess.Popen(
                    [sys.executable, "-m", "evott.campaign.job_process"],
                    cwd=folder,
                    env=child_environment(),
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=errors,
                )
                self._children.add(child)
                if self.stopped:
                    child.kill()
            status = child.wait()
            with self._turn:
                self._children.discard(child)
            errors.seek(0)
            return status, errors.read()


def _unpack(job: Job, folder: Path) -> None:
    orders = {
        "params": job.params,
        "costs": job.costs,
        "seed": job.seed,
        "parent": os.getpid(),
        "import_path": job.import_path,
    }
    files = {**job.files, "problem.npz": job.problem, "job.json": json.dumps(orders).encode()}
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def serve(release: str, job: dict[str, Any]) -> tuple[Any, ...]:
    """What a cluster's worker calls, with plain data both ways. If it raises, the worker is unfit.

    Other releases call it too, so its name and its first argument must stay.
    """
    if release != RELEASE:
        raise RuntimeError(f"it has {RELEASE}")
    return tuple(JobRunner().run(Job(**job)))
