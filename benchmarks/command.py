"""The command: it checks the data of all the suites first, and then runs each."""

import signal
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from benchmarks.data import Data
from benchmarks.plan import PUBLISHED, Plan
from benchmarks.suites import SUITES
from evott.campaign.batch import parse_seeds
from evott.cli.common import PATH, available_cores, say
from evott.evolution.presets import preset_names
from evott.formats.atomic import write_text
from evott.model.errors import InputError
from evott.model.labels import counted, listing
from evott.runs.setups import natural_order
from evott.search.tuned import checked_number

WHERE = "docs/benchmarks.md says where to get the data"


@click.command(epilog=f"The suites: {', '.join(SUITES)}.")
@click.argument("suites", nargs=-1, type=click.Choice(list(SUITES)), metavar="[SUITE]...")
@click.option(
    "--data",
    "folders",
    multiple=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="DIR",
    help="A folder with the instances, at any depth. May be repeated.",
)
@click.option("--out", type=PATH, default="runs/benchmarks", show_default=True, metavar="DIR")
@click.option("--seeds", metavar="1-10", help="[default: each suite's own]")
@click.option("--jobs", type=click.IntRange(1, 1024), metavar="N", help="[default: the cores]")
@click.option(
    "--preset",
    "presets",
    multiple=True,
    type=click.Choice(preset_names()),
    help="A baseline to run beside the default. May be repeated.",
)
@click.option("--only", metavar="o04,o12", help="Of each suite, only these instances.")
@click.option("--time-factor", default=1.0, metavar="X", help="Multiplies every budget.")
@click.option("--dry-run", is_flag=True, help="Only check the data.")
def benchmarks(**options: Any) -> None:
    """Run these suites, or all, and print their tables. The same command again goes on."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(_run(**options))
    except InputError as error:
        say(f"Error: {error}")
        sys.exit(2)
    except KeyboardInterrupt:
        say("Stopped. The same command goes on from here.")
        sys.exit(130)
    finally:
        signal.signal(signal.SIGTERM, before)


def _run(
    suites: tuple[str, ...],
    folders: tuple[Path, ...],
    out: Path,
    seeds: str | None,
    jobs: int | None,
    presets: tuple[str, ...],
    only: str | None,
    time_factor: float,
    dry_run: bool,
) -> int:
    checked_number("--time-factor", time_factor, float, 0.001, 1000)
    chosen_seeds, data = parse_seeds(seeds) if seeds else None, Data(folders, out)
    wanted = _wanted(suites or list(SUITES), data, only)
    usable = _checked(wanted, data, must_run=suites)
    if dry_run:
        return 0
    status = 0
    for name, instances in usable.items():
        suite, label = SUITES[name], name if time_factor == 1 else f"{name}-x{time_factor:g}"
        plan = Plan(
            out / label,
            {instance: data.path(instance) for instance in instances},
            suite.seconds * time_factor,
            chosen_seeds or list(range(1, suite.seeds + 1)),
            tuple(dict.fromkeys(["default", *presets])),
            jobs or available_cores(),
            PUBLISHED / f"{suite.family}.csv",
        )
        say(f"Running {name}.")
        try:
            text = _section(name, plan, _left_out(wanted[name], data))
        except InputError as error:  # the other suites' hours need not be lost
            say(f"Error: {name}: {error}")
            status = 2
            continue
        write_text(out / f"{label}.md", text)
        click.echo(text)
        status = 2 if plan.failures else status
    return status


def _wanted(suites: Sequence[str], data: Data, only: str | None) -> dict[str, list[str]]:
    wanted = {name: [*SUITES[name].instances, *data.family(SUITES[name].family)] for name in suites}
    if only is None:
        return wanted
    chosen = [name.strip() for name in only.split(",")]
    for name in chosen:
        if not any(name in instances for instances in wanted.values()):
            raise InputError(f"--only: these suites have no instance {name!r}")
    return {name: [one for one in own if one in chosen] for name, own in wanted.items()}


def _checked(
    wanted: dict[str, list[str]], data: Data, must_run: Sequence[str]
) -> dict[str, list[str]]:
    """The usable instances of each suite that has any. All the others are named."""
    if unknown := sorted(set(data.unknown), key=natural_order):
        say(f"Not used, for want of a digest: {listing(unknown, len(unknown))}.")
    usable = {}
    for name, instances in wanted.items():
        found = [instance for instance in instances if not data.fault(instance)]
        say(f"{name}: {len(found)} of {counted(len(instances), 'instance')}.")
        for line in _left_out(instances, data):
            say(f"  {line}")
        if found:
            usable[name] = found
        elif name in must_run:
            raise InputError(f"{name} has no instance" + f"; {WHERE}" * bool(instances))
    if not must_run and not any(data.catalogue.keys() & found for found in usable.values()):
        raise InputError(f"--data names no folder with a public instance; {WHERE}")
    return usable


def _left_out(instances: list[str], data: Data) -> list[str]:
    by_fault = defaultdict(list)
    for instance in instances:
        if fault := data.fault(instance):
            by_fault[fault].append(instance)
    return [f"Left out {listing(own, len(own))}: {fault}." for fault, own in by_fault.items()]


def _section(name: str, plan: Plan, left_out: list[str]) -> str:
    table = SUITES[name].table(plan)
    seeds = f"seed{'s' * (len(plan.seeds) > 1)} {listing(map(str, plan.seeds))}"
    gaps = [*left_out, *(f"Incomplete: {tally}." for tally in plan.failures)]
    return f"## {name}: {plan.seconds:g} s, {seeds}\n\n{table}" + "".join(f"\n{g}\n" for g in gaps)
