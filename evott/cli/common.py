"""Options and output that several commands share."""

import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from evott.evolution.params import DEFAULT_TIME, Params, require_parameter
from evott.evolution.tuning import DEFAULTS
from evott.model.errors import InputError

if TYPE_CHECKING:
    from evott.model.problem import Problem

PATH = click.Path(path_type=Path)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
strict_option = click.option(
    "--strict", is_flag=True, help="Refuse tables with a column, sheet or file that is not used."
)
headings_option = click.option(
    "--headings", type=PATH, metavar="FILE", help="A table that says what the headings mean."
)
cost_option = click.option(
    "--cost",
    "costs",
    multiple=True,
    metavar="FILE.py[:NAME][=WEIGHT]",
    help="A cost of your own, added to the instance's. May be repeated.",
)
published_option = click.option(
    "--published",
    type=PATH,
    multiple=True,
    metavar="FILE.csv",
    help="Figures to show beside ours: a column 'instance', and one for each method.",
)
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
            "--stall",
            type=int,
            metavar="N",
            help="Cool down and stop after N births with no new best.",
        ),
        click.option(
            "--target", type=int, metavar="COST", help="Stop at a feasible timetable this cheap."
        ),
        click.option(
            "--config", type=PATH, metavar="FILE.toml", help="Parameters; flags override it."
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command


def read_params(
    preset: str | None = None,
    config: Path | None = None,
    settings: Mapping[str, Any] | None = None,
    **flags: Any,
) -> Params:
    """The preset, then the file, then `--set` and the flags."""
    params = Params.from_preset(preset) if preset else Params()
    params = Params.from_toml(config, params) if config else params
    for name in settings or ():
        if flags.get(name) is not None:
            raise InputError(f"{name} is given twice, by --set and by --{name.replace('_', '-')}")
    return params.updated(**{**flags, **(settings or {})})


def adding_costs(problem: "Problem", specs: Sequence[str]) -> "Problem":
    if not specs:
        return problem
    from evott.plugins.costs import read_cost_rows, with_costs

    return with_costs(problem, read_cost_rows(specs))


def parse_settings(texts: Sequence[str], lists: bool = False) -> dict[str, Any]:
    """From `NAME=VALUE`. With `lists`, each value is a list, from `NAME=A,B,C`."""
    settings: dict[str, Any] = {}
    for text in texts:
        name, _, written = text.partition("=")
        name = name.strip().replace("-", "_")
        values = [value.strip() for value in (written.split(",") if lists else [written])]
        try:
            if not name or not all(values):
                raise InputError(f"expected NAME=VALUE{'[,VALUE...]' * lists}")
            require_parameter(name)
            if name in settings:
                raise InputError(f"{name} is given twice")
            checked = (Params().updated(**{name: _value(one)}) for one in values)
            typed = [(DEFAULTS | params.as_dict())[name] for params in checked]
        except InputError as error:
            raise InputError(f"--set {text}: {error}") from error
        settings[name] = list(dict.fromkeys(typed)) if lists else typed[0]
    return settings


def _value(text: str) -> Any:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return {"true": True, "false": False}.get(text.lower(), text.strip("\"'"))


def refuse_repeated_flags(command: click.Command, ctx: click.Context, args: list[str]) -> None:
    """click would keep the last value and drop the others."""
    ctx = click.Context(command, ctx, command.name)
    try:
        _, rest, given = command.make_parser(ctx).parse_args(list(args))
    except click.UsageError:
        return  # the command's own parsing reports it
    for option in given:
        takes_one = isinstance(option, click.Option) and not (option.multiple or option.is_flag)
        if takes_one and given.count(option) > 1:
            raise InputError(f"{option.opts[0]} is given twice, but takes one value")
    if isinstance(command, click.Group) and rest and (inner := command.get_command(ctx, rest[0])):
        refuse_repeated_flags(inner, ctx, rest[1:])


def new_folder(name: str, ending: str = "") -> Path:
    """An unused name in `runs/`, with the date and time."""
    name = f"{name}-{datetime.now():%Y%m%d-%H%M%S}{ending}"
    paths = (Path("runs", name if copy == 1 else f"{name}-{copy}") for copy in count(1))
    return next(path for path in paths if not path.exists())


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
