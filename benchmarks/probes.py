"""Runs that a batch cannot make, since their process is itself what is measured."""

import json
import shutil
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.plan import Plan
from benchmarks.processes import Arguments, Process, output_of
from evott.campaign.job import RELEASE
from evott.formats.atomic import write_text
from evott.model.errors import InputError
from evott.runs.folder import make_folder
from evott.runs.locking import exclusive

KEPT = "measured.json"


class Probe(NamedTuple):
    instance: str
    seed: int
    path: Path  # its run folder
    facts: dict[str, Any]  # what its command printed, with `os_seconds` and `megabytes`


def run_probes(plan: Plan, command: Callable[[Path, int, Path], Arguments]) -> list[Probe]:
    """`command` takes an instance, a seed and a run folder, and prints one JSON object.

    That is kept in the run folder, so a probe that ran to its end is not made again.
    """
    started: list[Process] = []
    turn, stopped = threading.Lock(), threading.Event()

    def probe(instance: str, seed: int) -> Probe:
        path = plan.folder / instance / f"seed-{seed}"
        if not (path / KEPT).exists():
            shutil.rmtree(path, ignore_errors=True)
            with turn:
                if stopped.is_set():
                    raise InputError("stopped")
                started.append(process := Process(command(plan.instances[instance], seed, path)))
            finished = process.finish()
            used = {"os_seconds": finished.cpu_seconds, "megabytes": finished.megabytes}
            facts = {**json.loads(output_of(finished)), **used, "release": RELEASE}
            write_text(path / KEPT, json.dumps(facts))
        return Probe(instance, seed, path, _kept(path / KEPT))

    make_folder(plan.folder)
    with exclusive(plan.folder), ThreadPoolExecutor(plan.jobs) as pool:
        try:
            return list(pool.map(lambda pair: probe(*pair), product(plan.instances, plan.seeds)))
        finally:
            with turn:
                stopped.set()
            for process in started:
                process.stop()


def _kept(path: Path) -> dict[str, Any]:
    try:
        facts = dict(json.loads(path.read_text()))
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"{path}: damaged; delete it to measure again") from error
    if facts.get("release") != RELEASE:
        raise InputError(f"{path}: measured with {facts.get('release')}; use a new folder")
    return facts
