import sys
from pathlib import Path

import click

from evott.cli.common import PATH, json_option, show, strict_option
from evott.cli.keep_options import sections_option
from evott.explain.cost_report import cost_report, who_fares_worst
from evott.explain.unplaced import explain_unplaced
from evott.formats.ctt_solution import validator_counts
from evott.formats.instance import read_timetable, read_with_ignored
from evott.model import checker
from evott.model.labels import is_from_tables
from evott.runs.result import summary

MOST_SHOWN = 50


@click.command()
@click.argument("instance", type=PATH)
@click.argument("solution", type=PATH)
@sections_option
@strict_option
@json_option
def check(
    instance: Path, solution: Path, sections: Path | None, strict: bool, as_json: bool
) -> None:
    """Judge SOLUTION, a .sln file or an exported table, by the rules of INSTANCE."""
    problem, ignored = read_with_ignored(instance, strict)
    timetable = read_timetable(solution, problem, sections)
    verdict = checker.check(problem, timetable)
    violations = [violation.message for violation in verdict.violations]
    reasons = list(explain_unplaced(problem, timetable)) if verdict.unplaced else []
    more = [f"... and more; --json lists up to {checker.MOST_NAMED} of each kind."]
    shown = violations[:MOST_SHOWN] + more * (len(violations) > MOST_SHOWN)
    facts = {**verdict.as_dict(), "violations": violations, "unplaced_reasons": reasons}
    facts["ignored"] = ignored
    if as_json and is_from_tables(problem):
        facts["worst"] = who_fares_worst(problem, timetable)
    costs = [] if as_json else cost_report(problem, timetable)
    lines = [*shown, *reasons, *costs, summary(verdict, ignored)]
    if problem.is_curriculum_based:
        facts["competition"] = counts = validator_counts(problem, timetable, verdict)
        listed = ", ".join(f"{name.replace('_', ' ')} {count}" for name, count in counts.items())
        lines.append(f"As the competition counts: {listed}.")
    show(as_json, facts, "\n".join(lines))
    sys.exit(0 if verdict.feasible else 1)
