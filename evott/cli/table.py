import re
from pathlib import Path

import click

from evott.analysis.loading import load
from evott.analysis.table import ALL_STATISTICS, STATISTICS, results_table
from evott.analysis.table_text import WRITERS
from evott.cli.common import PATH, published_option, say
from evott.cli.outputs import force_option, prepare_output
from evott.formats.atomic import write_text
from evott.model.errors import InputError
from evott.model.labels import listing

_SUFFIXES = {".tex": "latex", ".csv": "csv"}


@click.command()
@click.argument("batches", nargs=-1, required=True, type=PATH, metavar="BATCH...")
@published_option
@click.option(
    "--format",
    "form",
    type=click.Choice(list(WRITERS)),
    help="[default: by the ending of --out, else markdown]",
)
@click.option(
    "--columns",
    default=",".join(STATISTICS),
    show_default=True,
    help=f"Those of each set-up: any of {listing(ALL_STATISTICS)}.",
)
@click.option(
    "--against", metavar="SET-UP", help="Mark where the others are significantly better or worse."
)
@click.option("--sum", "with_total", is_flag=True, help="Add a row of sums over the instances.")
@click.option("--out", type=PATH, metavar="FILE", help="[default: standard output]")
@force_option
def table(
    batches: tuple[Path, ...],
    published: tuple[Path, ...],
    form: str | None,
    columns: str,
    against: str | None,
    with_total: bool,
    out: Path | None,
    force: bool,
) -> None:
    """A row for each instance, with each set-up's best, mean, deviation and feasible runs."""
    statistics = list(dict.fromkeys(name.strip() for name in columns.split(",")))
    if not set(statistics) <= set(ALL_STATISTICS):
        raise InputError(f"--columns {columns}: expected some of {listing(ALL_STATISTICS)}")
    form = form or _SUFFIXES.get(out.suffix.lower() if out else "", "markdown")
    found = results_table(load(*batches), published, statistics, with_total, against)
    text = WRITERS[form](found)
    for warning in found.warnings:
        say(f"Warning: {warning}")
    if against and form == "markdown":
        say(found.note)
    if form == "latex" and (letters := dict.fromkeys(re.findall(r"[^\x00-\xff]", text))):
        say(f"Note: pdfLaTeX may lack {listing(letters)}; if so, use LuaLaTeX or XeLaTeX.")
    if out is None:
        click.echo(text, nl=False)
    else:
        prepare_output(out, published, force)
        write_text(out, text)
        click.echo(f"Wrote {out}")
