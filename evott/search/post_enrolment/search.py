"""The post-enrolment kernels behind the protocol. Rooms follow from slots, by matching."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from evott.kernels.post_enrolment import (
    annealing,
    clashes,
    filling,
    measuring,
    relinking,
    reordering,
    repair,
)
from evott.kernels.post_enrolment.board import APART, BEFORE, Array, new_board
from evott.kernels.post_enrolment.prices import (
    DEAREST,
    NEWEST,
    OLDEST,
    TICKS,
    restore_surcharges,
    set_prices,
)
from evott.model.arrays import IntArray, frozen
from evott.model.orders import order_cycles
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.search.alignment import align_days
from evott.search.finishing.smallest_rooms import in_smallest_rooms
from evott.search.finishing.touches import finished, seconds_to_hand_out
from evott.search.post_enrolment import prices as rule
from evott.search.post_enrolment.tuning import PRICES, SCHEDULE, TABU
from evott.search.post_enrolment.weighting import COSTS, Weighting
from evott.search.protocol import NO_RECORD, Annealed, Conditions, Guide, Repaired
from evott.search.solution import Cost, EventCosts, Solution
from evott.search.tuned import NO_CHANGES, Changes, Tuning

LONGEST_CHAIN = 24
NO_GUIDES = np.zeros((0, 0), np.int64)


class PostEnrolmentSearch:
    """Between calls the board keeps only surcharges and weights, which `memory` hands out."""

    def __init__(self, problem: Problem, changes: Changes = NO_CHANGES) -> None:
        self.problem = problem
        self._tabu_tuning = tabu = TABU.updated(changes)
        self._pricing = pricing = PRICES.updated(changes)
        self._tuning = SCHEDULE.updated(changes)
        self.tunings: tuple[Tuning, ...] = (tabu, pricing, self._tuning)
        self._weighting = weighting = Weighting(problem, pricing)
        scale, self._unit = rule.scale_of(problem), weighting.unit
        self.scale = scale * weighting.leading * self._unit
        self._scale = scale * weighting.coarseness  # in what the kernels put a price on
        self.schedule = rule.schedule_of(problem, self._tuning, pricing, weighting.finest)
        self.seconds_to_finish = seconds_to_hand_out(problem)
        self._hopeless = problem.suitable_rooms.sum(axis=1) * problem.open_slots.sum(axis=1) == 0
        self._hopeless[[cycle[0] for cycle in order_cycles(problem)]] = True
        self.n_hopeless = int(self._hopeless.sum())
        usable = problem.open_slots & ~self._hopeless[:, None]

        self._board = board = new_board(
            np.array(problem.week.day_lengths),
            problem.n_students,
            problem.enrolments,
            problem.suitable_rooms,
            usable,
            _links(problem),
            weighting.weights,
            weighting.own_costs,
        )
        teachers = problem.teaching + np.array([0, problem.n_students])
        clashes.price_clashes(
            board,
            np.concatenate([problem.enrolments, teachers]),
            pair=round(rule.UNITS * pricing.pair),
            each=round(TICKS * rule.UNITS * pricing.student / scale),
        )
        link_prices = np.where(board.link_kind == APART, pricing.same_day, pricing.order)
        board.link_price[:] = rule.UNITS * link_prices
        self._tabu = repair.new_tabu(
            usable, self._hopeless, tabu.lightest, tabu.heaviest, tabu.sample, tabu.steps_per_gain
        )
        self._chain = np.zeros((LONGEST_CHAIN, 3), np.int64)

    @classmethod
    def load_kernels(cls) -> None:
        search = cls(Problem(n_events=2, n_students=1, enrolments=[(0, 0)], seats=[1]))
        search.seed(np.random.default_rng(0))
        search.recall(search.memory())
        solution = search.fill_gaps(search.evaluate(np.full(2, -1)), Conditions())
        solution = search.anneal(search.repair(solution, 0).best, Conditions(), 0).last
        search._reordered(solution.slots, Conditions(), 0)
        search.event_costs(search.relink(solution, solution.slots, Conditions()))

    def seed(self, rng: np.random.Generator) -> None:
        self._rng = rng
        self._board.chance[0] = rng.bit_generator.random_raw()

    def evaluate(self, slots: IntArray, relatives: Sequence[Solution] = ()) -> Solution:
        self._lay_out(slots)
        return Solution(frozen(slots), self._cost())

    def event_costs(self, solution: Solution) -> EventCosts:
        self._lay_out(solution.slots)
        hard, soft = np.zeros((2, self.problem.n_events), np.int64)
        measuring.measure_events(self._board, hard, soft)
        return EventCosts(hard, soft * self._unit)

    def from_timetable(self, timetable: Timetable) -> Solution:
        return self.evaluate(timetable.slots)

    def to_timetable(self, solution: Solution) -> Timetable:
        self._lay_out(solution.slots)
        rooms = self._board.room
        timetable = Timetable(np.where(rooms < 0, -1, solution.slots), rooms)
        return in_smallest_rooms(self.problem, timetable)

    def finish(self, solution: Solution) -> Timetable:
        return finished(self, solution)

    def is_optimal(self, cost: Cost) -> bool:
        return cost.rank[1:] == (self.n_hopeless, 0, 0)

    def disorder(self, start: Solution) -> float:
        return self.event_costs(start).paying_share

    def is_stale(self, cost: Cost, conditions: Conditions) -> bool:
        """A stronger pull raises every child's cost, and with none taken it would stay strong."""
        return conditions.pull > 0

    def repair(self, solution: Solution, work: int, progress: float = 0.0) -> Repaired:
        """The tighter an instance, the shorter the tenure under which it finds its order."""
        tenure = round(self._tabu_tuning.first_tenure * (1 - progress))
        best = solution.slots.copy()
        repair.repair(self._board, self._tabu, best, self._rng.permutation(len(best)), work, tenure)
        last = self._slots()
        found = self.evaluate(best)
        return Repaired(found, found if np.array_equal(last, best) else self.evaluate(last))

    def prefer_large_events(self) -> None:
        sizes = self.problem.sizes
        self._tabu.weight[:] = 1 + (self._tabu.heaviest - 10) * sizes // max(sizes.max(), 1)

    def fill_gaps(self, solution: Solution, conditions: Conditions) -> Solution:
        prices = rule.prices_of(conditions, self._scale, self._pricing)
        self._price(solution.slots, prices)
        gaps = np.flatnonzero((self._slots() < 0) & ~self._hopeless)
        filling.fill_gaps(self._board, self._rng.permutation(gaps), prices.room_price)
        return self.evaluate(self._slots())

    def anneal(
        self,
        solution: Solution,
        conditions: Conditions,
        work: int,
        record: int = NO_RECORD,
        guide: Guide | None = None,
    ) -> Annealed:
        prices = rule.prices_of(conditions, self._scale, self._pricing)
        slots = solution.slots
        if conditions.heat and self._rng.random() < self._tuning.reordered_share:
            slots = self._reordered(slots, conditions, work)
            guide = guide if slots is solution.slots else None  # it speaks of the old order
        self._price(slots, prices, guide, conditions.pull * prices.heat)
        best = np.empty(self.problem.n_events, np.int64)
        record = -(-record // self._unit)
        lowest, mean, _ = annealing.anneal(self._board, prices, work, best, record)
        last = Solution(self._slots(), self._cost())
        found = self.evaluate(best) if lowest < record else None
        unit = self._unit << self._board.fineness
        return Annealed(last, found, mean / prices.soft_weight * unit)

    def align(self, slots: IntArray, reference: IntArray) -> IntArray:
        return align_days(slots, reference, self.problem)

    def relink(self, solution: Solution, target: IntArray, conditions: Conditions) -> Solution:
        prices = rule.prices_of(conditions, self._scale, self._pricing)
        self._price(solution.slots, prices)
        slots = self._slots()
        is_open = self._tabu.usable[np.arange(len(slots)), target]
        target = np.where((slots < 0) | (target < 0) | ~is_open, slots, target)
        starts = self._rng.permutation(np.flatnonzero(slots != target))
        weight, room_price = prices.soft_weight, prices.room_price
        relinking.relink(self._board, target, starts, self._chain, weight, room_price)
        return self.evaluate(self._slots())

    def memory(self) -> dict[str, Array]:
        ledger = self._board.ledger
        live = np.arange(ledger[OLDEST], ledger[NEWEST])
        return {
            "ledger": ledger.copy(),
            "surcharges": self._board.surcharges.take(live, axis=0, mode="wrap"),
            "weights": self._tabu.weight.copy(),
        }

    def recall(self, memory: dict[str, Array]) -> None:
        if "ledger" not in memory:  # an earlier release gave other weights to another search
            return
        board = self._board
        board.ledger[:] = memory["ledger"]
        live = np.arange(board.ledger[OLDEST], board.ledger[NEWEST])
        board.surcharges[live % len(board.surcharges)] = memory["surcharges"]
        restore_surcharges(board)
        self._tabu.weight[:] = memory["weights"]

    def _reordered(self, slots: IntArray, conditions: Conditions, work: int) -> IntArray:
        """In another order of whole slots, if that saves more than the heat would explain."""
        problem, board = self.problem, self._board
        self._lay_out(slots)
        hot, cold = rule.reordering_heats(problem, self._tuning, self._weighting.coarseness)
        places = np.append(np.arange(problem.n_slots), -1)
        saved = reordering.reorder(board, reordering.new_order(board), hot, cold, work, places)
        if saved >> board.fineness <= conditions.heat * self._scale * math.sqrt(problem.n_events):
            return slots
        return self.align(places[self._slots()], slots)

    def _lay_out(self, slots: IntArray) -> None:
        measuring.lay_out(self._board, np.array(slots, np.int64))

    def _price(
        self,
        slots: IntArray,
        prices: annealing.Prices,
        guide: Guide | None = None,
        pull: float = 0.0,
    ) -> None:
        weight, room_price = prices.soft_weight, prices.room_price
        guides, pulls = _pulls(guide, pull) if guide else (NO_GUIDES, NO_GUIDES)
        self._lay_out(slots)
        set_prices(self._board, weight, room_price, guides, pulls)

    def _cost(self) -> Cost:
        counts = measuring.measure(self._board)
        paid = dict(zip(COSTS, counts[5:], strict=True))
        for cost, table in self._weighting.own_counts.items():
            paid[cost] = int(np.take_along_axis(table, self._board.periods, axis=1).sum())
        soft = {str(cost): weight * paid[cost] for cost, weight in self._weighting.given.items()}
        return Cost(*counts[:5], soft)

    def _slots(self) -> IntArray:
        slots = self._board.slot[: self.problem.n_events].astype(np.int64)
        slots[slots == self.problem.n_slots] = -1
        slots.flags.writeable = False
        return slots


def _pulls(guide: Guide, pull: float) -> tuple[IntArray, IntArray]:
    """Rows of slots, and the ticks by which each is cheaper."""
    rows, weights = guide.weighted_slots()
    ticks = np.minimum(pull * weights, DEAREST * TICKS)
    return np.array(rows, np.int64, order="C"), np.array(ticks, np.int64, order="C")


def _links(problem: Problem) -> IntArray:
    meetings = defaultdict(list)
    for event, course in enumerate(problem.courses.tolist()):
        meetings[course].append(event)
    apart = [(*pair, APART) for events in meetings.values() for pair in combinations(events, 2)]
    ordered = np.column_stack([problem.precedences, np.full(len(problem.precedences), BEFORE)])
    return np.concatenate([ordered, np.array(apart, np.int64).reshape(-1, 3)])
