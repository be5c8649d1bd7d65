"""A set-up of a batch, and what its jobs and its folder need to know of it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from evott.evolution.operators.registry import load_plugins, make_operators, untaken_arguments
from evott.evolution.params import Params
from evott.evolution.tuning import DEFAULTS
from evott.formats.file_names import safe_file_name
from evott.model.errors import InputError
from evott.plugins.loading import Plugin
from evott.plugins.watchdog import Watchdog, patient_watchdog
from evott.runs.batch_record import SetupRecord
from evott.version import SEARCH_VERSION, __version__

LONGEST_NAME = 100


class Setup(NamedTuple):
    """Its folders are named for its preset and `swept` parameters, or else for its crossover."""

    params: Params
    preset: str | None = None
    swept: tuple[str, ...] = ()


class LoadedSetup(NamedTuple):
    name: str
    shown: dict[str, Any]  # the parameters as a run records them
    params: dict[str, Any]  # and as its job takes them
    files: dict[str, bytes]
    record: SetupRecord


def load_setups(setups: Sequence[Setup]) -> list[LoadedSetup]:
    """Plug-ins are loaded here first, so that a faulty one stops the batch before it starts.

    An argument such as `crossover.indpb` goes to those of the operators that take it.
    """
    identities: dict[tuple[str, str], str] = {}
    loaded, refusals, taken = [], dict[str, str](), set[str]()
    for params, preset, swept in setups:
        with patient_watchdog() as watchdog:
            plugins = load_plugins(params, watchdog)
        untaken = untaken_arguments(params, plugins)
        kept = {name: value for name, value in params.tuning if name not in untaken}
        refusals, taken = untaken | refusals, taken | kept.keys()
        swept = tuple(name for name in swept if name not in untaken)
        setup = Setup(replace(params, tuning=kept), preset, swept)
        loaded.append(_loaded(setup, plugins, watchdog, identities))
    for name in sorted(refusals.keys() - taken):
        raise InputError(f"{name}: {refusals[name]}")
    return loaded


def _loaded(
    setup: Setup,
    plugins: dict[str, Plugin],
    watchdog: Watchdog,
    identities: dict[tuple[str, str], str],
) -> LoadedSetup:
    params, files = setup.params.as_dict(), dict[str, bytes]()
    shown = {**params, **make_operators(setup.params, plugins, watchdog).names}
    settings = {**shown, "evott": __version__, "search": SEARCH_VERSION}
    for role, plugin in plugins.items():
        settings[role] = f"{plugin.name} {plugin.sha256}"
        if identities.setdefault((role, plugin.name), plugin.sha256) != plugin.sha256:
            raise InputError(f"two different {role}s are both called {plugin.name!r}; rename one")
        params[role], its_files = plugin.packed(role)
        files |= its_files
    record = SetupRecord(settings, setup.preset, list(setup.swept))
    return LoadedSetup(_name(setup, DEFAULTS | shown), shown, params, files, record)


def _name(setup: Setup, values: dict[str, Any]) -> str:
    """Such as `textbook,days,pull=0.5`."""
    parts = [safe_file_name(setup.preset)] if setup.preset else []
    for parameter in setup.swept if setup.swept or setup.preset else ["crossover"]:
        value = safe_file_name(str(values[parameter]).removesuffix(".0"))
        parts.append(value if parameter == "crossover" else f"{parameter}={value}")
    name = ",".join(parts)
    return name if len(name.encode()) <= LONGEST_NAME else safe_file_name(name)
