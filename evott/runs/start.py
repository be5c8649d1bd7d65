"""The timetable that a run starts from."""

import hashlib
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

from evott.formats.registry import holds_export, is_table, read_timetable, solution_text
from evott.formats.stored_problem import problem_digest
from evott.model.checker import check
from evott.model.errors import InputError, InputNote
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.runs.folder import RunFolder, write_copy
from evott.runs.result import Result, Start, summary


def read_beginning(
    problem: Problem, start: Start | None, keep: Start | None, sections: Path | None
) -> tuple[Problem, Timetable | None]:
    """The problem to solve, and where to start: at `start`, or else at what is to be kept."""
    if sections and start is None and keep is None:
        raise InputError(f"{sections}: sections belong to a timetable to keep or to start from")
    if keep is None:
        return problem, None if start is None else read_start(start, problem, sections)
    from evott.runs.keep import read_keep

    has_none = isinstance(start, str | Path) and is_table(Path(start))
    first = None if start is None else read_start(start, problem, sections if has_none else None)
    problem, kept = read_keep(keep, problem, sections)
    return problem, first or kept


def read_start(start: Start, problem: Problem, sections: Path | None = None) -> Timetable:
    if isinstance(start, Result):
        start = start.timetable
    if isinstance(start, Timetable):
        where, timetable = "start", start
    elif isinstance(start, str | Path):
        where, path = str(start), Path(start)
        timetable = (
            _best_of_run(path, problem)
            if path.is_dir()
            and (RunFolder(path).record.is_file() or not holds_export(path, problem))
            else read_timetable(path, problem, sections)
        )
    else:
        kind = type(start).__name__
        raise InputError(f"start must be a Timetable, a Result or a path, not a {kind}")
    try:
        if sections and (timetable is start or Path(where).is_dir()):
            from evott.formats.faculty.timetable.section_lists import read_sections

            timetable = replace(timetable, sections=read_sections(sections, problem))
        verdict = check(problem, timetable)
    except InputError as error:
        raise InputError(f"{where}: {error}") from error
    if any(verdict.hard.values()):
        warnings.warn(f"{where} is repaired first. {summary(verdict)}", InputNote, stacklevel=3)
    return timetable


def _best_of_run(path: Path, problem: Problem) -> Timetable:
    folder = RunFolder(path)
    instance = folder.read_record()["instance"]
    if instance["digest"] != problem_digest(problem):
        theirs = folder.read_problem()
        if (theirs.n_events, theirs.week.day_lengths) != (
            problem.n_events,
            problem.week.day_lengths,
        ):
            raise InputError(f"{path}: a run of {instance['name']!r}, with other events or days")
        note = f"{path} is a run of another problem, {instance['name']!r}; events go by number."
        warnings.warn(note, InputNote, stacklevel=4)
    return folder.read_best(problem)


def store_start(folder: RunFolder, start: Timetable, problem: Problem) -> dict[str, str]:
    """Returns its entry in `run.json`."""
    content = solution_text(start, problem).encode()
    write_copy(folder.start_of(problem), content)
    return {"sha256": hashlib.sha256(content).hexdigest()}


def stored_start(folder: RunFolder, record: dict[str, Any], problem: Problem) -> Timetable | None:
    return read_timetable(folder.start_of(problem), problem) if record.get("start") else None
