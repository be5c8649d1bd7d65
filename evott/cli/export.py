import re
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

import click
from click.core import ParameterSource

from evott.changes.named import NamedTimetable
from evott.cli.common import PATH, say
from evott.cli.keep_options import sections_option
from evott.cli.outputs import force_option, prepare_output
from evott.formats.exports.calendars.appointments import diary_of
from evott.formats.exports.calendars.folder import write_calendars
from evott.formats.exports.calendars.term import Term
from evott.formats.exports.calendars.updating import updating
from evott.formats.exports.csv_file import write_csv, write_sections
from evott.formats.exports.handout import Handout
from evott.formats.exports.page import write_page
from evott.formats.exports.workbook import write_workbook
from evott.formats.registry import read_timetable
from evott.model.checker import check
from evott.model.errors import InputError
from evott.model.labels import counted, listing
from evott.model.similarity import nearest
from evott.runs.folder import RunFolder
from evott.runs.keep import uid_origin
from evott.runs.opening import edition_after
from evott.runs.result import summary

_OF_TIMETABLES = ("csv", "sections", "xlsx", "html", "ics")
FORMATS = (*_OF_TIMETABLES, "iohanalyzer")
_ROUNDS = {"all": None, "latest": 1, "none": 0}
_FORMATS_OF_OPTION = {
    "title": ("html", "xlsx", "ics"),
    "changes": ("html", "xlsx"),
    **dict.fromkeys(("timetable", "sections", "without_students"), _OF_TIMETABLES),
}
_DATES = re.compile(r"\s*(\d{4}-\d\d?-\d\d?)(?:\s*\.\.\s*(\d{4}-\d\d?-\d\d?))?\s*")


@click.command()
@click.argument("run", type=PATH)
@click.option("--format", "kind", type=click.Choice(FORMATS), required=True)
@click.option(
    "--out", type=PATH, required=True, help="A file; for ics and iohanalyzer, a new folder."
)
@click.option(
    "--timetable", type=PATH, metavar="FILE", help="An edited table, in place of the run's best."
)
@sections_option
@click.option("--without-students", is_flag=True, help="Leave out students' names and enrolments.")
@click.option("--title", metavar="TEXT", help="html, xlsx, ics.  [default: the instance's name]")
@click.option(
    "--changes",
    type=click.Choice(list(_ROUNDS)),
    default="all",
    show_default=True,
    help="html, xlsx: the rounds of changes to list and mark.",
)
@click.option("--first-day", type=click.DateTime(["%Y-%m-%d"]), help="ics.  [default: next Monday]")
@click.option("--weeks", type=click.IntRange(1, 104), default=12, show_default=True, help="ics.")
@click.option("--timezone", metavar="AREA/CITY", help="ics.  [default: this computer's]")
@click.option(
    "--holiday", multiple=True, metavar="DATE[..DATE]", help="ics: days off. May be repeated."
)
@click.option("--updates", type=PATH, metavar="DIR", help="ics: the calendars last handed out.")
@force_option
def export(
    run: Path,
    kind: str,
    out: Path,
    timetable: Path | None,
    sections: Path | None,
    without_students: bool,
    title: str | None,
    changes: str,
    force: bool,
    **for_calendars: Any,
) -> None:
    """Hand out RUN's timetable. For iohanalyzer, export the logs of a run or a batch."""
    for name, kinds in (_FORMATS_OF_OPTION | dict.fromkeys(for_calendars, ("ics",))).items():
        source = click.get_current_context().get_parameter_source(name)
        if kind not in kinds and source != ParameterSource.DEFAULT:
            flag = f"--{name.replace('_', '-')}"
            say(f"Note: {flag} is not used; it is for --format {listing(kinds)}.")
    if kind == "iohanalyzer":
        return _export_logs(run, out, force)
    if without_students and kind == "sections":
        raise InputError("--without-students would leave nothing of --format sections")
    folder = RunFolder(run)
    handout = _handout(folder, timetable, sections)
    handout.given_title = (title or "").strip()
    handout.rounds = handout.rounds[: _ROUNDS[changes]]
    prepare_output(out, [timetable, sections], force)
    if kind == "ics":
        _export_calendars(out, handout, not without_students, **for_calendars)
    elif kind in ("xlsx", "html"):
        (write_workbook if kind == "xlsx" else write_page)(out, handout, not without_students)
    else:
        (write_csv if kind == "csv" else write_sections)(out, handout)
    if kind == "sections" and not any(handout.sections):
        say("Note: no event has sections, so the table has only its header.")
    click.echo(f"Wrote {out}")


def _export_logs(runs: Path, out: Path, force: bool) -> None:
    from evott.analysis.iohanalyzer import write_iohanalyzer
    from evott.analysis.loading import load

    loaded = load(runs)
    prepare_output(out, force=force)
    for warning in write_iohanalyzer(out, loaded):
        say(f"Warning: {warning}")
    click.echo(f"Wrote {out}")


def _handout(folder: RunFolder, table: Path | None, sections: Path | None) -> Handout:
    """An edited table is the edition after the run's own."""
    problem, origin = folder.read_problem(), uid_origin(folder)
    best = folder.read_best(problem) if folder.best.exists() or not table else None
    placed = read_timetable(table or folder.best, problem, sections, best)
    if not (verdict := check(problem, placed)).feasible:
        say(f"Warning: {summary(verdict)}")
    if table and (own := [cost for cost in problem.user_costs if problem.is_hard(cost)]):
        say(f"Note: your hard cost {listing(own)} is not checked here; `check --cost` does that.")
    handout = Handout(problem, placed, origin)
    if best and (table or sections):
        own_edition = NamedTimetable(problem, best, origin).edition
        handout.edition = edition_after(own_edition, handout, table)
    return handout


def _export_calendars(
    out: Path,
    handout: Handout,
    with_students: bool,
    first_day: datetime | None,
    weeks: int,
    timezone: str | None,
    holiday: tuple[str, ...],
    updates: Path | None,
) -> None:
    monday = date.today() + timedelta(7 - date.today().weekday())
    term = Term(first_day.date() if first_day else monday, weeks, _zone(timezone))
    if not 1971 <= term.first_day.year <= 9000:
        raise InputError(f"--first-day {term.first_day} is out of range")
    if updates and not first_day:
        raise InputError("--updates needs the term's --first-day, or it would move every entry")
    term = term._replace(holidays=frozenset(day for text in holiday for day in _days(text, term)))
    diary = diary_of(handout, term)
    diary = updating(updates, diary) if updates else diary
    write_calendars(out, diary, handout.title, term, with_students)
    off = f", without {counted(len(term.holidays), 'day')}" * bool(term.holidays)
    say(f"{weeks} weeks from {term.first_day}{off}, in the time zone {term.zone.key}.")
    if not first_day:
        say(f"Only calendars with --first-day {term.first_day} will update these.")


def _days(text: str, term: Term) -> list[date]:
    """Those of a holiday that lie within the term."""
    if not (match := _DATES.fullmatch(text)):
        raise InputError(f"--holiday {text!r}: expected 2027-05-06, or 2027-03-26..2027-04-05")
    try:
        first, last = (date(*map(int, day.split("-"))) for day in (match[1], match[2] or match[1]))
    except ValueError as error:
        raise InputError(f"--holiday {text!r}: {error}") from error
    if last < first:
        raise InputError(f"--holiday {text!r}: it ends before it starts")
    first, last = max(first, term.first_day), min(last, term.last_day)
    if last < first:
        say(f"Note: --holiday {text} is outside the term, {term.first_day}..{term.last_day}.")
    return [first + timedelta(day) for day in range((last - first).days + 1)]


def _zone(name: str | None) -> ZoneInfo:
    from tzlocal import get_localzone_name

    try:
        return ZoneInfo(name or get_localzone_name() or "UTC")
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        near = nearest(name or "UTC", available_timezones())
        raise InputError(f"--timezone {name!r} is unknown; the nearest is {near!r}") from error
