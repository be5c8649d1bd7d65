from pathlib import Path

import click

from evott.cli.common import PATH
from evott.cli.outputs import force_option, prepare_output
from evott.evolution.params import checked_seed
from evott.formats.registry import write_solution
from evott.formats.tim import write_tim
from evott.model import generator


@click.command()
@click.option("--events", type=int, required=True, metavar="N")
@click.option("--rooms", type=int, required=True, metavar="N")
@click.option("--students", type=int, required=True, metavar="N")
@click.option("--features", type=int, default=5, show_default=True, metavar="N")
@click.option("--seed", type=int, default=0, show_default=True, metavar="N")
@click.option("--out", type=PATH, required=True, metavar="FILE.tim")
@click.option(
    "--solution", type=PATH, metavar="FILE.sln", help="Write the timetable of cost 0 too."
)
@force_option
def generate(
    events: int,
    rooms: int,
    students: int,
    features: int,
    seed: int,
    out: Path,
    solution: Path | None,
    force: bool,
) -> None:
    """Make a random instance around a timetable of cost 0."""
    problem, timetable = generator.generate(events, rooms, students, features, checked_seed(seed))
    prepare_output(out, force=force, own_suffix=".tim")
    if solution:
        prepare_output(solution, [out], force, own_suffix=".sln")
    write_tim(out, problem)
    if solution:
        write_solution(solution, timetable, problem)
    click.echo(f"{out}: {problem.describe()}.")
