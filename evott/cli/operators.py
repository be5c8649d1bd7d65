import inspect
import sys
from pathlib import Path
from typing import Any

import click

from evott.campaign.checking import Check, check_crossover
from evott.cli.common import (
    PATH,
    available_cores,
    json_option,
    new_folder,
    parse_settings,
    read_params,
    say,
    show,
    table,
)
from evott.cli.progress import Progress
from evott.evolution.operators.registry import BUILT_IN, LOCAL_SEARCHES
from evott.evolution.params import Params
from evott.evolution.presets import describe_preset, preset_names
from evott.formats.file_names import safe_file_name
from evott.model.errors import InputError
from evott.model.labels import counted
from evott.plugins.loading import entry_points


@click.group()
def operators() -> None:
    """List the operators, or check and try your own."""


@operators.command("list")
def list_operators() -> None:
    """List the built-in operators, those that installed packages register, and the presets."""
    for role, built_in in BUILT_IN.items():
        click.echo(role)
        for name, function in built_in.items():
            text = inspect.getdoc(function) if callable(function) else LOCAL_SEARCHES[name]
            default = " [default]" if name == getattr(Params(), role) else ""
            click.echo(f"  {name:11} {str(text).splitlines()[0]}{default}")
        for name, point in entry_points(role).items():
            click.echo(f"  {name:11} Installed: {point.value}")
    click.echo("preset")
    for name in preset_names():
        click.echo(f"  {name:11} {describe_preset(name)}")


@operators.command("check")
@click.argument("spec")
@click.option(
    "--set", "settings", multiple=True, metavar="crossover.NAME=VALUE", help="An argument."
)
def check_operator(spec: str, settings: tuple[str, ...]) -> None:
    """Try the crossover SPEC for errors, wrong children, hangs and what would not replay."""
    changes = parse_settings(settings)
    for name in changes:
        if not name.startswith("crossover."):
            raise InputError(f"--set {name}: a check takes only crossover.NAME=VALUE")
    click.echo(_passed(spec, _checked(spec, read_params(settings=changes))))


def _checked(spec: str, params: Params) -> Check:
    found = check_crossover(spec, params.arguments("crossover"))
    for warning in found.warnings:
        say(f"Warning: {spec}: {warning}")
    return found


def _passed(spec: str, found: Check) -> str:
    verdict = "No fault, but see the warning" if found.warnings else "OK"
    return (
        f"{spec}: {verdict}. {found.calls} valid children, the same again from the same seed; "
        f"{found.milliseconds:.2f} ms a call.\n"
        f"Where the parents differ, a child has {found.from_mother:.0%} from the mother, "
        f"{found.from_father:.0%} from the father, {found.from_neither:.0%} from neither, "
        f"and {found.gaps:.0%} gaps."
    )


@operators.command("trial")
@click.argument("spec")
@click.argument("instances", nargs=-1, type=PATH, metavar="[INSTANCE]...")
@click.option("--seeds", metavar="1-4", help="[default: 4, or 16 over your instances]")
@click.option("--time", type=float, metavar="SECONDS", help="CPU time of a run.  [default: 3.5]")
@click.option("--generations", type=int, metavar="N", help="Births, in place of the time.")
@click.option("--preset", metavar="NAME", help="For all the crossovers alike.")
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="Likewise, but crossover.NAME is for SPEC.",
)
@click.option("--jobs", type=click.IntRange(1, 1024), metavar="N", help="[default: the cores]")
@click.option("--out", type=PATH, metavar="DIR", help="The batch.  [default: new, in runs/]")
@json_option
def trial_operator(
    spec: str,
    instances: tuple[Path, ...],
    seeds: str | None,
    settings: tuple[str, ...],
    jobs: int | None,
    out: Path | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Check the crossover SPEC, and run it beside the default and the controls.

    With no INSTANCE, it generates some with a planted timetable, and some like real terms.
    """
    from evott.campaign import trial
    from evott.campaign.batch import parse_seeds, run_batch
    from evott.campaign.batch_folder import BatchFolder
    from evott.campaign.instances import read_instances

    changes = parse_settings(settings)
    if "crossover" in changes:
        raise InputError("--set crossover: a trial's crossover is its SPEC")
    params = read_params(settings=changes, **flags)
    chosen = parse_seeds(seeds) if seeds else trial.trial_seeds(len(instances or trial.SIZES))
    problems = read_instances(instances)
    for fault in problems.faults.values():
        raise InputError(fault)  # a batch would go on without it
    say(_passed(spec, checked := _checked(spec, params)))
    if flags["time"] is flags["generations"] is None and not {"time", "generations"} & set(changes):
        budget: dict[str, Any] = {"time": trial.SECONDS}
        if checked.compiling_seconds > trial.LONG_COMPILING_SECONDS:
            budget = {**trial.UNTIMED, **changes}
            say(
                f"Its first call takes {checked.compiling_seconds:.1f} s, so "
                f"every run gets {budget['generations']} births in place of a time."
            )
        params = params.updated(**budget)
    setups = trial.trial_setups(spec, params)

    out = out or new_folder(f"trial-{safe_file_name(Path(spec).stem)}")
    if not instances:
        planted, terms = trial.planted_instances(out / "instances"), trial.terms(out / "instances")
        problems = read_instances([*planted, *terms])
    with Progress(redraw_seconds=0) as progress:
        folder, cluster = BatchFolder(out), (None, jobs or available_cores())
        tally = run_batch(problems, chosen, setups, folder, cluster, say, progress.update)
    if tally.failed:
        say(f"No verdict: {counted(tally.failed, 'run')} failed. The others are in {out}.")
        sys.exit(2)
    if instances:
        parts = {"": (found := trial.judge(out, setups[0]))}
    else:
        found = trial.judge(out, setups[0], planted)
        found["terms"] = trial.judge(out, setups[0], terms)
        parts = {"Planted instances\n": found, "Terms\n": found["terms"]}
    for warning in dict.fromkeys(one for part in parts.values() for one in part["warnings"]):
        say(f"Warning: {warning}")
    say(f"The runs are a batch. Chart them with: evott report {out} --out {out / 'report.html'}")
    text = "\n\n".join(f"{title}{_ranking(p)}\n\n{p['verdict']}" for title, p in parts.items())
    show(as_json, {**found, "check": checked._asdict()}, text)


def _ranking(found: dict[str, Any]) -> str:
    tests, rows = {test["b"]: test for test in found["comparisons"]}, []
    for setup in found["ranking"]:
        test = tests.get(setup["name"])
        rows.append(
            [
                setup["name"] + f" ({setup['role']})" * bool(setup["role"]),
                f"{setup['feasible']} of {setup['runs']}",
                "-" if setup["mean"] is None else f"{setup['mean']:.1f}",
                f"{test['wins']}:{test['losses']}" if test else "",
                f"{test['p_corrected']:.2g}" if test else "",
            ]
        )
    return table(["best first", "feasible", "mean cost", "yours won:lost", "corrected p"], rows)
