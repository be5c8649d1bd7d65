import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from evott.cli.common import (
    PATH,
    adding_costs,
    cost_option,
    headings_option,
    json_option,
    new_folder,
    params_options,
    parse_settings,
    read_params,
    say,
    strict_option,
)
from evott.cli.ending import Ending
from evott.cli.keep_options import keep_option, sections_option
from evott.cli.progress import Progress
from evott.evolution.budget import CpuClock
from evott.evolution.params import checked_seed
from evott.evolution.presets import preset_names
from evott.explain.diagnosis import diagnose
from evott.explain.overview import overview
from evott.formats.registry import instance_name, read_with_ignored
from evott.runs.folder import RunFolder


@click.command()
@click.argument("instance", type=PATH)
@params_options
@click.option("--seed", type=int, metavar="N", help="Fixes the run.  [default: drawn]")
@click.option("--crossover", metavar="SPEC", help="NAME, FILE.py[:FUNCTION] or MODULE:FUNCTION.")
@click.option("--preset", metavar="NAME", help=f"Parameters by name: {', '.join(preset_names())}.")
@click.option(
    "--set", "settings", multiple=True, metavar="NAME=VALUE", help="Any parameter. May be repeated."
)
@click.option(
    "--start", type=PATH, metavar="TIMETABLE|RUN", help="Search on from this, and end no worse."
)
@headings_option
@cost_option
@keep_option
@sections_option
@click.option("--out", type=PATH, metavar="DIR", help="The run folder.  [default: new, in runs/]")
@strict_option
@json_option
def solve(
    instance: Path,
    seed: int | None,
    settings: tuple[str, ...],
    headings: Path | None,
    costs: tuple[str, ...],
    start: Path | None,
    keep: Path | None,
    sections: Path | None,
    out: Path | None,
    strict: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Evolve a timetable for INSTANCE: a .tim, .ctt, .ectt or .xml file, or a faculty's tables."""
    params = read_params(settings=parse_settings(settings), **flags)
    seed = None if seed is None else checked_seed(seed)
    with _notes_last():
        problem, ignored = read_with_ignored(instance, strict, headings)
        problem = adding_costs(problem, costs)
        from evott.evolution.seeding import draw_seed

        seed = draw_seed() if seed is None else seed
        first_line, *more = overview(problem)
        say("\n".join([f"{instance_name(instance)}: {first_line} Seed {seed}.", *more]))
    from evott.runs.runner import Observers
    from evott.runs.solving import start_run
    from evott.runs.start import read_beginning

    problem, first = read_beginning(problem, start, keep, sections)
    folder = RunFolder(out or new_folder(instance_name(instance), f"-seed-{seed}"))
    folder.require_unused()
    for finding in diagnose(problem):
        say(finding)
    ending, clock = Ending(problem, as_json), CpuClock.of_process()
    with Progress() as progress:
        observers = Observers(say, progress.generation, ending.explain)
        result = start_run(problem, params, seed, folder, clock, observers, first)
    if params.time and result.cpu_seconds > params.time:
        say(f"Warning: even the shortest run took longer than the {params.time:g} s allowed.")
    ending.exit(result, result.feasible, ignored)


@contextmanager
def _notes_last() -> Iterator[None]:
    try:
        with warnings.catch_warnings(record=True) as notes:
            yield
    finally:
        for note in notes:
            warnings.showwarning(note.message, note.category, note.filename, note.lineno)
