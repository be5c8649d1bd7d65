"""How `solve` and `resume` report a result and exit."""

import gc
import signal
import sys
from collections.abc import Callable
from itertools import islice
from typing import Any, NoReturn

from evott.cli.common import say, show
from evott.cli.keep_options import report_changes
from evott.explain.cost_report import cost_report, who_fares_worst
from evott.explain.unplaced import explain_unplaced
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.runs.result import Result, summary

MOST_EXPLAINED = 10
SETTLED = (
    "No budget was given, and the search keeps arriving at this same result, so more time is "
    "unlikely to help. To search on regardless, give --time."
)


class Ending:
    """The run calls `explain` before it takes its last time, so that the budget pays for it."""

    def __init__(self, problem: Problem | None, as_json: bool) -> None:
        self._problem, self._as_json = problem, as_json
        self._reasons: list[str] = []
        self._lines: list[str] = []
        self._facts: dict[str, Any] = {}

    def explain(self, timetable: Timetable, has_time: Callable[[], bool]) -> None:
        if (problem := self._problem) is None:
            return
        self._facts, changes = report_changes(problem, timetable)
        if self._as_json and not problem.conventions.is_benchmark:
            self._facts["worst"] = who_fares_worst(problem, timetable)
        self._lines = [] if self._as_json else [*cost_report(problem, timetable), *changes]
        if not (unplaced := int((timetable.slots < 0).sum())):
            return
        for reason in islice(explain_unplaced(problem, timetable), MOST_EXPLAINED):
            self._reasons.append(reason)
            if not has_time():
                break
        if unplaced > len(self._reasons):
            self._reasons.append(f"`evott check` explains all {unplaced} unplaced meetings.")

    def exit(self, result: Result, succeeded: bool, ignored: list[str] | None = None) -> NoReturn:
        for sentence in self._reasons + [SETTLED] * (result.stopped_by == "settled"):
            say(sentence)
        facts = result.as_dict() | self._facts | ({} if ignored is None else {"ignored": ignored})
        lines = [
            *self._lines,
            summary(result.verdict, ignored or ()),
            *str(result).splitlines()[1:],
        ]
        show(self._as_json, facts, "\n".join(lines))
        gc.freeze()  # spares the exit a collection of numba's many objects, at the budget's cost
        if result.stopped_by.startswith("SIG"):
            if self._problem:
                say(f"Go on with: evott resume {result.run}")
            sys.exit(128 + signal.Signals[result.stopped_by])
        sys.exit(0 if succeeded else 1)
