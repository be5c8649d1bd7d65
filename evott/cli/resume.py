from pathlib import Path

import click

from evott.cli.common import PATH, json_option, say, trust_option
from evott.cli.ending import Ending
from evott.cli.progress import Progress
from evott.evolution.budget import CpuClock
from evott.runs.folder import RunFolder
from evott.runs.runner import Observers
from evott.runs.solving import resume_run


@click.command()
@click.argument("run", type=PATH)
@trust_option
@json_option
def resume(run: Path, trust: bool, as_json: bool) -> None:
    """Go on from RUN's checkpoint, with the same seed and the rest of the budget."""
    folder = RunFolder(run)
    problem = folder.read_problem()
    ending, clock = Ending(problem, as_json), CpuClock.of_process()
    with Progress() as progress:
        observers = Observers(say, progress.generation, ending.explain)
        result = resume_run(folder, problem, trust, {}, clock, observers)
    ending.exit(result, result.feasible)
