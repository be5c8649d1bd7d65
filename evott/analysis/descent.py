"""Which founders the members descend from, as the births' log tells it."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

import pandas as pd

from evott.analysis.loading import KEYS, Runs

SAMPLES = 300
SHARES = ("by_mothers", "by_parents")
_COLUMNS = ["generation", "progress", "population", "founder", *SHARES]
_REFILLING = ("start", "revive")  # copies of the best timetable, which they name as mother
_Origins = dict[int, float]  # each founder's share in one individual


def descendants(runs: Runs) -> pd.DataFrame:
    """Each founder's share of the population, at some 300 generations of each run and at every
    one in which a line of mothers begins or dies out.

    `by_mothers` counts the members whose line of mothers starts with it. In `by_parents`, a child
    has an equal part from each parent. A founder is a member that was not bred.
    """
    keys = runs.results[list(KEYS)].itertuples(index=False)
    rows = [
        (*key, *row) for key, run in zip(keys, runs.each(), strict=True) for row in _shares(run)
    ]
    return pd.DataFrame(rows, columns=[*KEYS, *_COLUMNS])


def _shares(run: Runs) -> Iterator[tuple[Any, ...]]:
    logged = [
        "generation",
        "operator",
        "mother",
        "father",
        "parents",
        "survived",
        "replaced",
        "new_best",
    ]
    sizes = run.log.reindex(columns=["generation", "progress", "population"]).dropna()
    births = run.births.reindex(columns=logged).merge(sizes)
    step = math.ceil(len(births) / SAMPLES)
    line_of: dict[int, int] = {}
    members: dict[int, _Origins] = {}
    best: dict[int, _Origins] = {}  # it may be revived after it has left the population
    lines_before: set[int] = set()
    for number, birth in enumerate(births.itertuples(), 1):
        child, parents = birth.generation, parents_of(birth)
        is_founder = birth.operator in _REFILLING and pd.isna(birth.replaced)
        parents = [] if is_founder else [parent for parent in parents if parent in line_of]
        line_of[child] = line_of[parents[0]] if parents else child
        theirs = [members.get(one) or best.get(one) or {line_of[one]: 1.0} for one in parents]
        origins = _mean(theirs or [{child: 1.0}])
        if birth.new_best == 1:
            best = {child: origins}
        if birth.survived:
            members[child] = origins
            members.pop(birth.replaced, None)
        while len(members) > birth.population:  # a restart, which names none of those it ends
            del members[next(iter(members))]
        lines = Counter(line_of[member] for member in members)
        if number % step == 0 or number == len(births) or lines.keys() != lines_before:
            when = child, birth.progress, len(members)
            for founder, share in sorted(_mean(list(members.values())).items()):
                yield *when, founder, lines[founder] / len(members), share
        lines_before = set(lines)


def parents_of(birth: Any) -> list[int]:
    """The mother first. Logs before format 3 know only two."""
    if isinstance(birth.parents, str):
        return [int(parent) for parent in birth.parents.split() if parent.isdecimal()]
    return [int(parent) for parent in (birth.mother, birth.father) if pd.notna(parent)]


def _mean(origins: list[_Origins]) -> _Origins:
    mean: _Origins = {}
    for own in origins:
        for founder, share in own.items():
            mean[founder] = mean.get(founder, 0) + share / len(origins)
    return mean
