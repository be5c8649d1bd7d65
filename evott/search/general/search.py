"""The general kernels behind the protocol. Rooms and sections travel with a solution's slots."""

from collections.abc import Sequence

import numpy as np

from evott.kernels.costs.packing import TICKS, Array
from evott.kernels.general import annealing, laying_out, measuring
from evott.kernels.general.board import ALTERED, BROKEN, MOVED, NONE, SAME_DAY, UNLIMITED, Prices
from evott.model.arrays import IntArray, frozen
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.search.common.board_search import BoardSearch
from evott.search.finishing.kept_rooms import with_rooms_returned
from evott.search.general.prices import Pricing
from evott.search.general.sectioning import Sectioning
from evott.search.protocol import NO_RECORD, Annealed, Conditions, Guide, Repaired
from evott.search.solution import Cost, Solution
from evott.search.tuned import NO_CHANGES, Changes, Tuning


class GeneralSearch(BoardSearch):
    """Between calls it keeps only each rule's surcharge, which `memory` hands out."""

    def __init__(self, problem: Problem, changes: Changes = NO_CHANGES) -> None:
        super().__init__(problem, changes)
        self._pricing = pricing = Pricing(problem, changes)
        self._layout = layout = pricing.layout
        self._board, self._places = layout.board, layout.places
        self._is_single, self._harmless = layout.places.is_single, pricing.common.harmless
        self.tunings: tuple[Tuning, ...] = (
            pricing.moves,
            pricing.tuning,
            pricing.common,
            pricing.of_changes.tuning,
        )
        self.scale, self.schedule = pricing.scale * self._unit, pricing.schedule()
        self.n_hopeless = int(layout.places.is_hopeless.sum())
        self.seconds_to_finish = 3e-4 * problem.n_events + 1e-5 * len(problem.choices)
        self._plain = pricing.prices(Conditions())
        self._events = np.arange(problem.n_events)
        is_leader = layout.places.leader == self._events
        placeable = np.flatnonzero(np.diff(layout.places.option_start) * is_leader)
        self._largest_first = placeable[np.argsort(-problem.sizes[placeable], kind="stable")]
        self._first_sections = self._completed(problem.kept_sections)
        self._soft_kinds, self._weights = layout.groups.true_weights()
        self._relations = _relation_weights(problem, layout.rules.origin)

    @classmethod
    def load_kernels(cls) -> None:
        search = cls(Problem(n_events=2, n_students=1, enrolments=[(0, 0)], seats=[1]))
        search.seed(np.random.default_rng(0))
        solution = search.repair(search.evaluate(np.full(2, NONE)), 0).best
        solution = search.fill_gaps(solution, Conditions())
        search.relink(search.anneal(solution, Conditions(), 0).last, solution.slots, Conditions())
        search._in_smaller_rooms(solution)

    def evaluate(self, slots: IntArray, relatives: Sequence[Solution] = ()) -> Solution:
        """Cross-listed meetings follow the first of them."""
        return self._solution(slots, *self._inherited(slots, relatives))

    def from_timetable(self, timetable: Timetable) -> Solution:
        return self._solution(timetable.slots, timetable.rooms, self._completed(timetable.sections))

    def finish(self, solution: Solution) -> Timetable:
        is_finished = self.problem.conventions.is_finished
        solution = with_rooms_returned(self, solution)
        return self.to_timetable(self._in_smaller_rooms(solution) if is_finished else solution)

    def repair(self, solution: Solution, work: int, progress: float = 0.0) -> Repaired:
        """All meetings are placed and annealed, and then those that break a rule are left out."""
        last = solution
        if work:
            prices = self._pricing.for_rules_alone()
            annealed = self._anneal(self._filled(solution, prices), prices, work, NO_RECORD)
            last = annealed.record or annealed.last
        if not last.cost.broken:
            return Repaired(last, last)
        self._lay_out(last, self._plain)
        laying_out.mend(self._board)
        if work:
            laying_out.fill_gaps(self._board, self._plain, self._largest_first)
        best = self._present()
        return Repaired(best, last if work else best)

    def prefer_large_events(self) -> None:
        """The repair always does."""

    def fill_gaps(self, solution: Solution, conditions: Conditions) -> Solution:
        return self._filled(solution, self._pricing.prices(conditions._replace(strict=False)))

    def anneal(
        self,
        solution: Solution,
        conditions: Conditions,
        work: int,
        record: int = NO_RECORD,
        guide: Guide | None = None,
    ) -> Annealed:
        prices = self._pricing.prices(conditions)
        pull = round(conditions.pull * prices.heat)
        return self._anneal(solution, prices, work, record, guide if pull else None, pull)

    def relink(self, solution: Solution, target: IntArray, conditions: Conditions) -> Solution:
        prices = self._pricing.prices(conditions)
        self._lay_out(solution, prices)
        self._board.target[:] = self._options(self.align(target, solution.slots))
        laying_out.relink(self._board, prices, self._rng.permutation(self._largest_first))
        self._board.target.fill(NONE)
        return self._present()

    def memory(self) -> dict[str, Array]:
        return {"factors": self._board.factor.copy()}

    def recall(self, memory: dict[str, Array]) -> None:
        self._board.factor[:] = memory["factors"]

    def _anneal(
        self,
        solution: Solution,
        prices: Prices,
        work: int,
        record: int,
        guide: Guide | None = None,
        pull: int = 0,
    ) -> Annealed:
        board, events = self._board, self.problem.n_events
        self._pricing.post(prices, guide, pull)
        self._fill(solution.slots, solution.rooms, solution.sections)
        best = np.empty(2 * events + len(board.section), np.int32)
        beaten = self._to_beat(record) * annealing.RANKS
        bound = (UNLIMITED, 0) if record == NO_RECORD else (0, beaten)
        is_found, cost, broken = annealing.anneal(
            board, prices, self._pricing.mix, work, best, bound
        )
        last = self._under_old_names(self._present(), solution, guide)
        found = (
            self._solution(*self._placing(*np.split(best, [events, 2 * events])))
            if is_found
            else None
        )
        return Annealed(
            last, found, (cost + broken * prices.rule_price / TICKS) / TICKS * self._unit
        )

    def _filled(self, solution: Solution, prices: Prices) -> Solution:
        if solution.cost.unplaced == self.n_hopeless:
            return solution
        self._lay_out(solution, prices)
        order = self._rng.permutation(self._largest_first)
        options = np.diff(self._places.option_start)[order]
        laying_out.fill_gaps(self._board, prices, order[np.argsort(options, kind="stable")])
        return self._present()

    def _in_smaller_rooms(self, solution: Solution) -> Solution:
        self._lay_out(solution, self._plain)
        laying_out.take_smaller_rooms(self._board, self._plain, self._largest_first[::-1].copy())
        touched = self._present()  # even a lower cost is not the one that the run has logged
        before, after = ((its.cost.hard, its.cost.totals) for its in (solution, touched))
        return touched if after == before else solution

    def _completed(self, sections: IntArray) -> IntArray:
        layout = self._layout
        given = layout.course_of[layout.courses_of(sections)]
        courses = Sectioning(self.problem, layout.requests).completed(given)
        return frozen(layout.section_of[layout.number[courses]])

    def _solution(self, slots: IntArray, rooms: IntArray, sections: IntArray) -> Solution:
        self._pricing.post(self._plain)
        self._fill(slots, rooms, sections)
        return self._present()

    def _lay_out(self, solution: Solution, prices: Prices) -> None:
        self._pricing.post(prices)
        self._fill(solution.slots, solution.rooms, solution.sections)

    def _options(self, slots: IntArray) -> IntArray:
        return self._places.options_of(self._blocks_in_order(slots))

    def _fill(self, slots: IntArray, rooms: IntArray, sections: IntArray) -> None:
        """The choice of a missing room must not draw on the run's chance."""
        board, options = self._board, self._options(slots)
        seats = self._places.seats_of(self._events, rooms)
        seats[self._places.is_closed(options, seats)] = NONE
        self._layout.clear()
        board.section[:] = self._layout.courses_of(sections)
        chance, board.chance[0] = board.chance[0], 0
        laying_out.lay_out(board, options, seats)
        board.chance[0] = chance

    def _placing(
        self, options: Array, seats: Array, courses: Array
    ) -> tuple[IntArray, IntArray, IntArray]:
        carriers = self.problem.carriers
        slots, rooms = (
            self._places.option_slot[options[carriers]],
            self._places.seat_room[seats[carriers]],
        )
        return (
            frozen(slots),
            frozen(np.where(slots < 0, NONE, rooms)),
            frozen(self._layout.section_of[courses]),
        )

    def _measure(self, of_events: IntArray) -> dict[str, int]:
        board, counts = self._board, np.zeros(self._weights.shape[1], np.int64)
        measuring.measure(board, counts, of_events)
        if board.user_fault[0] >= 0:
            self._layout.groups.user_costs.raise_fault(*board.user_fault.tolist())
        soft = dict(zip(self._soft_kinds, (self._weights @ counts).tolist(), strict=True))
        if not self.problem.is_hard("clash"):
            weight = sum(rule.weight for rule in self.problem.costs if rule.cost == "clash")
            soft["clash"] += weight * int(board.amount[board.clash_rule])
        amounts = board.amount[self._layout.rules.first_relation :]
        for kind, (rules, weights) in self._relations.items():
            soft[kind] = soft.get(kind, 0) + int(amounts[rules] @ weights)
        return soft

    def _present(self) -> Solution:
        """The solution that is on the board."""
        board, ledger = self._board, self._board.ledger.tolist()
        slots, rooms, sections = self._placing(board.option, board.seat, board.section)
        cost = Cost(
            distance=int(self.problem.sizes[slots < 0].sum()),
            unplaced=int((slots < 0).sum()),
            conflicts=ledger[BROKEN],
            roomless=0,
            same_day=ledger[SAME_DAY],
            soft_by_kind=self._measure(np.zeros((0, 2), np.int64)),
            moved=ledger[MOVED],
            altered=ledger[ALTERED],
            keeps_first=board.keeps_first,
            altered_weight=self._pricing.of_changes.altered_weight,
        )
        return Solution(slots, cost, rooms, sections)


def _relation_weights(problem: Problem, origin: IntArray) -> dict[str, tuple[IntArray, IntArray]]:
    """For each kind of soft relation, its rules and their true weights."""
    kinds = np.array([relation.kind for relation in problem.relations], str)[origin]
    steps = np.array([relation.step for relation in problem.relations], np.int64)[origin]
    soft = dict.fromkeys(relation.kind for relation in problem.relations if not relation.is_hard)
    return {kind: (np.flatnonzero(kinds == kind), steps[kinds == kind]) for kind in soft}
