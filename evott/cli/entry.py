import sys
from pathlib import Path

import click

from evott.campaign.batch_folder import BatchFolder
from evott.campaign.entry import choose_runs, write_entry
from evott.cli.common import PATH, say
from evott.cli.outputs import force_option, prepare_output
from evott.model.labels import counted, listing

COMPETITION_INSTANCES = 20


@click.command()
@click.argument("batch", type=PATH)
@click.option("--name", required=True, help="The entrant's name.")
@click.option("--email", required=True, metavar="ADDRESS")
@click.option("--crossover", metavar="NAME", help="Which of the batch's crossovers to enter.")
@click.option("--setup", metavar="NAME", help="Which of its set-ups, as `compare` names them.")
@click.option("--out", type=PATH, required=True, metavar="entry.zip")
@force_option
def entry(
    batch: Path,
    name: str,
    email: str,
    crossover: str | None,
    setup: str | None,
    out: Path,
    force: bool,
) -> None:
    """Pack BATCH's best feasible run for each instance as a competition entry."""
    chosen = {
        **dict.fromkeys(BatchFolder(batch).instances()),
        **choose_runs(batch, crossover, setup),
    }
    if lacking := [instance for instance, run in chosen.items() if run is None]:
        say(f"No entry: rule 12 excludes it, with no feasible run for {listing(lacking)}.")
        sys.exit(1)
    runs = [run for run in chosen.values() if run]
    prepare_output(out, force=force)
    write_entry(out, runs, name, email)
    if len(runs) != COMPETITION_INSTANCES:
        say(f"Warning: ITC-2002 has {COMPETITION_INSTANCES} instances; this entry has {len(runs)}.")
    if runs[0].record["params"]["time"] is None:
        say("Warning: these runs were limited by generations, not by CPU time (rule 14).")
    total = sum(run.record["result"]["soft"] for run in runs)
    click.echo(f"Wrote {out}: {counted(len(runs), 'solution')}, total soft cost {total}.")
