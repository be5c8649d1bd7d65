"""How `solve` and `resume` report a result and exit."""

import gc
import signal
import sys
from itertools import islice
from typing import NoReturn

from evott.cli.common import say, show
from evott.cli.keeping import report_changes
from evott.model.blockers import explain_unplaced
from evott.model.cost_report import cost_report, who_fares_worst
from evott.model.labels import is_from_tables
from evott.model.problem import Problem
from evott.runs.result import Result, summary

MOST_EXPLAINED = 10


def end_run(
    result: Result,
    problem: Problem | None,
    as_json: bool,
    succeeded: bool,
    ignored: list[str] | None = None,
) -> NoReturn:
    if problem and result.unplaced:
        for sentence in islice(explain_unplaced(problem, result.timetable), MOST_EXPLAINED):
            say(sentence)
        if result.unplaced > MOST_EXPLAINED:
            say(f"`evott check` explains all {result.unplaced} unplaced events.")
    costs = cost_report(problem, result.timetable) if problem and not as_json else []
    changes, in_words = report_changes(problem, result.timetable)
    facts = result.as_dict() | changes | ({} if ignored is None else {"ignored": ignored})
    if as_json and problem and is_from_tables(problem):
        facts["worst"] = who_fares_worst(problem, result.timetable)
    lines = [
        *costs,
        *in_words,
        summary(result.verdict, ignored or ()),
        *str(result).splitlines()[1:],
    ]
    show(as_json, facts, "\n".join(lines))
    gc.freeze()  # spares the exit a collection of numba's many objects, which the budget pays for
    if result.stopped_by.startswith("SIG"):
        if problem:
            say(f"Go on with: evott resume {result.run}")
        sys.exit(128 + signal.Signals[result.stopped_by])
    sys.exit(0 if succeeded else 1)
