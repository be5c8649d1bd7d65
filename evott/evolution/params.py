"""The parameters of a run. Each default stands here alone."""

import difflib
import math
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from evott.evolution.presets import preset_path
from evott.formats.text import read_text
from evott.model.errors import InputError

MAX_POPULATION = 1000
MAX_SEED = 2**63 - 1
ROLES = ("crossover", "mutation", "selection", "replacement", "local_search")
RECOMBINATIONS = ("guide", "start")

Operator = str | Callable[..., Any]


class _UnstatedTime(float):
    """The time of a run for which nobody chose one."""


DEFAULT_TIME = _UnstatedTime(190.0)


@dataclass(frozen=True)
class Params:
    """See docs/solving.md. With neither `time` nor `generations`, the time is 190 s."""

    time: float | None = None
    generations: int | None = None
    stall: int | None = None
    population: int | None = None
    crossover: Operator = "voting"
    crossover_rate: float | None = None
    pull: float = 0.75
    mutation: Operator = "swap"
    mutation_rate: float = 0.02
    selection: Operator = "turns"
    replacement: Operator = "crowding"
    local_search: Operator = "annealing"
    heat: float = 1.0
    effort: float = 1.0
    target: int | None = None
    parents: int | None = None
    recombination: str = "guide"

    def __post_init__(self) -> None:
        if self.time is not None and self.generations is not None:
            raise InputError("give time or generations, not both")
        if self.time is None and self.generations is None:
            object.__setattr__(self, "time", DEFAULT_TIME)
        if not isinstance(self.time, _UnstatedTime):
            self._check("time", float, 0.001, 1e7, optional=True)
        self._check("generations", int, 1, 10**9, optional=True)
        self._check("stall", int, 1, 10**9, optional=True)
        self._check("population", int, 1, MAX_POPULATION, optional=True)
        self._check("crossover_rate", float, 0, 1, optional=True)
        self._check("mutation_rate", float, 0, 1)
        self._check("pull", float, 0, 10)
        self._check("heat", float, 0, 100)
        self._check("effort", float, 0.001, 10)
        self._check("target", int, 0, 10**15, optional=True)
        self._check("parents", int, 2, MAX_POPULATION, optional=True)
        if self.recombination not in RECOMBINATIONS:
            wanted = " or ".join(map(repr, RECOMBINATIONS))
            raise InputError(f"recombination must be {wanted}, not {self.recombination!r}")
        for role in ROLES:
            operator = getattr(self, role)
            if not (isinstance(operator, str) or callable(operator)):
                raise InputError(f"{role} must be a name or a function, not {operator!r}")

    @property
    def is_open_ended(self) -> bool:
        """Nothing says when to stop, so the run may end once more time is of no use."""
        return isinstance(self.time, _UnstatedTime) and self.stall is None and self.target is None

    def _check(
        self, name: str, kind: type, least: float, most: float, optional: bool = False
    ) -> None:
        value = getattr(self, name)
        if value is not None or not optional:
            object.__setattr__(self, name, checked_number(name, value, kind, least, most))

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> "Params":
        for name in values:
            require_parameter(name)
        return cls(**values)

    @classmethod
    def from_preset(cls, name: str) -> "Params":
        return cls.from_toml(preset_path(name))

    @classmethod
    def from_toml(cls, path: str | Path, base: "Params | None" = None) -> "Params":
        """What the file leaves out is as in `base`. A plug-in is looked for beside it first."""
        path = Path(path)
        try:
            values = tomllib.loads(read_text(path))
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"{path}: {error}") from error
        for role in ROLES:
            file, dot_py, function = str(values.get(role)).partition(".py")
            if dot_py and (path.parent / (file + dot_py)).is_file():
                values[role] = f"{path.parent / file}.py{function}"
        try:
            return (base or cls())._with(values)
        except InputError as error:
            raise InputError(f"{path}: {error}") from error

    def updated(self, **changes: Any) -> "Params":
        """A copy with the changes that are not None. One kind of budget displaces the other."""
        return self._with({name: value for name, value in changes.items() if value is not None})

    def _with(self, changes: dict[str, Any]) -> "Params":
        if "time" in changes or "generations" in changes:
            changes = {"time": None, "generations": None, **changes}
        return self.from_mapping({**vars(self), **changes})


def require_parameter(name: str) -> None:
    known = [field.name for field in fields(Params)]
    if name not in known:
        near = difflib.get_close_matches(name, known, 1)
        hint = f"did you mean {near[0]!r}?" if near else f"there are {', '.join(known)}"
        raise InputError(f"no parameter is called {name!r}; {hint}")


def checked_number(name: str, value: Any, kind: type, least: float, most: float) -> Any:
    numeric = hasattr(value, "__index__" if kind is int else "__float__")
    if isinstance(value, bool) or not numeric or math.isnan(value) or not least <= value <= most:
        what = "a whole number" if kind is int else "a number"
        span = f"{least:,} to {int(most):,}"
        raise InputError(f"{name} must be {what} from {span}, not {value!r}")
    return kind(value)


def checked_seed(seed: Any) -> int:
    return int(checked_number("seed", seed, int, 0, MAX_SEED))
