from pathlib import Path

import click

from evott.analysis.loading import load
from evott.analysis.report import write_report
from evott.cli.common import PATH, published_option
from evott.cli.outputs import force_option, prepare_output
from evott.model.labels import counted
from evott.runs.folder import make_folder


@click.command()
@click.argument("paths", nargs=-1, required=True, type=PATH, metavar="RUN_OR_BATCH...")
@published_option
@click.option(
    "--target",
    type=click.IntRange(0),
    metavar="COST",
    help="For the time-to-target curves.  [default: the runs' own, or their median result]",
)
@click.option("--figures", type=PATH, metavar="DIR", help="Also save each plot there as a PDF.")
@click.option("--out", type=PATH, required=True, metavar="FILE.html")
@force_option
def report(
    paths: tuple[Path, ...],
    published: tuple[Path, ...],
    target: int | None,
    figures: Path | None,
    out: Path,
    force: bool,
) -> None:
    """Chart runs and batches in one HTML file that works offline."""
    runs = load(*paths)
    prepare_output(out, published, force)
    if figures:
        make_folder(figures)
    saved = write_report(out, runs, published, target, figures)
    click.echo(f"Wrote {out}" + (f", and {counted(saved, 'plot')} in {figures}" if figures else ""))
