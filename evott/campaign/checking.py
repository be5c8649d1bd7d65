"""Trying a crossover on a small problem, to find its faults before a long run does.

It is called in other processes: only they can order a set of strings differently, or be ended in
compiled code.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from evott.environment import child_environment
from evott.model.errors import PluginError

CALL_SECONDS = 3.0
MOST_STRAYS = 0.1  # DEAP's partially matched crossover has about twice that
# Two strings come in the same order every other time, so code with sets gets more tries.
HASH_SEEDS, HASH_SEEDS_FOR_SETS = range(1, 3), range(1, 9)


class Check(NamedTuple):
    """Means over the children. The shares are of the events in which the parents differ."""

    calls: int
    milliseconds: float
    from_mother: float
    from_father: float  # or from any other parent
    gaps: float
    compiling_seconds: float  # by which the first call outlasts the others, apart from numba
    warnings: list[str]
    from_neither: float


def check_crossover(spec: str, arguments: Mapping[str, Any]) -> Check:
    """Raises PluginError at the first fault."""
    settings = {"crossover": spec} | {f"crossover.{n}": value for n, value in arguments.items()}
    found = _in_a_process(settings, HASH_SEEDS[0], calls=None)
    hash_seeds = (HASH_SEEDS_FOR_SETS if found["may_use_sets"] else HASH_SEEDS)[1:]
    with ThreadPoolExecutor(2) as pool:
        again = list(
            pool.map(lambda seed: _in_a_process(settings, seed, found["calls"]), hash_seeds)
        )
    if any(other["checksum"] != found["checksum"] for other in again):
        raise PluginError(
            f"{found['place']}: the crossover gave different children in another process, so its "
            "runs would not replay; the usual cause is the order of a set of strings, or their "
            "`hash`, so go through `sorted(...)`"
        )
    warnings = []
    if not found["heeds_father"]:
        warnings.append("the child never takes from the father: it is the same whoever he is.")
    elif not found["shares"][1]:
        warnings.append("the child never takes a slot from the father.")
    mother, father, gaps = found["shares"]
    neither = max(1 - mother - father - gaps, 0.0)
    if found["strays"] > MOST_STRAYS and found["heeds_father"]:
        warnings.append(
            f"{neither:.0%} of the child's slots come from neither parent. If it is a crossover "
            "for permutations, it does not fit: slots are no permutation, since many meetings "
            "share one."
        )
    compiling = max(found["first_seconds"] - found["seconds"], 0.0)
    return Check(
        found["calls"], 1000 * found["seconds"], mother, father, gaps, compiling, warnings, neither
    )


def _in_a_process(settings: dict[str, Any], hash_seed: int, calls: int | None) -> dict[str, Any]:
    with tempfile.TemporaryDirectory(prefix="evott-") as scratch:
        answer, stack = Path(scratch, "answer.json"), Path(scratch, "stack.txt")
        orders = [settings, calls, CALL_SECONDS, sys.path, str(answer), str(stack)]
        status = subprocess.call(
            [
                sys.executable,
                "-P",
                "-m",
                "evott.campaign.check_process",
                json.dumps(orders),
            ],
            env={**child_environment(), "PYTHONHASHSEED": str(hash_seed)},
            stdin=subprocess.DEVNULL,
        )
        if not answer.exists():
            raise PluginError(_last_words(settings["crossover"], status, stack))
        found = dict(json.loads(answer.read_text()))
    if "fault" in found:
        raise PluginError(found["fault"])
    return found


def _last_words(spec: str, status: int, stack: Path) -> str:
    text = stack.read_text(errors="replace") if stack.exists() else ""
    frame = re.search(r'File "(.*)", line (\d+)', text)
    place = f"{frame[1]}, line {frame[2]}" if frame and "watchdog" not in frame[1] else spec
    if text.startswith("Timeout"):
        return f"{place}: the crossover did not return from compiled code"
    return f"{place}: the crossover ended its process, with status {status}"
