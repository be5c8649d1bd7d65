"""A user's individuals are lists or arrays of slots. All else that is known travels beside them."""

import threading
from collections.abc import MutableSequence
from contextlib import suppress
from copy import deepcopy
from typing import Any, NamedTuple

from deap import base

from evott.formats.stored_problem import problem_digest
from evott.model.problem import Problem
from evott.search.choosing import search_for
from evott.search.queries import checked_slots
from evott.search.solution import Solution

Genes = MutableSequence[Any]
# A search serves one thread at a time. Kernels hold the GIL, so one lock for all costs nothing.
TURN = threading.RLock()
MOST_REMEMBERED = 256
_ATTRIBUTE = "evott_trace"


class Cheapest(base.Fitness):
    weights = (-1.0, -1.0)


class Slots(list[int]):
    """An individual that needs no `deap.creator`, and so unpickles in any process."""

    def __init__(self, slots: Any = ()) -> None:
        super().__init__(slots)
        self.fitness = Cheapest()

    def __deepcopy__(self, memo: dict[int, Any]) -> "Slots":
        copy = Slots(self)
        vars(copy).update(deepcopy(vars(self), memo))
        return copy


class Trace(NamedTuple):
    """An individual's rooms, sections and cost, and what a run's log says of its birth."""

    digest: str  # of the problem
    solution: Solution
    parents: tuple[int, ...] = ()  # their ids in the log; its own, once it is logged
    mean_cost: float | None = None  # these three are of its last stretch of annealing
    start: Solution | None = None
    guide: Solution | None = None

    def of_member(self, number: int) -> "Trace":
        """Once it is logged, a copy of it is its child, and had none of its birth."""
        return self._replace(parents=(number,), start=None, guide=None)

    def __deepcopy__(self, memo: object) -> "Trace":
        return self


class Traces:
    """A trace is an attribute of its individual, so it outlasts DEAP's clones and pickles.

    A plain list takes no attribute, so the latest traces are also found by their slots.
    """

    def __init__(self, problem: Problem, digest: str | None = None) -> None:
        self.problem, self.digest = problem, digest or problem_digest(problem)
        self.search = search_for(problem)
        self.first_memory = self.search.memory()
        self._latest: dict[bytes, Trace] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.problem, self.digest)

    def read(self, individual: Any, what: str = "individual") -> Trace:
        """If its slots have changed since, the meetings keep their rooms where they can."""
        slots = checked_slots(individual, self.problem, what)
        own = getattr(individual, _ATTRIBUTE, None)
        if own is None or own.digest != self.digest:
            own = self._latest.get(slots.tobytes())
            if own is None:
                return Trace(self.digest, self.search.evaluate(slots))
            attach(individual, own)
        if own.solution.slots.tobytes() == slots.tobytes():
            return own
        return Trace(self.digest, self.search.evaluate(slots, [own.solution]), own.parents)

    def write(self, individual: Genes, trace: Trace) -> tuple[Genes]:
        """In place, and in a tuple, as DEAP's mutations do."""
        slots = trace.solution.slots
        for event, slot in enumerate(slots.tolist()):
            individual[event] = slot
        attach(individual, trace)
        self._latest.pop(slots.tobytes(), None)
        self._latest[slots.tobytes()] = trace
        if len(self._latest) > MOST_REMEMBERED:
            del self._latest[next(iter(self._latest))]
        return (individual,)


def attach(individual: Any, trace: Trace) -> None:
    with suppress(AttributeError):
        setattr(individual, _ATTRIBUTE, trace)


_last_unpickled: list[Traces] = []


def _unpickled(problem: Problem, digest: str) -> Traces:
    """A pool sends the toolbox with every task, and a worker should build its tables once."""
    if not _last_unpickled or _last_unpickled[0].digest != digest:
        _last_unpickled[:] = [Traces(problem, digest)]
    return _last_unpickled[0]
