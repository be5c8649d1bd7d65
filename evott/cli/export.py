from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from evott.changes.named import NamedTimetable
from evott.cli.calendar_options import calendar_options, export_calendars
from evott.cli.common import PATH, say
from evott.cli.keep_options import sections_option
from evott.cli.outputs import force_option, prepare_output
from evott.formats.exports.csv_file import write_csv, write_sections
from evott.formats.exports.handout import Handout
from evott.formats.exports.page import write_page
from evott.formats.exports.workbook import write_workbook
from evott.formats.registry import read_timetable
from evott.model.checker import check
from evott.model.errors import InputError
from evott.model.labels import listing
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
@calendar_options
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
        export_calendars(out, handout, not without_students, **for_calendars)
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
