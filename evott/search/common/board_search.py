"""The part of the protocol that is alike wherever rooms and sections travel with the slots."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np

from evott.kernels.costs.packing import AnyBoard, Array
from evott.model.arrays import BoolArray, IntArray, frozen
from evott.model.perturbation import leaves_no_choice
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.search.common.twins import Naming
from evott.search.protocol import Conditions, Guide
from evott.search.solution import Cost, EventCosts, Solution
from evott.search.tuned import Changes


class BoardSearch(ABC):
    """A family sets these attributes once it has its board."""

    n_hopeless: int
    _board: AnyBoard
    _plain: Any  # the family's prices for a descent
    _harmless: int
    _first_sections: IntArray
    _is_single: BoolArray  # for each meeting, whether it is a block alone

    def __init__(self, problem: Problem, changes: Changes) -> None:
        self.problem, self._changes, self._unit = problem, dict(changes), problem.cost_unit
        self._naming = Naming(problem)
        self._is_all_kept = problem.keeps_first and leaves_no_choice(problem)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.problem, self._changes), self.memory()

    def __setstate__(self, memory: dict[str, Array]) -> None:
        self.recall(memory)

    def seed(self, rng: np.random.Generator) -> None:
        self._rng = rng
        self._board.chance[0] = rng.bit_generator.random_raw()

    def event_costs(self, solution: Solution) -> EventCosts:
        self._lay_out(solution, self._plain)
        of_events = np.zeros((self.problem.n_events, 2), np.int64)
        self._measure(of_events)
        return EventCosts(of_events[:, 0], np.rint(of_events[:, 1] * self._unit).astype(np.int64))

    def to_timetable(self, solution: Solution) -> Timetable:
        slots, rooms = self._naming.in_order_of_week(solution.slots, solution.rooms)
        return Timetable(slots, rooms, solution.sections)

    def is_optimal(self, cost: Cost) -> bool:
        if self._is_all_kept and not cost.hard + cost.moved + cost.altered:
            return True
        return cost.rank[1:] == (self.n_hopeless, 0, 0)

    def disorder(self, start: Solution) -> float:
        """An earlier timetable that is to be kept holds the search by its price, at any heat."""
        return 1.0 if len(self.problem.kept) else self.event_costs(start).paying_share

    def is_stale(self, cost: Cost, conditions: Conditions) -> bool:
        """The prices of single rules drift. A few hardly matter, until all prices rise."""
        return cost.broken > (0 if conditions.penalty_level else self._harmless)

    def align(self, slots: IntArray, reference: IntArray) -> IntArray:
        return slots[self._aligning(slots, reference)]

    @abstractmethod
    def memory(self) -> dict[str, Array]: ...

    @abstractmethod
    def recall(self, memory: dict[str, Array]) -> None: ...

    @abstractmethod
    def _lay_out(self, solution: Solution, prices: Any) -> None: ...

    @abstractmethod
    def _measure(self, of_events: IntArray) -> dict[str, int]: ...

    def _inherited(
        self, slots: IntArray, relatives: Sequence[Solution]
    ) -> tuple[IntArray, IntArray]:
        """Rooms and sections. A meeting has the room of the first relative that has its slot."""
        rooms = relatives[0].rooms if relatives else np.full(len(slots), -1)
        for relative in reversed(relatives):
            rooms = np.where(relative.slots == slots, relative.rooms, rooms)
        return rooms, relatives[0].sections if relatives else self._first_sections

    def _aligning(self, slots: IntArray, reference: IntArray) -> IntArray:
        names = self._naming.aligning(slots, reference)
        return np.where(self._is_single, names, np.arange(len(slots)))

    def _under_old_names(self, last: Solution, start: Solution, guide: Guide | None) -> Solution:
        """Twins trade places all the time. Under their old names, members can be compared."""
        names = self._aligning(last.slots, start.slots if guide is None else guide.child)
        return last._replace(slots=frozen(last.slots[names]), rooms=frozen(last.rooms[names]))

    def _blocks_in_order(self, slots: IntArray) -> IntArray:
        """The twins of a block take its days in order."""
        if self._is_single.all():
            return slots
        return np.where(self._is_single, slots, self._naming.in_order_of_week(slots, slots)[0])

    def _to_beat(self, record: int) -> int:
        """In units. A state may be better than it seems where the weights were rounded, and one of
        the record's soft cost where alterations break ties."""
        is_exact = isinstance(self._unit, int)
        units = -int(-record // self._unit) if is_exact else round(1.01 * record / self._unit)
        return units + bool(self._board.has_kept and not self._board.keeps_first)
