import sys
from pathlib import Path

import click

from evott.cli.common import (
    PATH,
    adding_costs,
    cost_option,
    headings_option,
    json_option,
    show,
    strict_option,
    table,
)
from evott.cli.keep_options import sections_option
from evott.explain.cost_report import cost_report, who_fares_worst
from evott.explain.unplaced import explain_unplaced
from evott.explain.usage import in_words, room_use, teacher_loads
from evott.formats.registry import format_of, holds_export, read_timetable, read_with_ignored
from evott.model import checker
from evott.model.errors import InputError
from evott.runs.result import summary

MOST_SHOWN = 50


@click.command()
@click.argument("instance", type=PATH)
@click.argument("solution", type=PATH, required=False)
@headings_option
@cost_option
@sections_option
@strict_option
@json_option
def check(
    instance: Path,
    solution: Path | None,
    headings: Path | None,
    costs: tuple[str, ...],
    sections: Path | None,
    strict: bool,
    as_json: bool,
) -> None:
    """Judge SOLUTION, a .sln or .xml file or an exported table, by the rules of INSTANCE.

    With no SOLUTION, it judges the timetable that a registry's export holds.
    """
    problem, ignored = read_with_ignored(instance, strict, headings)
    problem = adding_costs(problem, costs)
    if not (solution or holds_export(instance, problem)):
        raise InputError(f"{instance}: it holds no timetable of its own; give a SOLUTION to judge")
    timetable = read_timetable(solution or instance, problem, sections)
    verdict = checker.check(problem, timetable)
    violations = [violation.message for violation in verdict.violations]
    reasons = list(explain_unplaced(problem, timetable)) if verdict.unplaced else []
    more = [f"... and more; --json lists up to {checker.MOST_NAMED} of each kind."]
    shown = violations[:MOST_SHOWN] + more * (len(violations) > MOST_SHOWN)
    facts = {**verdict.as_dict(), "violations": violations, "unplaced_reasons": reasons}
    facts["ignored"] = ignored
    usage = []
    if not problem.conventions.is_benchmark:
        rooms, teachers = room_use(problem, timetable), teacher_loads(problem, timetable)
        usage = [f"{table(*in_words(rows))}\n" for rows in (rooms, teachers) if rows]
        facts["room_use"] = [room._asdict() for room in rooms]
        facts["teacher_load"] = [teacher._asdict() for teacher in teachers]
        if as_json:
            facts["worst"] = who_fares_worst(problem, timetable)
    report = [] if as_json else cost_report(problem, timetable)
    lines = [*usage, *shown, *reasons, *report, summary(verdict, ignored)]
    if counts := format_of(problem).validator_counts(problem, timetable, verdict):
        facts["competition"] = counts
        listed = ", ".join(f"{name.replace('_', ' ')} {count}" for name, count in counts.items())
        lines.append(f"As the competition counts: {listed}.")
    show(as_json, facts, "\n".join(lines))
    sys.exit(0 if verdict.feasible else 1)
