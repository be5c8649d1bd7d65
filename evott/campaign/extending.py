"""What may join a batch that has runs: new values of what the command varies, and nothing else."""

from collections.abc import Collection, Mapping
from typing import Any

from evott.campaign.setups import LoadedSetup
from evott.evolution.params import ROLES, Params, defaults_among
from evott.evolution.presets import preset_names
from evott.evolution.tuning import DEFAULTS
from evott.formats.file_names import safe_file_name
from evott.model.errors import InputError
from evott.runs.batch_record import SetupRecord

_VERSIONS = ("search", "evott")


def require_same_instances(
    wanted: Mapping[str, str], stored: Mapping[str, str], with_runs: Collection[str]
) -> None:
    for name, digest in wanted.items():
        if name in with_runs and stored.get(name, digest) != digest:
            another = f"another {name!r}, or other costs"
            raise InputError(f"its runs were made with {another}; use a new folder")


def stored_name(
    setup: LoadedSetup, with_runs: Mapping[str, SetupRecord], joined: dict[str, SetupRecord]
) -> str:
    """The name of the equal set-up in `joined`, to which a new one is added."""
    for name, other in joined.items():
        if not _changes(other, setup):
            swept = list(dict.fromkeys([*other.swept, *setup.record.swept]))
            joined[name] = other._replace(swept=swept, preset=other.preset or setup.record.preset)
            return name
    for other in with_runs.values():
        _require_same_plugins(other.settings, setup.record.settings)
    if with_runs:
        kin = [other for other in with_runs.values() if other.preset == setup.record.preset]
        unasked = [
            (_changes(other, setup, _asked_for(setup.record, other)), other)
            for other in kin or with_runs.values()
        ]
        changes, nearest = min(unasked, key=lambda pair: len(pair[0]))
        if changes:
            raise _refusal(changes[0], nearest, setup)
    name, taken = setup.name, {name.casefold() for name in joined}
    while name.casefold() in taken:
        name = safe_file_name(name, {name.casefold()})
    joined[name] = setup.record
    return name


def _changes(stored: SetupRecord, setup: LoadedSetup, free: Collection[str] = ()) -> list[str]:
    """A parameter that the batch's release did not have is no change; its version is."""
    theirs, wanted = _filled_in(stored, setup.record)
    return [
        name
        for name in dict.fromkeys([*_VERSIONS, *wanted])
        if name not in free and theirs.get(name, wanted[name]) != wanted[name]
    ]


def _filled_in(*records: SetupRecord) -> list[dict[str, Any]]:
    defaults = defaults_among({name for record in records for name in record.settings})
    return [defaults | record.settings for record in records]


def _asked_for(new: SetupRecord, stored: SetupRecord) -> set[str]:
    """The parameters in which the command says that it means to differ."""
    asked = {"crossover", *new.swept}
    if new.settings.get("crossover") != stored.settings.get("crossover"):
        asked |= {name for name in new.settings | stored.settings if name.startswith("crossover.")}
    if new.preset and stored.preset in (None, *preset_names()):
        ours, theirs = (
            DEFAULTS | Params.from_preset(s.preset or "default").as_dict() for s in (new, stored)
        )
        asked |= {name for name in ours if ours[name] != theirs[name]}
    return asked


def _require_same_plugins(stored: dict[str, Any], wanted: dict[str, Any]) -> None:
    for role in ROLES:
        name, other = (str(settings.get(role)).rpartition(" ")[0] for settings in (wanted, stored))
        if name and name == other and stored[role] != wanted[role]:
            raise InputError(f"its runs were made with another {name!r}; use a new folder")


def _refusal(name: str, stored: SetupRecord, setup: LoadedSetup) -> InputError:
    theirs, ours = (settings[name] for settings in _filled_in(stored, setup.record))
    change = f"{name} = {theirs}, not {ours}"
    flag = "--preset" if stored.preset and not setup.record.preset else "--set"
    release = stored.settings.get("evott")
    hint = f"go on under evott {release}" if name in _VERSIONS else f"add a set-up with {flag}"
    return InputError(f"its runs were made with {change}; use a new folder, or {hint}")
