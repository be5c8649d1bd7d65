import math
import sys
from itertools import product
from pathlib import Path
from typing import Any

import click

from evott.campaign.batch import parse_seeds, run_batch
from evott.campaign.batch_folder import BatchFolder
from evott.campaign.instances import read_instances
from evott.campaign.setups import Setup, load_setups
from evott.cli.common import (
    PATH,
    available_cores,
    cost_option,
    headings_option,
    params_options,
    parse_settings,
    read_params,
    say,
)
from evott.cli.progress import Progress
from evott.evolution.presets import preset_names
from evott.model.errors import InputError
from evott.model.labels import counted

MOST_SETUPS = 10_000


@click.command()
@click.argument("instances", nargs=-1, required=True, type=PATH, metavar="INSTANCE...")
@click.option("--seeds", required=True, metavar="1-10", help="A range, or a list such as 1,4,7-9.")
@params_options
@cost_option
@headings_option
@click.option("--crossover", "crossovers", multiple=True, metavar="SPEC", help="May be repeated.")
@click.option(
    "--preset",
    "presets",
    multiple=True,
    metavar="NAME",
    help=f"{', '.join(preset_names())}. May be repeated.",
)
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=A,B,C",
    help="Values of any parameter. May be repeated; each combination is a set-up.",
)
@click.option(
    "--jobs",
    type=click.IntRange(1, 1024),
    metavar="N",
    help="Local runs at once.  [default: the cores]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Use this Dask cluster.")
@click.option("--dry-run", is_flag=True, help="Only say how many runs and CPU hours it takes.")
@click.option("--out", type=PATH, required=True, metavar="DIR")
def batch(
    instances: tuple[Path, ...],
    seeds: str,
    crossovers: tuple[str, ...],
    presets: tuple[str, ...],
    settings: tuple[str, ...],
    costs: tuple[str, ...],
    headings: Path | None,
    jobs: int | None,
    scheduler: str | None,
    dry_run: bool,
    out: Path,
    **flags: Any,
) -> None:
    """Run instances x seeds x set-ups. The same command again does only what is missing."""
    setups = _sweep(presets, crossovers, parse_settings(settings, lists=True), flags)
    if jobs and scheduler:
        say("Note: --jobs is not used; the cluster's workers decide how many runs go at once.")
    folder, cluster = BatchFolder(out), (scheduler, jobs or available_cores())
    chosen, loaded, problems = (
        parse_seeds(seeds),
        load_setups(setups),
        read_instances(instances, costs, headings),
    )
    with Progress(redraw_seconds=0) as progress:
        tally = run_batch(problems, chosen, loaded, folder, cluster, say, progress.update, dry_run)
    if not dry_run:
        infeasible = sum(row.get("feasible") is False for row in folder.rows())
        click.echo(
            f"{counted(tally.made, 'run')} made, {tally.kept} already there, "
            f"{tally.failed} failed; {infeasible} not feasible. Results: {folder.results}"
        )
    sys.exit(2 if tally.failed else 0)


def _sweep(
    presets: tuple[str, ...],
    crossovers: tuple[str, ...],
    values: dict[str, list[Any]],
    flags: dict[str, Any],
) -> list[Setup]:
    if crossovers:
        if "crossover" in values:
            raise InputError("crossover is given twice, by --set and by --crossover")
        values = {"crossover": list(crossovers), **values}
    bases: list[str | None] = [*dict.fromkeys(presets)] or [None]
    if (count := len(bases) * math.prod(map(len, values.values()))) > MOST_SETUPS:
        raise InputError(f"that is {count:,} set-ups, and a batch takes up to {MOST_SETUPS:,}")
    combinations = [dict(zip(values, chosen, strict=True)) for chosen in product(*values.values())]
    return [
        Setup(read_params(preset, settings=settings, **flags), preset, tuple(values))
        for preset, settings in product(bases, combinations)
    ]
