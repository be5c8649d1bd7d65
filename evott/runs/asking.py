"""Questions about a timetable that need no search: where else a class could go, what changed."""

import warnings
from pathlib import Path

from evott.changes.difference import changes_between
from evott.changes.outcome import Difference, losers_and_gainers
from evott.changes.suggesting.options import Option, meetings_called, options_for
from evott.model.checker import check
from evott.model.errors import InputError, InputNote
from evott.model.labels import listing
from evott.model.problem import Problem
from evott.runs.opening import Opened, open_pair, open_timetable
from evott.runs.result import Start


def suggest(
    timetable: Start,
    event: str | int,
    problem: Problem | None = None,
    *,
    section: str | None = None,
    meeting: int | None = None,
    sections: str | Path | None = None,
) -> list[Option]:
    """The other places for an event, given by its name or a meeting's index, best first.

    `timetable` is a `Result` or a run folder; or, with its `problem`, a `Timetable` or a file.
    """
    opened = open_timetable(timetable, problem, Path(sections) if sections else None)
    return suggestions(opened, event, section, meeting)


def diff(before: Start, after: Start, problem: Problem | None = None) -> Difference:
    """Each is as for `suggest`. A timetable without a problem takes the other's."""
    return difference(*open_pair(before, after, problem))


def suggestions(
    opened: Opened, event: str | int, section: str | None, meeting: int | None
) -> list[Option]:
    named = opened.named
    if isinstance(event, str):
        events = meetings_called(named, event, None if section is None else str(section), meeting)
    elif event in range(named.problem.n_events):
        events = [int(event)]
    else:
        raise InputError(f"an event is a name, or 0 to {named.problem.n_events - 1}, not {event!r}")
    _note_uncounted(named.problem, "here")
    return options_for(named, events)


def difference(before: Opened, after: Opened) -> Difference:
    sides = before.named, after.named
    verdicts = [check(side.problem, side.timetable) for side in sides]
    where = "here"
    if before.run and after.run:
        verdicts = [
            run.verdict_of(side.problem, side.timetable) if _uncounted(side.problem) else verdict
            for run, side, verdict in zip((before.run, after.run), sides, verdicts, strict=True)
        ]
        where = "in who gains and loses"
    _note_uncounted(sides[1].problem if _uncounted(sides[1].problem) else sides[0].problem, where)
    if set(sides[0].problem.costs) != set(sides[1].problem.costs):
        note = "Their costs differ, and each is judged by its own; --instance judges both alike."
        warnings.warn(note, InputNote, stacklevel=3)
    changes = changes_between(before.edition, after.edition, sides[0].people | sides[1].people)
    return Difference(changes, verdicts[0], verdicts[1], *losers_and_gainers(*sides))


def _uncounted(problem: Problem) -> list[str]:
    return [str(cost) for cost in problem.user_costs if cost.function is None]


def _note_uncounted(problem: Problem, where: str) -> None:
    if own := _uncounted(problem):
        note = f"Your cost {listing(map(repr, own))} is not counted {where}; give it with --cost."
        warnings.warn(note, InputNote, stacklevel=4)
