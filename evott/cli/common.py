"""Options and output that several commands share."""

import json
from pathlib import Path
from typing import Any

import click

from evott.evolution.params import DEFAULT_TIME, Params

PATH = click.Path(path_type=Path)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
trust_option = click.option(
    "--trust", is_flag=True, help="Allow plug-in code from the folder to run."
)


def params_options(command: Any) -> Any:
    options = (
        click.option(
            "--time",
            type=float,
            metavar="SECONDS",
            help=f"CPU time of a run.  [default: {DEFAULT_TIME:g}]",
        ),
        click.option(
            "--generations", type=int, metavar="N", help="Stop after N births, with no clock."
        ),
        click.option(
            "--population", type=int, metavar="N", help="Members.  [default: by the budget]"
        ),
        click.option(
            "--local-search", metavar="SPEC", help="annealing, descent, none or a plug-in."
        ),
        click.option(
            "--stall", type=int, metavar="N", help="Stop after N births with no new best."
        ),
        click.option(
            "--config", type=PATH, metavar="FILE.toml", help="Parameters; flags override it."
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command


def read_params(config: Path | None = None, **flags: Any) -> Params:
    return (Params.from_toml(config) if config else Params()).updated(**flags)


def say(message: str) -> None:
    click.echo(message, err=True)


def show(as_json: bool, facts: dict[str, Any], text: str) -> None:
    click.echo(json.dumps(facts, allow_nan=False) if as_json else text)


def table(header: list[str], rows: list[list[Any]]) -> str:
    """Plain columns: the first flush left, the others flush right."""
    lines = [header, *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])])
        for line in lines
    )
