"""Sorting runs into set-ups: those that differ only in instance and seed."""

import json
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from evott.evolution.params import Params, defaults_among
from evott.evolution.tuning import DEFAULTS
from evott.runs.batch_record import SetupRecord, read_batch_record
from evott.runs.folder import RunFolder, find_runs

_PARAMETERS = {*Params().as_dict(), *DEFAULTS}


class StoredRun(NamedTuple):
    folder: RunFolder
    record: dict[str, Any]
    setup: str
    instance: str  # its name, and part of its digest where two problems share a name
    preset: str | None = None  # as its batch has it
    swept: Sequence[str] = ()


def overran(record: dict[str, Any]) -> bool:
    allowed = record["params"].get("time")
    return allowed is not None and bool(record["cpu_seconds"] > allowed)


def settings_of(record: dict[str, Any]) -> dict[str, str]:
    """All that must agree for two runs to be of one version and one set of parameters."""
    plugins = {
        f"{role} source": str(entry.get("sha256"))[:8] for role, entry in record["plugins"].items()
    }
    version = {"evott": record["versions"].get("evott"), "search": record["search_version"]}
    settings = {**record["params"], **plugins, **version, **_origin(record)}
    return {
        name: value if isinstance(value, str) else json.dumps(value)
        for name, value in settings.items()
    }


def _origin(record: dict[str, Any]) -> dict[str, Any]:
    start, earlier = record.get("start"), record.get("earlier")
    return {
        "loop": record.get("loop"),
        "start": str(start.get("sha256"))[:8] if isinstance(start, dict) else None,
        "begun_by": earlier[0]["versions"].get("evott") if earlier else None,
    }


def settings_among(runs: Sequence[StoredRun]) -> list[dict[str, str]]:
    """A start belongs to one instance. So its hash counts only where an instance has several."""
    settings = [settings_of(run.record) for run in runs]
    starts = {
        (run.record["instance"]["digest"], own["start"])
        for run, own in zip(runs, settings, strict=True)
        if own["start"] != "null"
    }
    if len(starts) > len(dict(starts)):
        return settings
    return [own if own["start"] == "null" else {**own, "start": "given"} for own in settings]


def differing(settings: Sequence[dict[str, str]]) -> list[str]:
    names = dict.fromkeys(name for one in settings for name in one)
    # A built-in has no source, and already differs from a plug-in by its name.
    found = [name for name in names if len({one[name] for one in settings if name in one}) > 1]
    return [
        name for name in found if not (name.endswith(" source") and _names_suffice(settings, name))
    ]


def _names_suffice(settings: Sequence[dict[str, str]], source: str) -> bool:
    pairs = {(one.get(source.removesuffix(" source")), one.get(source)) for one in settings}
    return len(pairs) == len({name for name, _ in pairs})


def varied_in(runs: Sequence[StoredRun]) -> list[str]:
    """The settings in which the runs differ, but for what their presets account for."""
    by_preset: dict[str | None, list[dict[str, str]]] = {}
    for run, own in zip(runs, settings_among(runs), strict=True):
        by_preset.setdefault(run.preset, []).append(own)
    unexplained = {name for run in runs for name in run.swept}
    unexplained.update(*map(differing, by_preset.values()))
    everywhere = differing([one for group in by_preset.values() for one in group])
    return [name for name in everywhere if name in unexplained or name not in _PARAMETERS]


def setup_names(runs: Sequence[StoredRun], apart_from: str = "") -> list[str]:
    """For each run, what tells it from the others, such as `textbook days pull=0.5`."""
    varied = [name for name in varied_in(runs) if name != apart_from]
    by_preset, names = len({run.preset for run in runs}) > 1, []
    for run, own in zip(runs, settings_among(runs), strict=True):
        parts = [run.preset] if by_preset and run.preset else []
        for name in varied:
            value = re.sub(r"^([0-9]+)\.0$", r"\1", own.get(name, "null"))
            if value != "null" or name in run.swept:
                parts.append(value if name in ("crossover", "loop") else f"{name}={value}")
        names.append(" ".join(parts))
    return names


def gather_runs(paths: Sequence[Path]) -> list[StoredRun]:
    """Each batch is named for its folder; within one, and among single runs, by what differs."""
    batches: dict[Path | None, list[RunFolder]] = {}
    for path in {path.resolve(): path for path in paths}.values():
        folders = sorted(find_runs(path), key=lambda folder: natural_order(str(folder.path)))
        batches.setdefault(None if folders[0].path == path else path, []).extend(folders)
    short, found = [path.resolve().name for path in batches if path], []
    read = {batch: _read(folders) for batch, folders in batches.items()}
    _fill_in_tuning([run for runs in read.values() for run in runs])
    for batch, runs in read.items():
        prefix = ""
        if batch and len(batches) > 1:
            prefix = batch.resolve().name if len(set(short)) == len(short) else str(batch)
        for run, name in zip(runs, setup_names(runs), strict=True):
            crossover = run.record["params"].get("crossover", "run")
            plain = str(run.preset or run.record.get("loop") or crossover)
            found.append(run._replace(setup=f"{prefix} {name}".strip() or plain))
    names = _instance_names([run.record["instance"] for run in found])
    return [run._replace(instance=names[run.record["instance"]["digest"]]) for run in found]


def natural_order(name: str) -> list[str | float]:
    """A sort key by which `pull=2` comes before `pull=10`, and `pull=0.25` before `pull=0.5`."""
    parts = re.split(r"([0-9]+(?:\.[0-9]+)?)", name)
    return [float(part) if index % 2 else part for index, part in enumerate(parts)]


def _read(folders: Sequence[RunFolder]) -> list[StoredRun]:
    """Runs with no names yet. A batch keeps its own at INSTANCE/SETUP/seed-N."""
    batch_record, runs = cache(read_batch_record), []
    for folder in folders:
        home = folder.path.resolve().parent
        setup = batch_record(home.parent.parent).setups.get(home.name, SetupRecord({}, None, []))
        runs.append(StoredRun(folder, folder.read_record(), "", "", setup.preset, setup.swept))
    return runs


def _fill_in_tuning(runs: Sequence[StoredRun]) -> None:
    """A run records only the tuned numbers that differ. Beside it, the others need theirs too."""
    named = {name for run in runs for name in (*run.record["params"], *run.swept)}
    for name, default in defaults_among(named).items():
        for run in runs:
            run.record["params"].setdefault(name, default)


def _instance_names(instances: list[dict[str, Any]]) -> dict[str, str]:
    names = {instance["digest"]: str(instance["name"]) for instance in reversed(instances)}
    taken = list(names.values())
    return {
        digest: name if taken.count(name) == 1 else f"{name} {digest[:6]}"
        for digest, name in names.items()
    }
