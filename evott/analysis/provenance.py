"""What a reader needs to repeat a study: every parameter, version, instance and seed."""

from collections.abc import Iterable, Sequence
from importlib import metadata
from itertools import groupby
from typing import Any, NamedTuple

from evott.model.labels import names_of
from evott.runs.folder import RunFolder
from evott.runs.setups import StoredRun, natural_order, settings_among
from evott.version import __version__

ABSENT = "-"


class Provenance(NamedTuple):
    shared: dict[str, str]  # parameters that all set-ups have alike
    varied: dict[str, dict[str, str]]  # the others, by set-up
    versions: dict[str, str]
    instances: list[dict[str, Any]]


def provenance(runs: Sequence[StoredRun]) -> Provenance:
    setups = {
        run.setup: _parameters(run, own)
        for run, own in zip(runs, settings_among(runs), strict=True)
    }
    found = dict.fromkeys(name for own in setups.values() for name in own)
    names = sorted(found, key=lambda name: name.endswith("SHA-256"))
    values = {name: _distinct(own.get(name, ABSENT) for own in setups.values()) for name in names}
    return Provenance(
        {name: own[0] for name, own in values.items() if len(own) == 1 and name != "evott"},
        {
            setup: {name: own.get(name, ABSENT) for name in names if len(values[name]) > 1}
            for setup, own in setups.items()
        },
        _versions(runs),
        [
            _instance(name, [run for run in runs if run.instance == name])
            for name in sorted({run.instance for run in runs}, key=natural_order)
        ],
    )


def _parameters(run: StoredRun, settings: dict[str, str]) -> dict[str, str]:
    record = run.record
    found = {"evott": settings["evott"], **({"preset": run.preset} if run.preset else {})}
    found |= {name: value for name, value in settings.items() if name in record["params"]}
    found |= {
        name: settings[name] for name in ("loop", "start", "begun_by") if settings[name] != "null"
    }
    return found | {
        f"{role} SHA-256": str(p.get("sha256")) for role, p in record["plugins"].items()
    }


def _versions(runs: Sequence[StoredRun]) -> dict[str, str]:
    found = [
        {
            **run.record["versions"],
            "search version": run.record["search_version"],
            "machine": run.record.get("machine", ABSENT),
        }
        for run in runs
    ]
    names = dict.fromkeys(name for own in found for name in own)
    tools = (f"{name} {metadata.version(name)}" for name in ("scipy", "pandas", "matplotlib"))
    return {
        **{name: ", ".join(_distinct(own.get(name, ABSENT) for own in found)) for name in names},
        "this report": ", ".join([f"evott {__version__}", *tools]),
    }


def _instance(name: str, runs: Sequence[StoredRun]) -> dict[str, Any]:
    facts = runs[0].record["instance"]
    seeds = sorted({run.record["seed"] for run in runs})
    streaks = [[s for _, s in run] for _, run in groupby(enumerate(seeds), lambda p: p[1] - p[0])]
    return {
        **{key: facts.get(key, ABSENT) for key in ("rooms", "sha256")},
        "meetings": facts.get("events", ABSENT),
        **_sizes(runs[0].folder),
        "name": name,
        "seeds": ", ".join(f"{s[0]}-{s[-1]}" if len(s) > 1 else str(s[0]) for s in streaks),
    }


def _sizes(folder: RunFolder) -> dict[str, object]:
    """The record counts meetings, and a group as one student."""
    if not folder.problem.exists():
        return {"events": ABSENT, "students": ABSENT}
    problem = folder.read_problem()
    has_only_groups = problem.conventions.group_noun  # curricula, whose students are not known
    return {
        "events": len(set(names_of(problem).events)),
        "students": ABSENT if has_only_groups else int(problem.group_sizes.sum()),
    }


def _distinct(values: Iterable[object]) -> list[str]:
    return list(dict.fromkeys(map(str, values)))
