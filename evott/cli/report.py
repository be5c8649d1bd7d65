from pathlib import Path

import click

from evott.analysis.loading import load
from evott.analysis.report import write_report
from evott.cli.common import PATH
from evott.runs.folder import RunFolder, make_folder


@click.command()
@click.argument("paths", nargs=-1, required=True, type=PATH, metavar="RUN_OR_BATCH...")
@click.option("--out", type=PATH, required=True, metavar="FILE.html")
def report(paths: tuple[Path, ...], out: Path) -> None:
    """Chart runs and batches in one HTML file that works offline."""
    runs = load(*paths)
    RunFolder(out.parent).require_not_own(out)
    make_folder(out.parent)
    write_report(out, runs)
    click.echo(f"Wrote {out}")
