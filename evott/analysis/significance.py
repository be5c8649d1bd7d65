"""A table's marks: on each instance, whether a set-up is better or worse than a reference."""

from typing import NamedTuple

import pandas as pd

from evott.analysis.comparison import MOST_MISMATCHES
from evott.analysis.pairing import ordered_differences, pair_runs
from evott.analysis.statistics import ALPHA, blocked_signed_ranks, fewest_pairs, holm
from evott.model.labels import counted

BETTER, WORSE, UNDECIDED = SIGNS = "+", "\N{MINUS SIGN}", "\N{ALMOST EQUAL TO}"


class Mark(NamedTuple):
    sign: str
    p_corrected: float


def marks(results: pd.DataFrame, against: str, warnings: list[str]) -> dict[tuple[str, str], Mark]:
    """By instance and set-up. Holm's correction is over the set-ups on one instance."""
    reference, mismatches = results[results["setup"] == against], list[str]()
    differences: dict[str, dict[str, pd.Series]] = {}
    for setup, own in results[results["setup"] != against].groupby("setup", sort=False):
        for instance, pairs in pair_runs(own, reference, mismatches).groupby("instance"):
            differences.setdefault(instance, {})[setup] = ordered_differences(pairs)
    found, needed = {}, []
    for instance, row in differences.items():
        tests = [blocked_signed_ranks([block]) for block in row.values()]
        for setup, test, p in zip(row, tests, holm([t.p_value for t in tests]), strict=True):
            sign = UNDECIDED if p >= ALPHA else BETTER if test.effect_size < 0 else WORSE
            found[instance, setup] = Mark(sign, p)
        if max(map(len, row.values())) < fewest_pairs(len(row)):
            needed.append(fewest_pairs(len(row)))
    warnings += mismatches[:MOST_MISMATCHES]
    if needed:
        warnings.append(
            f"There are too few runs for {BETTER} or {WORSE} on "
            f"{counted(len(needed), 'instance')}: it takes at least {max(needed)} seeds."
        )
    return found
