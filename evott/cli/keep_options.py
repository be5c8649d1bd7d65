"""The options that name an earlier timetable, and what `solve` says has changed since it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from evott.cli.common import PATH
from evott.model.problem import Problem
from evott.model.timetable import Timetable

if TYPE_CHECKING:
    from evott.changes.difference import Change

MOST_SHOWN = 40

keep_option = click.option(
    "--keep", type=PATH, metavar="TIMETABLE|RUN", help="Change this as little as can be."
)
sections_option = click.option(
    "--sections", type=PATH, metavar="FILE", help="The table of who is in which section."
)


def report_changes(
    problem: Problem | None, timetable: Timetable
) -> tuple[dict[str, Any], list[str]]:
    """For `--json`, and as lines. Both are empty unless the problem keeps a timetable."""
    if not (problem and problem.earlier):
        return {}, []
    from evott.changes.named import NamedTimetable

    changes = NamedTimetable(problem, timetable).changes
    moved = sum(change.kind == "moved" for change in changes)
    facts = {"moved": moved, "changes": [change.as_dict() for change in changes]}
    return facts, change_lines(changes, False, "the exported workbook")


def change_lines(changes: "Sequence[Change]", shows_all: bool, what_lists_all: str) -> list[str]:
    from evott.changes.difference import changes_summary

    lines = [str(change) for change in (changes if shows_all else changes[:MOST_SHOWN])]
    if more := len(changes) - len(lines):
        lines.append(f"... and {more:,} more; {what_lists_all} lists all.")
    return [*lines, changes_summary(changes)]
