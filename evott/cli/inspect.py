import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from evott.cli.common import PATH, headings_option, json_option, say, show
from evott.cli.outputs import force_option, prepare_output
from evott.explain.overview import overview
from evott.formats.atomic import write_text
from evott.formats.faculty.format import FORMAT
from evott.formats.faculty.inspecting.draft import draft_text
from evott.formats.faculty.inspecting.survey import GUESSED, PART, Column, File, Survey, survey
from evott.formats.registry import format_at, read_with_ignored
from evott.model.costs import COMPETITION
from evott.model.errors import InputError
from evott.model.labels import counted, names_of
from evott.model.problem import Problem

MOST_FAULTS, LONGEST_CELL = 30, 24


@click.command()
@click.argument("instance", type=PATH)
@headings_option
@click.option(
    "--draft", type=PATH, metavar="FILE.csv", help="Write a table of headings to correct."
)
@force_option
@json_option
def inspect(
    instance: Path, headings: Path | None, draft: Path | None, force: bool, as_json: bool
) -> None:
    """Show how INSTANCE is read, column by column, and what is merged, left out or missing."""
    if not instance.exists():
        raise InputError(f"{instance}: there is no such file or folder")
    if format_at(instance) is FORMAT:
        found = survey(instance, headings)
    elif draft:
        raise InputError(f"--draft is for tables, and {instance} holds none")
    else:
        problem, ignored = read_with_ignored(instance, False, headings)
        found = Survey([], [f"{what} is not used" for what in ignored], [], (), problem)
    if draft and draft.suffix.lower() != ".csv":
        raise InputError(f"{draft}: the name must end in .csv")
    if draft:
        prepare_output(draft, [instance, headings], force)
        write_text(
            draft, "\N{BYTE ORDER MARK}" * (not (text := draft_text(found)).isascii()) + text
        )
    missing = list(_missing(found.problem)) if found.problem else []
    show(as_json, _facts(found, missing), "\n".join(_lines(found, missing)))
    if draft:
        say(f"Wrote {draft}. Correct its column `means`, and then give it as --headings {draft}")
    elif not found.problem:
        sys.exit(2)


def _missing(problem: Problem) -> Iterator[str]:
    """What the tables need not have, but most faculties would want."""
    if problem.conventions.is_benchmark:
        return
    if not problem.n_students:
        yield "no students or groups, so no clash of theirs is avoided"
    if not problem.n_teachers:
        yield "no teachers, so one of them may get two classes at once"
    if not names_of(problem).titles:
        yield "no titles, so what is handed out shows names alone"
    if problem.costs == COMPETITION:
        yield "no table `costs`, so the competition's count, and no student may have a clash"


def _facts(found: Survey, missing: list[str]) -> dict[str, Any]:
    files = [
        {**file._asdict(), "columns": [c._asdict() for c in file.columns]} for file in found.files
    ]
    facts = {"readable": found.problem is not None, "files": files, "notes": found.notes}
    facts |= {"faults": found.faults, "missing": missing}
    if problem := found.problem:
        facts["counts"] = {
            "events": len(set(names_of(problem).events)),
            "meetings": problem.n_events,
            "students": int(problem.group_sizes.sum()),
            "teachers": problem.n_teachers,
            "rooms": problem.n_rooms,
            "patterns": len(problem.week.patterns),
            "relations": len(problem.relations),
        }
    return facts


def _lines(found: Survey, missing: list[str]) -> Iterator[str]:
    for file in found.files:
        yield from (_heading(file), *_columns(file.columns), "")
    more = [f"... and {len(found.faults) - MOST_FAULTS:,} more"] * (len(found.faults) > MOST_FAULTS)
    for title, sentences in (
        ("Merged, left out or guessed", found.notes),
        ("Missing, though not needed", missing),
        ("To mend", found.faults[:MOST_FAULTS] + more),
    ):
        if sentences:
            yield from (f"{title}:", *(f"  - {sentence}" for sentence in sentences), "")
    yield from overview(found.problem) if found.problem else ["It cannot be solved as it is."]


def _heading(file: File) -> str:
    if file.table:
        return f"{file.name}: {counted(file.rows, 'row')}, read as `{file.table}`"
    return f"{file.name}: not used" + f"; is it `{file.suggestion}`?" * bool(file.suggestion)


def _columns(columns: list[Column]) -> Iterator[str]:
    rows = [(_plain(c.heading, 60), _meaning(c), ", ".join(map(_plain, c.values))) for c in columns]
    widths = [max((len(row[n]) for row in rows), default=0) for n in (0, 1)]
    for (heading, meaning, values), column in zip(rows, columns, strict=True):
        yield f"  {heading:{widths[0]}}  {meaning:{widths[1]}}  {values}".rstrip()
        if column.reason:
            yield f"  {'':{widths[0]}}  ({column.reason})"


def _meaning(column: Column) -> str:
    if column.how == PART:
        return f"part of {column.means}" if column.means else "used"
    if column.means:
        return column.means + ", guessed" * (column.how == GUESSED)
    return column.how + f"; {column.suggestion}?" * bool(column.suggestion)


def _plain(cell: str, longest: int = LONGEST_CELL) -> str:
    """On one line, and with nothing that would steer a terminal."""
    text = "".join(letter if letter.isprintable() else " " for letter in cell)
    return text if len(text) <= longest else f"{text[: longest - 3]}..."
