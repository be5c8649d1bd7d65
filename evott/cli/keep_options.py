"""The options that name an earlier timetable, and what `solve` says has changed since it."""

from typing import Any

import click

from evott.cli.common import PATH
from evott.model.problem import Problem
from evott.model.timetable import Timetable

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
    from evott.changes.difference import changes_summary
    from evott.changes.named import NamedTimetable

    changes = NamedTimetable(problem, timetable).changes
    lines = [str(change) for change in changes[:MOST_SHOWN]]
    if len(changes) > MOST_SHOWN:
        lines.append(
            f"... and {len(changes) - MOST_SHOWN:,} more; the exported workbook lists all."
        )
    lines.append(changes_summary(changes))
    moved = sum(change.kind == "moved" for change in changes)
    return {"moved": moved, "changes": [change.as_dict() for change in changes]}, lines
