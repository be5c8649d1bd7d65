"""The parameters of a run. Each default stands here alone."""

import difflib
import math
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from itertools import filterfalse
from pathlib import Path
from typing import Any

from evott.evolution.presets import preset_path
from evott.evolution.tuning import DEFAULTS, GROUPS
from evott.formats.text import read_text
from evott.model.errors import InputError
from evott.search.tuned import checked_number

MAX_POPULATION = 1000
MAX_SEED = 2**63 - 1
ROLES = ("crossover", "mutation", "selection", "replacement", "local_search")
TOOLBOX_PARAMETERS = ("crossover", "heat", "pull", "effort", "tuning")
RECOMBINATIONS = ("guide", "start")

Operator = str | Callable[..., Any]


class _UnstatedTime(float):
    """The time of a run for which nobody chose one."""


DEFAULT_TIME = _UnstatedTime(190.0)


@dataclass(frozen=True)
class Params:
    """See docs/solving.md. With neither `time` nor `generations`, the time is 190 s.

    `tuning` takes numbers of docs/tuning.md by their names, and keeps pairs for those that differ.
    It takes an operator's keyword arguments too, by names such as `crossover.indpb`.
    """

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
    tuning: Any = ()
    snapshots: int | None = None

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
        self._check("snapshots", int, 0, 10**9, optional=True)
        if self.recombination not in RECOMBINATIONS:
            wanted = " or ".join(map(repr, RECOMBINATIONS))
            raise InputError(f"recombination must be {wanted}, not {self.recombination!r}")
        for role in ROLES:
            operator = getattr(self, role)
            if not (isinstance(operator, str) or callable(operator)):
                raise InputError(f"{role} must be a name or a function, not {operator!r}")
        object.__setattr__(self, "tuning", _checked_tuning(self.tuning))

    def as_dict(self) -> dict[str, Any]:
        """As `from_mapping` takes them and a run records them: tuned numbers by their names."""
        own = {name: value for name, value in vars(self).items() if name != "tuning"}
        return own | dict(self.tuning)

    def arguments(self, role: str) -> dict[str, Any]:
        """The keyword arguments of that role's operator."""
        parts = ((name.partition("."), value) for name, value in self.tuning)
        return {argument: value for (group, _, argument), value in parts if group == role}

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
        values = _flattened(values)
        for name in values:
            require_parameter(name)
        tuning = {name: values.pop(name) for name in [*values] if _is_dotted(name)}
        return cls(**values, tuning=tuning)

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
        return self.from_mapping({**self.as_dict(), **_flattened(changes)})


def is_argument(name: Any) -> bool:
    """Whether it names an operator's keyword argument. Only the operator knows which it has."""
    role, _, argument = str(name).partition(".")
    return role in ROLES and argument.isidentifier()


def defaults_among(names: Iterable[str]) -> dict[str, Any]:
    """Of those that a run records only where they are set. An argument's is None."""
    return {name: DEFAULTS.get(name) for name in sorted(names) if _is_dotted(name)}


def _is_dotted(name: Any) -> bool:
    return name in DEFAULTS or is_argument(name)


def require_parameter(name: str) -> None:
    known = [field.name for field in fields(Params) if field.name != "tuning"]
    if name not in known and not _is_dotted(name):
        group = GROUPS.get(str(name).partition(".")[0])
        near = difflib.get_close_matches(str(name), [*known, *DEFAULTS], 1, 0.8 if group else 0.6)
        listed = ", ".join(group.values() if group else known)
        hint = f"did you mean {near[0]!r}?" if near else f"there are {listed}"
        raise InputError(f"no parameter is called {name!r}; {hint}")


def _flattened(values: Mapping[str, Any]) -> dict[str, Any]:
    """TOML reads `polish.pull = 1` as a table, and Python can give `tuning` as one."""
    flat: dict[str, Any] = {}
    for name, value in values.items():
        if name == "tuning":
            flat |= _tuned_numbers(value)
        elif (name in GROUPS or name in ROLES) and isinstance(value, Mapping):
            flat |= {f"{name}.{own}": number for own, number in value.items()}
        else:
            flat[name] = value
    return flat


def _tuned_numbers(given: Any) -> dict[str, Any]:
    try:
        numbers = _flattened(dict(given))
    except (TypeError, ValueError):
        raise InputError(f"tuning must map names to numbers, not {given!r}") from None
    for name in filterfalse(_is_dotted, numbers):
        require_parameter(name)
        raise InputError(f"{name} is a parameter of its own, and no part of tuning")
    return numbers


def _checked_tuning(given: Any) -> tuple[tuple[str, Any], ...]:
    changes = _tuned_numbers(given)
    named = {name: changes.pop(name) for name in [*changes] if is_argument(name)}
    arguments = [
        (n, _checked_argument(n, value)) for n, value in named.items() if value is not None
    ]
    groups = (GROUPS[group].updated(changes) for group in {n.partition(".")[0] for n in changes})
    values = (pair for group in groups for pair in group.values().items())
    return tuple(sorted([*arguments, *(pair for pair in values if pair[1] != DEFAULTS[pair[0]])]))


def _checked_argument(name: str, value: Any) -> Any:
    """Only what `run.json` and a column of results hold unchanged."""
    plain = value.item() if getattr(value, "shape", None) == () else value
    if not isinstance(plain, int | float | str) or (
        type(plain) is float and not math.isfinite(plain)
    ):
        raise InputError(f"{name} must be a finite number, text, true or false, not {value!r}")
    return plain


def checked_seed(seed: Any) -> int:
    return int(checked_number("seed", seed, int, 0, MAX_SEED))
