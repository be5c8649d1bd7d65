"""What a run hands back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from evott.model.checker import Verdict
from evott.model.labels import counted, listing
from evott.model.problem import Problem
from evott.model.rules.relations import RELATIONS
from evott.model.timetable import Timetable


@dataclass(frozen=True, repr=False)
class Result:
    """`verdict` is the plain checker's. `identical` and `divergence` are set by a replay."""

    timetable: Timetable
    verdict: Verdict
    seed: int
    generations: int
    cpu_seconds: float
    stopped_by: str  # time, generations, optimum, target, stall, settled, callback, fault, a signal
    run: Path | None
    logbook: Any  # a deap.tools.Logbook with the rows of log.csv
    identical: bool | None = None
    divergence: str | None = None
    problem: Problem | None = field(default=None, compare=False)

    @property
    def feasible(self) -> bool:
        return self.verdict.feasible

    @property
    def soft(self) -> int:
        return self.verdict.soft

    @property
    def unplaced(self) -> int:
        return self.verdict.unplaced

    @property
    def distance(self) -> int:
        return self.verdict.distance

    def as_dict(self) -> dict[str, Any]:
        replayed = {"identical": self.identical, "divergence": self.divergence}
        return {
            **self.verdict.as_dict(),
            "seed": self.seed,
            "generations": self.generations,
            "cpu_seconds": round(self.cpu_seconds, 3),
            "stopped_by": self.stopped_by,
            "run": self.run and str(self.run),
            **({} if self.identical is None else replayed),
        }

    def __repr__(self) -> str:
        """What a notebook shows."""
        names = ["feasible", "soft", *["unplaced"] * bool(self.unplaced), "seed", "generations"]
        names += ["cpu_seconds", "stopped_by", "run", "identical", "divergence"]
        facts = self.as_dict()
        shown = (f"{name}={facts[name]!r}" for name in names if facts.get(name) is not None)
        return f"Result({', '.join(shown)})"

    def __str__(self) -> str:
        effort = (
            f"{counted(self.generations, 'generation')} in {self.cpu_seconds:.1f} s of CPU time"
        )
        lines = [
            summary(self.verdict),
            f"Seed {self.seed}, {effort}; stopped by: {self.stopped_by}.",
        ]
        if self.identical is not None:
            lines.append(
                f"The replay diverged: {self.divergence}."
                if self.divergence
                else "The replay is identical."
            )
        return "\n".join(lines + [f"Run folder: {self.run}"] * (self.run is not None))


Start = Timetable | Result | str | Path  # what a run can start from, or keep


def summary(verdict: Verdict, ignored: Sequence[str] = ()) -> str:
    faults = [f"{kind.replace('_', ' ')} {count}" for kind, count in verdict.hard.items() if count]
    if verdict.unplaced:
        unplaced = counted(verdict.unplaced, "meeting")
        faults.append(f"{unplaced} unplaced, distance {verdict.distance}")
    costs = {kind: n for kind, n in verdict.soft_by_kind.items() if n or kind not in RELATIONS}
    kinds = ", ".join(f"{kind.replace('_', ' ')} {n}" for kind, n in costs.items())
    text = f"Not feasible: {', '.join(faults)}." if faults else "Feasible."
    text += f" Soft cost {verdict.soft}{f' ({kinds})' if kinds else ''}."
    if pairs := verdict.same_day - verdict.days_short:
        text += f" {counted(pairs, 'pair')} of one course's meetings on the same day."
    if verdict.days_short:
        text += f" {counted(verdict.days_short, 'day')} short of the events' min_days."
    if ignored:
        text += f" Not used: {listing(item.rpartition(': ')[2] for item in ignored)}."
    return text
