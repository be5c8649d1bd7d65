from datetime import date, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

import click

from evott.cli.common import PATH, say
from evott.formats.exports.calendars import Term, write_calendars
from evott.formats.exports.csv_file import write_csv
from evott.formats.exports.handout import Handout
from evott.formats.exports.page import write_page
from evott.formats.exports.workbook import write_workbook
from evott.formats.instance import read_timetable
from evott.formats.tables.faults import nearest
from evott.model.checker import check
from evott.model.errors import InputError
from evott.runs.folder import RunFolder, make_folder
from evott.runs.result import summary

WRITERS = {"csv": write_csv, "xlsx": write_workbook, "html": write_page}


@click.command()
@click.argument("run", type=PATH)
@click.option("--format", "kind", type=click.Choice([*WRITERS, "ics"]), required=True)
@click.option("--out", type=PATH, required=True, help="A file; for ics, a new folder.")
@click.option(
    "--timetable", type=PATH, metavar="FILE", help="An edited table, in place of the run's best."
)
@click.option("--first-day", type=click.DateTime(["%Y-%m-%d"]), help="ics.  [default: next Monday]")
@click.option("--weeks", type=click.IntRange(1, 104), default=12, show_default=True, help="ics.")
@click.option("--timezone", metavar="AREA/CITY", help="ics.  [default: this computer's]")
def export(
    run: Path,
    kind: str,
    out: Path,
    timetable: Path | None,
    first_day: datetime | None,
    weeks: int,
    timezone: str | None,
) -> None:
    """Hand out RUN's timetable."""
    folder = RunFolder(run)
    problem = folder.read_problem()
    folder.require_not_own(out)
    placed = read_timetable(timetable or folder.best, problem)
    if not (verdict := check(problem, placed)).feasible:
        say(f"Warning: {summary(verdict)}")
    make_folder(out.parent)
    if kind == "ics":
        monday = date.today() + timedelta(7 - date.today().weekday())
        term = Term(first_day.date() if first_day else monday, weeks, _zone(timezone))
        if not 1971 <= term.first_day.year <= 9000:
            raise InputError(f"--first-day {term.first_day} is out of range")
        write_calendars(out, Handout(problem, placed), term)
        say(f"{weeks} weeks from {term.first_day}, in the time zone {term.zone.key}.")
    else:
        WRITERS[kind](out, Handout(problem, placed))
    click.echo(f"Wrote {out}")


def _zone(name: str | None) -> ZoneInfo:
    from tzlocal import get_localzone_name

    try:
        return ZoneInfo(name or get_localzone_name() or "UTC")
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        near = nearest(name or "UTC", available_timezones())
        raise InputError(f"--timezone {name!r} is unknown; the nearest is {near!r}") from error
