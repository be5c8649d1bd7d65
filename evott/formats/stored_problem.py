"""A problem as `problem.npz`: small, whatever it was read from, and free of any reader's quirks."""

import hashlib
import json
from dataclasses import asdict
from datetime import time
from pathlib import Path
from typing import Any

import numpy as np

from evott.formats.archive import pack, unpack
from evott.formats.registry import FORMATS, format_named
from evott.model.arrays import frozen
from evott.model.costs import CostRule
from evott.model.edition import Edition
from evott.model.errors import InputError
from evott.model.limits import MAX_WEEKS
from evott.model.names import Names
from evott.model.problem import Problem, Source
from evott.model.rules.user_costs import UserCost
from evott.model.week import Week

# Format 2 adds the costs, and those further arrays that differ from their defaults.
# Format 3 adds patterns, relations, titles and more such arrays.
FORMAT = 3
_HASHED_AT_ONCE = 1 << 20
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
        "day_lengths": [int(length) for length in week.grid.day_lengths],
        "day_names": week.day_names,
        "times": _plain_times(week.grid),
        **_clock_facts(problem),
        "names": problem.names and _plain_names(problem.names),
        "source": problem.source,
        **({"declared": problem.declared.format} if problem.declared else {}),
        "costs": _plain_costs(problem),
        **({"earlier": problem.earlier.as_dict()} if problem.earlier else {}),
    }
    return pack(FORMAT, facts, _arrays(problem, with_minutes=True))


def load_problem(path: Path) -> Problem:
    facts, arrays = unpack(path, FORMAT)
    declared = facts.get("declared", "ctt" if facts.get("is_curriculum_based") else None)
    if declared and str(declared) not in FORMATS:
        raise InputError(f"{path}: this evott does not know the format {declared!r}; upgrade evott")
    try:
        times = tuple((time.fromisoformat(a), time.fromisoformat(b)) for a, b in facts["times"])
        names = facts["names"] and _names(facts["names"])
        week = Week(
            tuple(facts["day_lengths"]),
            tuple(facts["day_names"]),
            times,
            facts.get("n_weeks", MAX_WEEKS),
        )
        if "patterns" in facts:
            week = Week.of_patterns(facts["patterns"], week.day_names, week.n_weeks, week)
        given = {name: arrays[name] for name in (*_ARRAYS, *arrays)}
        problem = Problem(
            n_events=facts["n_events"],
            n_students=facts["n_students"],
            week=week if week.patterns else Week(week.day_lengths),
            relations=facts.get("relations", ()),
            costs=[_rule(*row) for row in facts["costs"]] if "costs" in facts else None,
            **{**given, "seats": abs(given["seats"])},
        )
        # Earlier releases stored these unchecked, and their runs must still open as they were.
        problem.week, problem.names, problem.seats = week, names, frozen(given["seats"])
        problem.declared = format_named(declared).conventions if declared else None
        problem.source = facts["source"] and Source(*facts["source"])
        problem.earlier = Edition.from_dict(facts["earlier"]) if "earlier" in facts else None
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path}: damaged: {error}") from error
    return problem


def problem_digest(problem: Problem) -> str:
    """Equal for equal problems, whatever their files' names, formats and line ends."""
    digest = hashlib.sha256(f"{problem.n_students} {problem.week.day_starts.tolist()}".encode())
    if problem.extras:  # only then do the times of day bear on the rules
        digest.update(json.dumps([_plain_costs(problem), _plain_times(problem.week.grid)]).encode())
    if facts := _clock_facts(problem):
        digest.update(json.dumps(facts).encode())
    has_clock_rules = not {"relations", "travel"}.isdisjoint(problem.extras)
    for name, array in _arrays(problem, with_minutes=has_clock_rules).items():
        digest.update(f"{name}{array.shape}".encode())
        for part in np.array_split(array.ravel(), 1 + array.size // _HASHED_AT_ONCE):
            digest.update(part.astype("<i8").tobytes())
    return digest.hexdigest()


def _arrays(problem: Problem, with_minutes: bool) -> dict[str, Any]:
    names = (
        *_ARRAYS,
        *problem.extras,
        *["minutes"] * (with_minutes and bool(problem.minutes.any())),
    )
    return {n: getattr(problem, n) for n in names if n not in ("costs", "relations", "patterns")}


def _clock_facts(problem: Problem) -> dict[str, Any]:
    """Only those that it has, so that other problems keep their digests."""
    week = problem.week
    n_weeks = week.n_weeks != MAX_WEEKS and int(week.n_weeks)
    facts = {"n_weeks": n_weeks, "patterns": week.patterns, "relations": problem.relations}
    return {name: fact for name, fact in facts.items() if fact}


def _plain_names(names: Names) -> dict[str, Any]:
    newer = ("title", "titles", "roomless")
    return {kind: own for kind, own in asdict(names).items() if own or kind not in newer}


def _names(plain: dict[str, Any]) -> Names:
    lists = {kind: tuple(names) for kind, names in plain.items() if kind != "title"}
    return Names(**lists, title=plain.get("title", ""))


def _plain_times(week: Week) -> list[list[str]]:
    return [[start.isoformat(), end.isoformat()] for start, end in week.times]


def _plain_costs(problem: Problem) -> list[list[Any]]:
    """A user's cost has its fingerprint as a fifth part. No code is named here."""
    rows = []
    for cost, weight, limit, who in problem.costs:
        limit = [end.isoformat() for end in limit] if isinstance(limit, tuple) else limit
        own = (
            [cost.fingerprint(problem.week.grid.day_lengths)] if isinstance(cost, UserCost) else []
        )
        rows.append([str(cost), weight, limit, who, *own])
    return rows


def _rule(cost: str, weight: Any, limit: Any, who: str, fingerprint: str = "") -> CostRule:
    limit = tuple(map(time.fromisoformat, limit)) if isinstance(limit, list) else limit
    if fingerprint:
        cost = UserCost(cost, None, fingerprint=fingerprint)
    return CostRule(cost, weight, limit, who)
