"""The numbers that steer a search, as data: each has a name, a range and a reason."""

import math
from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields, replace
from types import MappingProxyType
from typing import Any, Self

from evott.model.errors import InputError

Changes = Mapping[str, float]  # by names such as `polish.pull`
NO_CHANGES: Changes = MappingProxyType({})


def tuned(default: float, least: float, most: float, reason: str) -> Any:
    """It takes only whole numbers if the default is an int."""
    return field(default=default, metadata={"range": (least, most), "reason": reason})


@dataclass(frozen=True)
class Tuning:
    """A group of tuned numbers."""

    group: str

    def __post_init__(self) -> None:
        for name, number in self.numbers().items():
            value, kind = getattr(self, number.name), type(number.default)
            value = checked_number(name, value, kind, *number.metadata["range"])
            object.__setattr__(self, number.name, value)

    def numbers(self) -> dict[str, Field[Any]]:
        return {f"{self.group}.{each.name}": each for each in fields(self) if each.metadata}

    def values(self) -> dict[str, float]:
        return {name: getattr(self, number.name) for name, number in self.numbers().items()}

    def updated(self, changes: Changes) -> Self:
        """A copy with those of the changes that are of this group."""
        own = {n.name: changes[name] for name, n in self.numbers().items() if name in changes}
        return replace(self, **own) if own else self  # type: ignore[arg-type]


def checked_number(name: str, value: Any, kind: type, least: float, most: float) -> Any:
    numeric = hasattr(value, "__index__" if kind is int else "__float__")
    if isinstance(value, bool) or not numeric or math.isnan(value) or not least <= value <= most:
        what = "a whole number" if kind is int else "a number"
        span = f"{least:,} to {int(most) if most >= 1000 or most % 1 == 0 else most:,}"
        raise InputError(f"{name} must be {what} from {span}, not {value!r}")
    return kind(value)
