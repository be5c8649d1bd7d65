"""The command group. It imports only the command that is asked for, and keeps errors short."""

import os
import signal
import sys
import traceback
import warnings
from importlib import import_module
from types import FrameType
from typing import Any

import click

from evott.model.errors import InputError, InputNote
from evott.version import __version__

CRASHED = 70  # EX_SOFTWARE; Python's own 1 would say "not feasible"
READER_GONE = 141  # as after SIGPIPE

COMMANDS = {
    "solve": "Evolve a timetable within a CPU budget.",
    "inspect": "Show how a faculty's tables or a registry's export are read.",
    "check": "Judge a timetable, and name what it breaks.",
    "suggest": "List where else a class could go.",
    "diff": "Set two timetables side by side.",
    "replay": "Repeat a run exactly.",
    "resume": "Go on with a run that was stopped.",
    "generate": "Make an instance around a timetable of cost 0.",
    "template": "Write a starter workbook for a faculty.",
    "export": "Hand out a timetable as a table, a page or calendars.",
    "operators": "List the operators, or check and try your own.",
    "batch": "Run instances x seeds x set-ups, here or on a cluster.",
    "report": "Chart runs in one HTML file.",
    "compare": "Test which of several set-ups is better.",
    "table": "Tabulate results as Markdown, LaTeX or CSV.",
    "score": "Rank entrants by the competition's rule.",
    "entry": "Pack a batch's best runs as a competition entry.",
    "calibrate": "Scale the budget to this machine.",
}


class Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return (
            getattr(import_module(f"evott.cli.{cmd_name}"), cmd_name)
            if cmd_name in COMMANDS
            else None
        )

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        name, command, rest = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            from evott.cli.common import refuse_repeated_flags

            refuse_repeated_flags(command, ctx, rest)
        return name, command, rest

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        before = signal.signal(signal.SIGTERM, _interrupt)
        try:
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning
                return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            sys.exit(2)
        except KeyboardInterrupt as stop:
            click.echo("Stopped.", err=True)
            sys.exit(128 + (stop.args[0] if stop.args else signal.SIGINT))
        except (click.ClickException, click.exceptions.Exit):
            raise
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or the last flush would fail again
            sys.exit(READER_GONE)
        except MemoryError:
            click.echo("Error: out of memory.", err=True)
            sys.exit(CRASHED)
        except Exception:
            click.echo(f"{traceback.format_exc()}Error: evott crashed; that is a bug.", err=True)
            sys.exit(CRASHED)
        finally:
            signal.signal(signal.SIGTERM, before)


def _show_warning(
    message: Any, category: type, filename: str, lineno: int, file: Any = None, line: Any = None
) -> None:
    origin = "Note" if category is InputNote else f"{filename}, line {lineno}: {category.__name__}"
    click.echo(f"{origin}: {message}", err=True)


def _interrupt(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt(number)


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="evott")
def program() -> None:
    """An evolutionary toolkit for university course timetabling."""
