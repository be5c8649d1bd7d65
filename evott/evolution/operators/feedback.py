"""What passes between a run and the operators that ask for `context`."""

from collections.abc import Callable, Sequence
from functools import cached_property
from types import SimpleNamespace
from typing import Any, Protocol

import numpy as np

from evott.evolution.individual import Individual
from evott.evolution.operators.candidate import Candidate, candidate_of
from evott.model.errors import PluginError
from evott.plugins.state import Unstorable, restored, stored
from evott.search.protocol import Search

Row = dict[str, Any]
Fault = Callable[[str], PluginError]
MOST_COLUMNS = 200
_FRAME_KEYS = ("run", "setup", "instance", "seed")  # the analysis puts them before every log


class Running(Protocol):
    """A run, in the course of a birth."""

    search: Search
    generation: int
    progress: float
    parents: Sequence[Individual]
    population: list[Individual]

    @property
    def heat(self) -> float: ...


class Feedback:
    """One for a run: the state that its plug-ins share, their columns, and their last children."""

    run: Running

    def __init__(self) -> None:
        self.state: dict[Any, Any] = {}
        self.last: dict[str, Row] = {}  # by role
        self._columns: Row = {}  # all that were ever logged, each as None
        self._logged: Row = {}
        self._authors: dict[str, Fault] = {}  # by column
        self._called: dict[str, Fault] = {}  # by role, in this birth
        self._latest: Fault | None = None
        self._births = 0

    def context_for(self, role: str, fault: Fault) -> "OperatorContext":
        self._called[role] = self._latest = fault
        return OperatorContext(self, role, fault)

    def log(self, name: str, value: Any, fault: Fault) -> None:
        value = value.item() if isinstance(value, np.generic) else value
        if not isinstance(value, int | float | str | None):
            raise fault(f"logged a {type(value).__name__} as {name!r}; give a number or text")
        if isinstance(value, str) and not value.isprintable():
            raise fault(f"logged {value[:40]!r} as {name!r}; give one line of text")
        if name not in self._columns:
            if not name.isidentifier() or name in _FRAME_KEYS:
                raise fault(f"logged {name!r}, which cannot name a column; choose another name")
            if len(self._columns) == MOST_COLUMNS:
                raise fault(f"logged {name!r}, and so more than {MOST_COLUMNS} columns")
            self._columns[name], self._authors[name] = None, fault
        kind: Any = next((kind for kind in (int, float, str) if isinstance(value, kind)), None)
        self._logged[name] = kind and kind(value)

    def close_birth(self, row: Row) -> Row:
        """The births' row with the logged columns. Whoever had a part in it sees it as `last`."""
        if not (self._called or self._columns):
            return row
        for name in self._authors.keys() & row.keys():
            raise self._authors[name](f"logged {name!r}, a column of evott's; choose another name")
        row = row | self._columns | self._logged
        self.last |= dict.fromkeys(self._called, row.copy())
        self._called, self._logged, self._births = {}, {}, self._births + 1
        if self._births.bit_count() == 1:  # so that a short trial run finds what a long one would
            self.stored()
        return row

    def stored(self) -> tuple[Any, dict[str, Any]]:
        """JSON and arrays for the checkpoint."""
        arrays: dict[str, Any] = {}
        try:
            state = stored(self.state, arrays, "context.state")
        except Unstorable as error:
            allowed = "a checkpoint holds only numbers, text, lists, dicts and arrays"
            fault = self._latest or PluginError
            raise fault(f"left a state that cannot be kept: {error}, and {allowed}") from None
        last = stored(self.last, arrays, "context.last")
        return {"state": state, "last": last, "columns": list(self._columns)}, arrays

    def restore(self, facts: Any, arrays: dict[str, Any]) -> None:
        self.state, self.last = (dict(restored(facts[part], arrays)) for part in ("state", "last"))
        self._columns = dict.fromkeys(facts["columns"])


class OperatorContext:
    """The `context` of one call; see docs/plugins.md. What is not asked for is not made."""

    def __init__(self, feedback: Feedback, role: str, fault: Fault) -> None:
        self._feedback, self._role, self._fault = feedback, role, fault
        run = feedback.run
        self.generation, self.progress, self.heat = run.generation, run.progress, run.heat

    @property
    def state(self) -> dict[Any, Any]:
        return self._feedback.state

    @cached_property
    def parents(self) -> list[Candidate]:
        run = self._feedback.run
        return [candidate_of(parent, run.search) for parent in run.parents]

    @cached_property
    def population(self) -> list[Candidate]:
        run = self._feedback.run
        return [candidate_of(member, run.search) for member in run.population]

    @cached_property
    def last(self) -> SimpleNamespace | None:
        row = self._feedback.last.get(self._role)
        return None if row is None else SimpleNamespace(**row)

    def log(self, /, **columns: Any) -> None:
        """Add columns to this birth's row of the births' log."""
        for name, value in columns.items():
            self._feedback.log(name, value, self._fault)
