"""A crossover on trial: beside the default and the controls, on the same instances and seeds."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from evott.analysis.comparison import compare
from evott.analysis.loading import load
from evott.campaign.setups import LoadedSetup, Setup, load_setups
from evott.campaign.trial_term import generate_term
from evott.evolution.operators.crossover import CONTROLS
from evott.evolution.params import Params
from evott.formats.atomic import write_text
from evott.formats.tim import write_tim
from evott.model.generator import generate
from evott.model.labels import listing
from evott.runs.folder import make_folder

# With five set-ups, these and the terms take under four minutes on two cores.
PAIRS, SECONDS = 16, 3.5
# About the same work with no clock, for a crossover that would spend its time on its first call.
UNTIMED, LONG_COMPILING_SECONDS = {"generations": 500, "effort": 0.2}, 0.5
# Events, rooms, students and features. With fewer of the last two every crossover reaches 0, and
# with more, all end alike.
SIZES = ((400, 10, 200, 15),) * 4
TERMS = 2


def planted_instances(folder: Path) -> list[Path]:
    make_folder(folder)
    paths = [folder / f"trial-{number}.tim" for number in range(1, len(SIZES) + 1)]
    for seed, (path, size) in enumerate(zip(paths, SIZES, strict=True), 1):
        write_tim(path, generate(*size, seed=seed)[0])
    return paths


def terms(folder: Path) -> list[Path]:
    """What helps to find a planted timetable may not help where there is none."""
    paths = [folder / f"term-{number}.ctt" for number in range(1, TERMS + 1)]
    for seed, path in enumerate(paths, 1):
        write_text(path, generate_term(seed))
    return paths


def trial_seeds(n_instances: int) -> list[int]:
    return list(range(1, max(PAIRS // n_instances, 1) + 1))


def trial_setups(spec: str, params: Params) -> list[LoadedSetup]:
    """The one on trial comes first."""
    crossovers = dict.fromkeys([spec, Params().crossover, *CONTROLS])
    return load_setups([Setup(params.updated(crossover=crossover)) for crossover in crossovers])


def judge(batch: Path, setup: LoadedSetup, only: Sequence[Path] = ()) -> dict[str, Any]:
    """A comparison against the one on trial, with a `ranking` and a `verdict`.

    It may take `only` some of the generated instances.
    """
    runs = load(batch).only(instance=[path.stem for path in only] or None)
    crossover = setup.shown["crossover"]
    names = dict(zip(runs.results["crossover"], runs.results["setup"], strict=True))
    found = compare(runs, against=names[crossover])
    roles = {
        names.get(Params().crossover): "default",
        **{names.get(c): "control" for c in CONTROLS},
    }
    roles[names[crossover]] = "on trial"
    ranked = sorted(found.setups, key=lambda one: (one["mean_rank"] or 0, one["mean"] or 0))
    return {
        "crossover": crossover,
        "ranking": [{**one, "role": roles.get(one["name"], "")} for one in ranked],
        "verdict": _sentence(names[crossover], found.comparisons, roles),
        "batch": str(batch),
        **asdict(found),
    }


def _sentence(name: str, tests: list[dict[str, Any]], roles: dict[Any, str]) -> str:
    def rivals(outcome: Any) -> str:
        found = [test["b"] for test in tests if outcome(test)]
        return listing(f"the {roles[b]} {b}" if b in roles else b for b in found)

    clauses = {
        "is better than": rivals(lambda test: test["better"] == name),
        "is worse than": rivals(lambda test: test["better"] == test["b"]),
        "cannot be told from": rivals(lambda test: test["better"] is None),
    }
    where = "this instance" if tests[0]["instances"] == 1 else "these instances"
    said = [f"{clause} {others}" for clause, others in clauses.items() if others]
    return f"On {where}, {name} {'; it '.join(said)}."
