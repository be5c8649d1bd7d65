"""What `run.json` says of a run before it starts, and the parameters read back from it."""

import platform
import sys
from datetime import UTC, datetime
from typing import Any

import deap
import llvmlite
import numba
import numpy as np

from evott.changes.calendar_ids import faculty_mark
from evott.evolution.params import DEFAULT_TIME, ROLES, TOOLBOX_PARAMETERS, Params, checked_seed
from evott.formats.stored_problem import problem_digest
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.plugins.files import sha256_of
from evott.plugins.loading import Plugin
from evott.runs.folder import FORMAT, RunFolder
from evott.version import SEARCH_VERSION, __version__


def new_record(
    problem: Problem, params: Params, seed: int, plugins: dict[str, Plugin]
) -> dict[str, Any]:
    digest = problem_digest(problem)
    name, sha256 = problem.source or ("problem", digest)
    return {
        "format": FORMAT,
        "search_version": SEARCH_VERSION,
        "status": "running",
        "started": datetime.now(UTC).isoformat(timespec="seconds"),
        "seed": seed,
        "params": {
            **params.as_dict(),
            **{role: plugins[role].name for role in ROLES if role in plugins},
        },
        "open_ended": params.is_open_ended,
        "instance": {
            "name": name,
            "sha256": sha256,
            "digest": digest,
            "mark": faculty_mark(problem),
            "events": problem.n_events,
            "rooms": problem.n_rooms,
            "students": problem.n_students,
        },
        "plugins": {role: _plugin_entry(plugin) for role, plugin in plugins.items()},
        "start": None,
        "versions": versions(),
        "machine": f"{sys.platform} {platform.machine()} {llvmlite.binding.get_host_cpu_name()}",
        "cpu_seconds": 0.0,
        "compile_seconds": 0.0,
        "result": None,
    }


def of_own_loop(record: dict[str, Any], name: str) -> dict[str, Any]:
    """Without the parameters that only the built-in loop follows."""
    used = {"time", "generations", "target", "snapshots", *TOOLBOX_PARAMETERS}
    params = {key: value for key, value in record["params"].items() if key in used or "." in key}
    return {**record, "params": params, "loop": name}


def versions() -> dict[str, str]:
    return {
        "evott": __version__,
        "python": platform.python_version(),
        **{package.__name__: package.__version__ for package in (deap, llvmlite, numba, np)},
    }


def _plugin_entry(plugin: Plugin) -> dict[str, Any]:
    return {
        "name": plugin.name,
        "kind": plugin.kind,
        "function": plugin.attribute,
        "sha256": plugin.sha256,
        "helpers": {name: sha256_of(source, {}) for name, source in plugin.helpers.items()},
    }


def require_same_search(folder: RunFolder, record: dict[str, Any]) -> None:
    """Only then can a run be repeated exactly."""
    if record["search_version"] != SEARCH_VERSION:
        release = record["versions"].get("evott")
        raise InputError(
            f"{folder.path}: evott {release} searched differently; install it to repeat this run"
        )
    for stretch in record.get("earlier", ()):
        raise InputError(
            f"{folder.path}: evott {stretch['versions'].get('evott')} began this run and searched "
            "differently, so no one release can repeat it"
        )


def recorded_params(folder: RunFolder, record: dict[str, Any]) -> Params:
    """For a run that is to be repeated, or to go on."""
    if record.get("loop"):
        raise InputError(
            f"{folder.path}: a loop of your own, {record['loop']!r}, made this run; "
            f"only its program can run it again, with the seed {record['seed']}"
        )
    try:
        checked_seed(record["seed"])
        unstated = {"time": DEFAULT_TIME} if record.get("open_ended") else {}
        return Params.from_mapping({**record["params"], **unstated})
    except InputError as error:
        raise InputError(f"{folder.record}: {error}") from error
