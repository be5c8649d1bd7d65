"""What each suite runs, and the table that it makes."""

from collections.abc import Callable
from typing import NamedTuple

from benchmarks.data import PLANTED, SCALED
from benchmarks.plan import Plan
from benchmarks.tables.costs import costs, costs_and_memory, costs_and_ratio, population
from benchmarks.tables.crossovers import crossovers
from benchmarks.tables.early import early
from benchmarks.tables.feasibility import feasibility
from benchmarks.tables.planted import planted
from benchmarks.tables.scale import scale
from benchmarks.tables.speed import speed, tries
from benchmarks.tables.vectors import vectors


class Suite(NamedTuple):
    table: Callable[[Plan], str]
    seconds: float
    seeds: int
    family: str = ""  # all its instances, and its published figures
    instances: tuple[str, ...] = ()  # or else these


# Hard enough that few short runs reach 0, which would tell nothing. Those of ITC-2019 have
# like costs, so that they can be summed.
_TELLING = (
    *("o01", "o03", "o04", "o10", "o13", "o17"),
    *("comp06", "comp18", "comp20", "comp21"),
    *("muni-fi-spr16", "muni-fi-spr17", "tg-fal17"),
)
_TERMS = ("comp03", "comp06", "comp09", "comp13", "comp16", "comp18", "comp20", "comp21")
_TERMS_OF_2019 = ("bet-fal17", "mary-spr17", "muni-fi-spr17", "nbi-spr18", "tg-fal17")

SUITES = {
    "itc2002-19": Suite(costs, 19, 4, "itc2002"),
    "itc2002-190": Suite(costs, 190, 1, "itc2002"),
    "itc2007": Suite(costs, 60, 1, "itc2007"),
    "socha": Suite(costs, 60, 1, "socha"),
    "lewis": Suite(feasibility, 60, 1, "lewis"),
    "early": Suite(early, 30, 2, instances=("o04",)),
    "crossovers": Suite(crossovers, 4, 2, instances=_TELLING),
    "speed": Suite(speed, 19, 1, instances=("o04", "o12")),
    "avx2": Suite(vectors, 10, 6, instances=("o04",)),
    "scale": Suite(scale, 60, 1, instances=tuple(SCALED)),
    "planted": Suite(planted, 10, 3, instances=tuple(PLANTED)),
    "curriculum-60": Suite(costs, 60, 1, "curriculum"),
    "curriculum-190": Suite(costs, 190, 1, "curriculum"),
    "large-60": Suite(costs_and_memory, 60, 1, "large"),
    "large-190": Suite(costs_and_memory, 190, 1, "large"),
    "itc2019-60": Suite(costs_and_ratio, 60, 1, "itc2019"),
    "itc2019-190": Suite(costs_and_ratio, 190, 1, "itc2019"),
    "samples": Suite(costs, 60, 2, "samples"),
    "population": Suite(population, 20, 3, instances=_TERMS),
    "population-2019": Suite(population, 30, 3, instances=_TERMS_OF_2019),
    "tries": Suite(tries, 5, 1, instances=("comp07", "comp12", "amsterdam", "haverford")),
}
