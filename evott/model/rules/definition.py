"""What a cost is: a name, a function, a limit and a wording."""

from collections.abc import Callable
from enum import Enum
from inspect import getdoc, isfunction
from typing import Any, NamedTuple


class Limit(Enum):
    """A limit that has no default."""

    COUNT = "a whole number"
    TIMES = "a start and an end time"  # the function gets the set of periods within them


class Per(Enum):
    DAY = "each day of each student or teacher"
    WEEK = "the week of each, seen as one day whose periods are the days"
    COURSE = "each course"


class Definition(NamedTuple):
    """`wording` follows a count in the report.

    In it, `{s}` makes the plural, `{who}` is a student or a teacher, `{limit}` is the limit, and a
    part in square brackets is left out where that is 0.
    """

    name: str
    per: Per
    counts: Callable[..., Any]
    wording: str
    limit: int | Limit | None = None  # None for a cost that takes none
    also_called: str = ""  # in a costs table, separated by commas

    @property
    def meaning(self) -> str:
        return getdoc(self.counts) or self.in_words(2, "a person", "the limit")

    def in_words(self, count: int, who: str, limit: str) -> str:
        start, _, rest = self.wording.partition("[")
        optional, _, end = rest.partition("]")
        wording = start + optional * (limit != "0") + end
        return wording.format(s="s" * (count != 1), who=who, limit=limit)

    def reads(self, fact: str) -> bool:
        """Whether it may look at this field of what it is given."""
        return isfunction(self.counts) and _mentions(self.counts, fact)


def helpers_of(function: Callable[..., Any]) -> dict[str, Callable[..., Any]]:
    """The plain functions that it calls, by their names."""
    found = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    return {name: one for name, one in found.items() if isfunction(one) and one is not function}


def _mentions(function: Callable[..., Any], name: str) -> bool:
    helpers = helpers_of(function).values()
    return name in function.__code__.co_names or any(_mentions(one, name) for one in helpers)


Function = Callable[..., Any]


def definer(registry: dict[str, Definition], per: Per) -> Callable[..., Callable[[Function], Any]]:
    """A decorator that makes a function the cost of its name."""

    def define(wording: str, **details: Any) -> Callable[[Function], Function]:
        def register(counts: Function) -> Function:
            registry[counts.__name__] = Definition(counts.__name__, per, counts, wording, **details)
            return counts

        return register

    return define
