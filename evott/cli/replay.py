from pathlib import Path

import click

from evott.cli.common import PATH, json_option, say, trust_option
from evott.cli.ending import Ending
from evott.cli.progress import Progress
from evott.evolution.budget import CpuClock
from evott.runs.folder import RunFolder
from evott.runs.replaying import replay_run


@click.command()
@click.argument("run", type=PATH)
@click.option(
    "--out", type=PATH, metavar="DIR", help="Write the replay as a run folder of its own."
)
@trust_option
@json_option
def replay(run: Path, out: Path | None, trust: bool, as_json: bool) -> None:
    """Repeat RUN, and say whether it came out identical or where it diverged."""
    copy, clock = RunFolder(out) if out else None, CpuClock.of_process()
    with Progress() as progress:
        result = replay_run(RunFolder(run), copy, trust, {}, clock, progress.generation, say)
    Ending(None, as_json).exit(result, bool(result.identical))
