"""Runs through every phase and tuning of the present search. As a program, it pins them anew."""

import hashlib
import json
import warnings
from functools import cache

import numpy as np

import evott
from evott.evolution.budget import CpuClock
from evott.evolution.params import DEFAULT_TIME
from evott.runs.runner import Observers
from evott.runs.solving import start_run
from evott.runs.start import read_beginning
from evott.version import SEARCH_VERSION
from tests.strategies import early_and_late
from tests.support import ROOT, TERM

FILE = ROOT / "tests/pinned.json"
MARKS = 8  # of each run, which tell about where another began to differ
FACULTY_COSTS = [("gaps", 1), ("overfull", 1), ("last_period", 2)]


def planted(events=60, rooms=2, students=90, **changes):
    return evott.generate(events, rooms, students, seed=1)[0].replaced(**changes)


def read(path):
    with warnings.catch_warnings(action="ignore"):
        return evott.read(path)


def ordered(**changes):
    """Orders and courses that the planted timetable does not keep, so that cost 0 is far."""
    precedences = np.arange(16).reshape(-1, 2)
    return planted(precedences=precedences, courses=np.arange(60) // 2, **changes)


def nearly_perfect():
    """The smallest event is held to a last period, so a few flaws always remain."""
    problem = planted(150, 6, 60)
    smallest = np.where(problem.sizes > 0, problem.sizes, 99).argmin()
    return problem.replaced(pinned_slots=np.where(np.arange(150) == smallest, 8, -1))


def overfull(**changes):
    return planted(available=np.tile(np.arange(45) < 24, (60, 1)), **changes)


def sectioned():
    chooses = [(split, student) for split in range(4) for student in range(split, 90, 2)]
    plain = planted(rooms=3)
    return plain.replaced(
        enrolments=plain.enrolments[plain.enrolments[:, 0] >= 12],
        splits=[*np.arange(12) // 3, *[-1] * 48],
        max_sizes=[20] * 12 + [0] * 48,
        choices=chooses,
        costs=[*FACULTY_COSTS, ("clash", 5)],
    )


def kept(problem, **changes):
    """A timetable of it is to be kept, though its first day has closed."""
    earlier = evott.solve(problem, generations=6, effort=0.1, seed=2).timetable
    available = problem.available & (problem.week.day_of > 0)
    rows = np.column_stack([np.arange(problem.n_events), earlier.slots, earlier.rooms])
    changes |= {"available": available, "kept": rows, "kept_sections": earlier.sections}
    stays = problem.week.day_of[earlier.slots] > 0
    start = evott.Timetable(*np.where(stays, rows.T[1:], -1), earlier.sections)
    return problem.replaced(**changes), {"start": start}


def started(problem):
    return problem, {"start": evott.solve(problem, generations=20, effort=0.1, seed=2).timetable}


def lengths():
    costs = [*FACULTY_COSTS, ("building_change", 1)]
    return planted(rooms=3, lengths=[2] * 8 + [1] * 52, buildings=[0, 1, 0], costs=costs)


def with_relations(problem):
    rows = [("same_days", [20, 21]), ("min_gap", [22, 23, 24], 3, 60), ("max_days", [25, 26], 2, 1)]
    return problem.replaced(relations=rows)


def in_sets_of_days():
    courses, day_sets = [*np.arange(8) // 2, *range(8, 60)], [0b00101, 0b01010, 0b10100]
    rows = [(course, days) for course in range(4) for days in day_sets]
    return lengths().replaced(courses=courses, day_sets=rows)


HARD_DAYS = [("gaps", 1), ("days", 2, 4), ("long_day", "hard", 5), ("same_day", "hard")]
# A problem, and how its run differs from 150 short births. Under `time`, the clock is a counter.
CASES = {
    "polish": lambda: (nearly_perfect(), {"generations": 500, "effort": 0.02}),
    "large events": lambda: (planted(students=400), {"generations": 500, "effort": 0.02}),
    "orders and courses": lambda: (ordered(), {}),
    "no pull": lambda: (ordered(), {"crossover": "uniform", "pull": 0}),
    "textbook": lambda: (ordered(), {"local_search": "descent", "crossover": "days"}),
    "too hot": lambda: (ordered(), {"heat": 30, "effort": 0.005}),
    "too cold": lambda: (ordered(), {"heat": 0.1, "pull": 10}),
    "restarts": lambda: (overfull(), {"generations": 300, "effort": 0.005}),
    "start": lambda: started(ordered()),
    "stall": lambda: (ordered(), {"generations": 5000, "stall": 20}),
    "clock": lambda: (ordered(), {"time": 2.0}),
    "curriculum": lambda: (read(TERM), {"generations": 300}),
    "curriculum by the clock": lambda: (read(TERM), {"time": 2.0}),
    "lengths": lambda: (lengths(), {}),
    "sections": lambda: (sectioned(), {}),
    "hard days": lambda: (ordered(rooms=3, costs=HARD_DAYS), {}),
    "faculty restarts": lambda: (overfull(costs=FACULTY_COSTS), {"effort": 0.02}),
    "faculty start": lambda: started(read(TERM)),
    "keep": lambda: kept(sectioned()),
    "keep at a price": lambda: kept(sectioned(), costs=[("clash", 5), ("moved", 20)]),
    "weights": lambda: (ordered(costs=[("in_a_row", 3), ("single_event", 7)]), {}),
    "own cost": lambda: (ordered(costs=[("in_a_row", 1), (early_and_late, 2)]), {}),
    "patterns": lambda: (read(ROOT / "instances/spring.xml"), {}),
    "relations": lambda: (with_relations(in_sets_of_days()), {}),
    "relations kept": lambda: kept(with_relations(sectioned())),
    "no budget": lambda: (read(ROOT / "tests/cases/missed-feasible"), {"time": DEFAULT_TIME}),
}


@cache
def _case(name):
    return CASES[name]()


def trace(name, **changes):
    """The phases of the run, its result, and digests of all its populations up to each mark."""
    problem, own = _case(name)
    own = {"effort": 0.05, **own, **changes}
    problem, start = read_beginning(problem, own.pop("start", None), None, None)
    params = evott.Params(generations=150).updated(**own)
    digest, digests, phases = hashlib.sha256(), [], []

    def note(seen):
        for member in seen.population:
            digest.update(member.slots.astype("<i2").tobytes())
            digest.update(repr([round(float(part), 6) for part in member.fitness.values]).encode())
        digests.append(digest.hexdigest()[:8])
        phases.append(seen.log["phase"])

    clock = CpuClock(lambda: len(digests) / 100, 0.0, exit_cost=0.0)
    result = start_run(problem, params, 1, None, clock, Observers(print, note), start)
    marks = np.linspace(0, len(digests) - 1, MARKS).astype(int)
    return {
        "phases": " ".join(dict.fromkeys(phases)),
        "result": f"{result.generations} births, {result.unplaced} unplaced, soft {result.soft}",
        "digests": " ".join(digests[mark] for mark in marks),
    }


if __name__ == "__main__":
    pinned = {"search_version": SEARCH_VERSION, "runs": {name: trace(name) for name in CASES}}
    FILE.write_text(json.dumps(pinned, indent=1) + "\n")
