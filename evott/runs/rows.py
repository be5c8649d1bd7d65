"""The rows that a birth adds to the logs."""

import zlib
from collections.abc import Sequence
from functools import reduce
from math import fsum
from typing import Any

import numpy as np

from evott.evolution.evolution import Evolution
from evott.evolution.individual import Individual, diversity
from evott.evolution.loop import Birth
from evott.model.arrays import BoolArray
from evott.model.twins import Twins, twins_of
from evott.runs.logs import BIRTH_COLUMNS, member_columns

Row = dict[str, Any]
_EMPTY_BIRTH = dict.fromkeys(BIRTH_COLUMNS)


def generation_row(evolution: Evolution, birth: Birth, cpu_seconds: float) -> Row:
    context, population = evolution.context, evolution.population
    best, conditions = context.best.cost, context.phase.conditions
    costs = [member.fitness.values[-1] for member in population]
    return {
        "generation": evolution.generation,
        "cpu_seconds": round(cpu_seconds, 4),
        "progress": context.progress,
        "phase": context.phase.name,
        "heat": context.heat,
        "pull": round(conditions.pull, 4),
        "population": len(population),
        "best_soft": best.soft,
        "best_unplaced": best.unplaced,
        "best_distance": best.distance,
        **{f"best_{kind}": cost for kind, cost in best.soft_by_kind.items()},
        "min_cost": round(min(costs), 2),
        # The built-in `sum` rounds floats differently from one Python to the next.
        "mean_cost": round(fsum(costs) / len(costs), 2),
        "max_cost": round(max(costs), 2),
        "feasible_share": round(sum(m.cost.hard == 0 for m in population) / len(population), 4),
        "diversity": round(diversity(population, twins_of(context.problem)), 4),
        # The letter keeps a spreadsheet or a data frame from taking it for a number.
        "checksum": f"x{zlib.crc32(birth.child.slots.astype('<i2').tobytes()):08x}",
    }


def birth_row(evolution: Evolution, birth: Birth, cpu_seconds: float) -> Row:
    child, survived = birth.child, birth.left_out is not birth.child
    stages = {"crossed": birth.crossed, "repaired": birth.repaired, "improved": child}
    parents = birth.parents[: 1 if child.father is None else None]  # a clone uses only the first
    ids = [child.mother, *(parent.id for parent in parents[1:])]
    return {
        **_EMPTY_BIRTH,
        "generation": evolution.generation,
        "cpu_seconds": round(cpu_seconds, 4),
        "operator": child.operator,
        "mother": child.mother,
        "father": child.father,
        **{
            f"{stage}_{kind}": getattr(individual.cost, kind)
            for stage, individual in stages.items()
            for kind in ("hard", "soft")
        },
        "cost": round(child.fitness.values[-1], 2),
        "survived": int(survived),
        "replaced": birth.left_out.id if birth.left_out and survived else None,
        "new_best": int(evolution.context.best.id == evolution.generation),
        "parents": None if child.mother is None else " ".join(map(str, ids)),
        **(_descent(birth, parents, twins_of(evolution.context.problem)) if parents else {}),
    }


def _descent(birth: Birth, parents: Sequence[Individual], twins: Twins) -> Row:
    """How the crossover's child and the finished one stand to their parents."""
    guide, child, *theirs = twins.places(
        [one.slots for one in (birth.crossed, birth.child, *parents)]
    )
    holds = [twins.shared(guide, places) for places in theirs]
    moves = ~holds[0] & twins.is_placed(guide)
    row = {
        "crossed_to_mother": _count(~holds[0]),
        "distance_to_mother": _count(~twins.shared(child, theirs[0])),
        "guide_moves": _count(moves),
        "guide_followed": _count(moves & twins.shared(guide, child)),
        "gain": round(parents[0].fitness.values[-1] - birth.child.fitness.values[-1], 2),
    }
    if len(parents) == 1:
        return row
    of_father, of_none = _count(holds[1] > holds[0]), _count(~reduce(np.logical_or, holds))
    return row | {
        "parent_distance": _count(~twins.shared(theirs[0], theirs[1])),
        "crossed_to_father": _count(~holds[1]),
        "distance_to_father": _count(~twins.shared(child, theirs[1])),
        "from_mother": _count(holds[0] > reduce(np.logical_and, holds)),
        "from_father": of_father,
        "from_others": row["crossed_to_mother"] - of_father - of_none,
        "from_none": of_none,
    }


def _count(flags: BoolArray) -> int:
    return int(np.count_nonzero(flags))


def snapshot_rows(evolution: Evolution) -> list[Row]:
    """Rooms and sections are left out where the search derives them from the slots."""
    search, rows = evolution.context.search, []
    names = [name for part in member_columns(search.problem) for name in part]
    for member in evolution.population:
        row: Row = {"generation": evolution.generation, "individual": member.id}
        row |= {"hard": member.cost.hard, "soft": member.cost.soft}
        parts = [member.slots]
        if len(member.solution.rooms):
            timetable = search.to_timetable(member.solution)
            parts = [timetable.slots, timetable.rooms, timetable.sections]
        row.update(zip(names, np.concatenate(parts).tolist(), strict=False))
        rows.append(row)
    return rows
