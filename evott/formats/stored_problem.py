"""A problem as `problem.npz`: small, whatever it was read from, and free of any reader's quirks."""

import hashlib
from dataclasses import asdict
from datetime import time
from pathlib import Path

from evott.formats.archive import pack, unpack
from evott.model.errors import InputError
from evott.model.names import Names
from evott.model.problem import Problem, Source
from evott.model.week import Week

FORMAT = 1
_ARRAYS = (
    "enrolments",
    "seats",
    "room_features",
    "event_features",
    "available",
    "precedences",
    "teaching",
    "courses",
    "pinned_slots",
    "pinned_rooms",
)


def problem_bytes(problem: Problem) -> bytes:
    week = problem.week
    facts = {
        "n_events": problem.n_events,
        "n_students": problem.n_students,
        "day_lengths": [int(length) for length in week.day_lengths],
        "day_names": week.day_names,
        "times": [[start.isoformat(), end.isoformat()] for start, end in week.times],
        "names": problem.names and asdict(problem.names),
        "source": problem.source,
    }
    return pack(FORMAT, facts, {name: getattr(problem, name) for name in _ARRAYS})


def load_problem(path: Path) -> Problem:
    facts, arrays = unpack(path, FORMAT)
    try:
        times = tuple((time.fromisoformat(a), time.fromisoformat(b)) for a, b in facts["times"])
        names = facts["names"] and Names(**{k: tuple(v) for k, v in facts["names"].items()})
        problem = Problem(
            n_events=facts["n_events"],
            n_students=facts["n_students"],
            week=Week(tuple(facts["day_lengths"]), tuple(facts["day_names"]), times),
            names=names,
            **{name: arrays[name] for name in _ARRAYS},
        )
        problem.source = facts["source"] and Source(*facts["source"])
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path}: damaged: {error}") from error
    return problem


def problem_digest(problem: Problem) -> str:
    """Equal for equal problems, whatever their files' names, formats and line ends."""
    digest = hashlib.sha256(f"{problem.n_students} {problem.week.day_starts.tolist()}".encode())
    for name in _ARRAYS:
        array = getattr(problem, name)
        digest.update(f"{name}{array.shape}".encode() + array.astype("<i8").tobytes())
    return digest.hexdigest()
