"""Plug-ins in a run folder: keeping their source, and running it again only where allowed."""

import hashlib
import re
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from evott.evolution.operators.registry import BUILT_IN
from evott.evolution.params import ROLES
from evott.formats.text import read_bytes
from evott.kernels.common.compiling import cache_folder
from evott.model.errors import InputError, PluginError
from evott.model.problem import Problem
from evott.plugins import costs
from evott.plugins.files import sha256_of
from evott.plugins.loading import (
    FILE_SPEC,
    Modules,
    Plugin,
    entry_points,
    load_plugin,
    plugin_in_file,
)
from evott.plugins.watchdog import Watchdog
from evott.runs.folder import RunFolder, write_copy

# Importing a module that a folder names runs code of the folder's choosing; these are harmless.
_DEAP_OPERATOR = re.compile(r"deap\.tools(\.[a-z]+)?:(cx|mut|sel)\w+")
_HELPER = re.compile(r"(\w+/)*\w+\.py")


def store_plugins(folder: RunFolder, plugins: dict[str, Plugin]) -> None:
    for role, plugin in plugins.items():
        helpers = {folder.helper(role, name): source for name, source in plugin.helpers.items()}
        for path, source in {folder.plugin(role): plugin.source, **helpers}.items():
            write_copy(path, source)
        if mark := _mark(plugin.name, plugin.kind, plugin.attribute, plugin.sha256):
            with suppress(OSError):
                mark.touch()


def ran_here_before(record: dict[str, Any]) -> bool:
    """Has this user already run these very plug-ins? Then resuming needs no further consent."""
    marks = (
        _mark(_name_in(record, role), *map(entry.get, ("kind", "function", "sha256")))
        for role, entry in record["plugins"].items()
        if isinstance(entry, dict)
    )
    return all(mark and mark.exists() for mark in marks)


def _name_in(record: dict[str, Any], role: str) -> Any:
    entry = record["plugins"].get(role)
    return record["params"].get(role, entry.get("name") if isinstance(entry, dict) else None)


def _mark(*identity: Any) -> Path | None:
    folder = cache_folder()
    return folder and folder / f"ran-{hashlib.sha256(repr(identity).encode()).hexdigest()}"


def load_stored_plugins(
    folder: RunFolder,
    record: dict[str, Any],
    problem: Problem,
    given: Mapping[str, Any],
    trust: bool,
    cleanup: ExitStack,
    watchdog: Watchdog,
) -> dict[str, Plugin]:
    """The operators. The problem's own costs get their functions back too.

    `given` operators, and `costs`, stand in for the recorded ones, under the recorded names.
    """
    modules: Modules = {}

    def stored(key: str, role: str) -> Plugin:
        name, entry = _name_in(record, key), record["plugins"].get(key)
        is_whole = isinstance(entry, dict) and {"kind", "function", "sha256"} <= entry.keys()
        if not (is_whole and isinstance(name, str)):
            raise InputError(f"{folder.record}: damaged: nothing is known of the {role} {name!r}")
        if role in given:
            return replace(load_plugin(given[role], role, [], watchdog, modules), name=name)
        if _DEAP_OPERATOR.fullmatch(name) or _is_installed(name, role, entry):
            return load_plugin(name, role, [], watchdog)
        if not trust:
            raise InputError(
                f"{folder.path}: this run's {role} is the plug-in {name!r}, and going on would "
                f"run its code; read the files in {folder.plugins}, then allow it with --trust"
            )
        shared = None if role == costs.ROLE else modules  # a cost has no state
        return _load_trusted(folder, key, role, name, entry, watchdog, cleanup, shared)

    offered = [costs.load_cost(function, watchdog) for function in given.get("costs", ())]
    for cost in problem.user_costs:
        lengths = problem.week.grid.day_lengths
        if any(cost.take_up(other, lengths) for other in offered):
            continue
        if offered or not cost.take_up(
            costs.cost_from(stored(costs.role_of(cost), costs.ROLE)), lengths
        ):
            raise InputError(
                f"{folder.path}: no function here counts as its cost {str(cost)!r} did"
            )
    return {
        role: stored(role, role)
        for role in ROLES
        if role in record["plugins"] or record["params"].get(role) not in BUILT_IN[role]
    }


def _is_installed(name: str, role: str, entry: dict[str, Any]) -> bool:
    is_plain_name = ":" not in name and not FILE_SPEC.fullmatch(name)
    return entry["kind"] == "entry point" and is_plain_name and name in entry_points(role)


def _load_trusted(
    folder: RunFolder,
    key: str,
    role: str,
    name: str,
    entry: dict[str, Any],
    watchdog: Watchdog,
    cleanup: ExitStack,
    modules: Modules | None,
) -> Plugin:
    if entry["kind"] in ("module", "entry point"):
        with suppress(PluginError):
            if (installed := load_plugin(name, role, [], watchdog)).sha256 == entry["sha256"]:
                return installed
    source = read_bytes(folder.plugin(key))
    helpers = _stored_helpers(folder, key, entry.get("helpers", {}))
    if sha256_of(source, helpers) != entry["sha256"]:
        raise InputError(f"{folder.plugin(key)}: changed since the run; its SHA-256 differs")
    if not source:
        keyword = "costs=[...]" if role == costs.ROLE else f"{role}=..."
        raise InputError(
            f"{folder.path}: the source of the {role} {name!r} could not be kept; "
            f"pass the function again from Python, as {keyword}"
        )
    # Away from the folder, where numba would look for a pickled cache beside the file.
    copy = Path(cleanup.enter_context(tempfile.TemporaryDirectory()), f"stored-{key}.py")
    for path, content in {copy: source, **{copy.parent / n: c for n, c in helpers.items()}}.items():
        write_copy(path, content)
    plugin = plugin_in_file(role, name, entry["function"], copy, source, helpers, watchdog, modules)
    return replace(plugin, kind=entry["kind"])


def _stored_helpers(folder: RunFolder, role: str, hashes: Any) -> dict[str, bytes]:
    if not isinstance(hashes, dict) or not all(map(_HELPER.fullmatch, hashes)):
        raise InputError(f"{folder.record}: damaged: the {role}'s helpers are no Python files")
    helpers = {name: read_bytes(folder.helper(role, name)) for name in hashes}
    for name, source in helpers.items():
        if sha256_of(source, {}) != hashes[name]:
            path = folder.helper(role, name)
            raise InputError(f"{path}: changed since the run; its SHA-256 differs")
    return helpers
