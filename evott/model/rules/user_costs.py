"""A user's own cost: a function `cost(busy, day)` of one person's day."""

import hashlib
import random
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from evott.model.arrays import IntArray, frozen
from evott.model.errors import PluginError
from evott.model.rules.definition import Definition, Per

MOST_TABULATED_PERIODS = 16
MOST_COUNT = 10_000
SAMPLED_DAYS = 200  # of each weekday that is too long for a table


class UserCost(str):
    """Its name, which stands where a built-in cost's does, and which carries its function.

    A stored problem has only the name and the `fingerprint`. Until it is given its function back,
    such a cost counts nothing.
    """

    function: Callable[..., Any] | None
    plugin: Any  # its source, for the run folder to keep

    def __new__(
        cls, name: str, function: Any, plugin: Any = None, fingerprint: str = ""
    ) -> "UserCost":
        return super().__new__(cls, name)

    def __init__(self, name: str, function: Any, plugin: Any = None, fingerprint: str = "") -> None:
        self.function, self.plugin, self._fingerprint = function, plugin, fingerprint
        self._probes: dict[tuple[int, int], tuple[IntArray, IntArray]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return UserCost, (str(self), self.function, None, self._fingerprint)

    @property
    def definition(self) -> Definition:
        return Definition(str(self), Per.DAY, self.count, "counted on the days of {who}")

    def count(self, periods: int, busy: int, day: int) -> int:  # type: ignore[override]
        if self.function is None:
            return 0
        if periods <= MOST_TABULATED_PERIODS:
            return int(self.probe(periods, day)[1][busy])
        return int(self._called(periods, [busy], day)[0])

    def probe(self, periods: int, day: int) -> tuple[IntArray, IntArray]:
        """Sets of busy periods from the empty one on, and their counts: all, or else a sample."""
        if (periods, day) not in self._probes:
            sets = _all_or_some(periods)
            self._probes[periods, day] = frozen(sets), self._called(periods, sets, day)
        return self._probes[periods, day]

    def counts_in(self, day_lengths: Sequence[int]) -> IntArray:
        return np.concatenate([self.probe(p, day)[1] for day, p in enumerate(day_lengths)])

    def fingerprint(self, day_lengths: Sequence[int]) -> str:
        """Equal for two functions that count alike, however they are written."""
        if self.function is None:
            return self._fingerprint
        return hashlib.sha256(self.counts_in(day_lengths).astype("<i8").tobytes()).hexdigest()

    def take_up(self, other: "UserCost", day_lengths: Sequence[int]) -> bool:
        """Gives a stored cost the other's function, if that counts as its own did."""
        is_same = other.fingerprint(day_lengths) == self.fingerprint(day_lengths)
        if is_same:
            self.function, self.plugin, self._probes = other.function, other.plugin, other._probes
        return is_same

    def fault(self, cause: str, error: BaseException | None = None) -> PluginError:
        """It names the line of the error, or else of the definition."""
        code = getattr(plain(self.function), "__code__", None)
        if code is None:
            return PluginError(f"the cost {str(self)!r} {cause}")
        frames = traceback.extract_tb(error.__traceback__ if error else None)
        lines = [code.co_firstlineno, *(f.lineno for f in frames if f.filename == code.co_filename)]
        return PluginError(f"{code.co_filename}, line {lines[-1]}: the cost {cause}")

    def _called(self, periods: int, sets: Sequence[int], day: int) -> IntArray:
        rows = np.array(sets, np.int64)[:, None] >> np.arange(periods) & 1 > 0
        function, counts = _interpreted(self.function), []
        with redirect_stdout(sys.stderr):  # standard output belongs to --json
            for busy, flags in zip(sets, rows, strict=True):
                try:
                    count = function(flags, day)
                except (Exception, SystemExit) as error:
                    cause = f"raised {type(error).__name__}: {str(error)[:200]}"
                    raise self.fault(f"{cause}, {_on(periods, busy, day)}", error) from error
                if not (type(count) is int and 0 <= count <= MOST_COUNT) and not _is_count(count):
                    wanted = f"give a whole number from 0 to {MOST_COUNT:,}"
                    raise self.fault(f"returned {count!r:.40} {_on(periods, busy, day)}; {wanted}")
                counts.append(count)
        return frozen(counts)


def plain(function: Any) -> Any:
    """The Python function inside a partial or a numba dispatcher."""
    while isinstance(function, partial):
        function = function.func
    return _interpreted(function)


def _interpreted(function: Any) -> Any:
    """Python names a wrong index, where compiled code would read on."""
    return getattr(function, "py_func", function)


def _all_or_some(periods: int) -> list[int]:
    if periods <= MOST_TABULATED_PERIODS:
        return list(range(1 << periods))
    rng = random.Random(periods)  # its `random` gives the same numbers in every Python
    shares = (sample / SAMPLED_DAYS for sample in range(SAMPLED_DAYS + 1))
    drawn = [sum((rng.random() < share) << p for p in range(periods)) for share in shares]
    return [*drawn, *(1 << period for period in range(periods))]


def _is_count(value: Any) -> bool:
    is_number = isinstance(value, Real | np.bool_)
    return bool(is_number and 0 <= value <= MOST_COUNT and value == int(value))


def _on(periods: int, busy: int, day: int) -> str:
    return f"on day {day} with busy = {[busy >> period & 1 for period in range(periods)]}"
