"""The faculty kernels behind the protocol. Rooms and sections travel with a solution's slots."""

from collections.abc import Sequence

import numpy as np

from evott.kernels.costs.packing import TICKS, Array
from evott.kernels.faculty import annealing, insertion, laying_out, measuring, mending, relinking
from evott.kernels.faculty.board import (
    ALTERED,
    BROKEN,
    DISTANCE,
    MOVED,
    SAME_DAY,
    UNLIMITED,
    UNPLACED,
)
from evott.kernels.faculty.moves import Prices
from evott.model.arrays import IntArray, frozen
from evott.model.problem import Problem
from evott.model.rules.course_costs import COURSE_COSTS
from evott.model.timetable import Timetable
from evott.search.common.board_search import BoardSearch
from evott.search.faculty.layout import Layout
from evott.search.faculty.prices import Pricing
from evott.search.faculty.sectioning import even_sections
from evott.search.faculty.tuning import MOVES
from evott.search.finishing.touches import finished, seconds_to_hand_out
from evott.search.protocol import NO_RECORD, Annealed, Conditions, Guide, Repaired
from evott.search.solution import Cost, Solution
from evott.search.tuned import NO_CHANGES, Changes, Tuning

STRONGEST_PULL = 1 << 24  # ticks
# For the rules alone: a broken one costs eight times the heat.
RULES_ALONE = Prices(TICKS, 0, 0, 0, 0, 8 * TICKS, 8, False)


class FacultySearch(BoardSearch):
    """Between calls it keeps only surcharges and the repair's weights, which `memory` hands out."""

    def __init__(self, problem: Problem, changes: Changes = NO_CHANGES) -> None:
        super().__init__(problem, changes)
        moves = MOVES.updated(changes)
        self._layout = layout = Layout(problem, moves)
        self._board = board = layout.board
        self._pricing = Pricing(layout, changes)
        self._is_single, self._harmless = layout.blocks.is_single, self._pricing.common.harmless
        self.tunings: tuple[Tuning, ...] = (
            moves,
            self._pricing.common,
            self._pricing.tuning,
            self._pricing.of_changes.tuning,
        )
        self.seconds_to_finish = seconds_to_hand_out(problem)
        self.scale, self.schedule = self._pricing.scale * self._unit, self._pricing.schedule()
        self.n_hopeless = int(layout.blocks.is_hopeless.sum())
        self._plain = self._pricing.prices(Conditions())
        self._first_sections = even_sections(problem)
        self._soft_kinds, self._weights = layout.groups.true_weights()
        self._eject_weights = np.full(problem.n_events, self._pricing.common.first_eject_weight)
        self._growth = np.ones(problem.n_events, np.int64)
        self._has_other_rules = bool(
            board.has_hard_days
            or len(problem.precedences) + len(problem.together) + problem.max_sizes.any()
            or any(map(problem.is_hard, COURSE_COSTS.keys() - {"overfull", "avoided"}))
            or len(problem.choices)
        )

    @classmethod
    def load_kernels(cls) -> None:
        search = cls(Problem(n_events=2, n_students=1, enrolments=[(0, 0)], seats=[1]))
        search.seed(np.random.default_rng(0))
        solution = search.repair(search.evaluate(np.full(2, -1)), 0).best
        solution = search.fill_gaps(solution, Conditions())
        search.relink(search.anneal(solution, Conditions(), 0).last, solution.slots, Conditions())

    def evaluate(self, slots: IntArray, relatives: Sequence[Solution] = ()) -> Solution:
        """A block takes the option with most of its slots. One that gets no room is unplaced."""
        slots = self._at_options(slots)
        return self._solution(slots, *self._inherited(slots, relatives))

    def from_timetable(self, timetable: Timetable) -> Solution:
        slots, rooms = self._naming.in_order_of_week(timetable.slots, timetable.rooms)
        return self._solution(self._at_options(slots), rooms, timetable.sections)

    def finish(self, solution: Solution) -> Timetable:
        return finished(self, solution)

    def repair(self, solution: Solution, work: int, progress: float = 0.0) -> Repaired:
        """Insertion settles rooms and the rules of pairs. Any other rule is left to annealing."""
        best = last = solution
        if work:
            best, last = self._insert(solution, True, work // (1 + self._has_other_rules))
        if work and best.cost.broken:
            annealed = self._anneal(best, RULES_ALONE, 1.0, work // 2, NO_RECORD)
            best = annealed.record or annealed.last
            last = best if best.cost.unplaced == self.n_hopeless else last
        if best.cost.broken or not work:
            self._lay_out(best, self._plain)
            mending.mend(self._board, work)
            best = self._present()
        return Repaired(best, last if work else best)

    def prefer_large_events(self) -> None:
        self._growth[:] = 0
        self._eject_weights[:] = 1 + np.minimum(self.problem.sizes, insertion.HEAVIEST - 1)

    def fill_gaps(self, solution: Solution, conditions: Conditions) -> Solution:
        filled = self._insert(solution, False, 0)[1]
        if filled.cost.unplaced > self.n_hopeless:  # the rooms are full wherever it could go
            return self._insert(filled, True, 20_000 * self.problem.n_events)[0]
        return filled

    def anneal(
        self,
        solution: Solution,
        conditions: Conditions,
        work: int,
        record: int = NO_RECORD,
        guide: Guide | None = None,
    ) -> Annealed:
        prices = self._pricing.prices(conditions)
        pull = min(round(conditions.pull * prices.heat), STRONGEST_PULL)
        guide = guide if pull else None
        return self._anneal(solution, prices, conditions.penalty_level, work, record, guide, pull)

    def relink(self, solution: Solution, target: IntArray, conditions: Conditions) -> Solution:
        prices = self._pricing.prices(conditions)
        self._lay_out(solution, prices)
        cells = self._layout.cell_of[self._at_options(self.align(target, solution.slots))]
        relinking.relink(self._board, prices, cells, self._rng.permutation(len(self._board.shape)))
        return self._present()

    def memory(self) -> dict[str, Array]:
        kept = {
            "surcharges": self._pricing.surcharges,
            "bounties": self._eject_weights,  # as checkpoints call them
            "growth": self._growth,
        }
        return {name: array.copy() for name, array in kept.items()}

    def recall(self, memory: dict[str, Array]) -> None:
        self._pricing.surcharges[:] = memory["surcharges"]
        self._eject_weights[:], self._growth[:] = memory["bounties"], memory["growth"]

    def _anneal(
        self,
        solution: Solution,
        prices: Prices,
        penalty_level: float,
        work: int,
        record: int,
        guide: Guide | None = None,
        pull: int = 0,
    ) -> Annealed:
        board, mix = self._board, self._pricing.mix
        self._layout.clear()
        self._pricing.post(prices)
        if guide is not None:
            self._post_pull(guide, pull)
        self._fill(solution.slots, solution.rooms, solution.sections)
        best = self._blank_state()
        mix = mix if prices.soft_weight else mix._replace(blocks=256)
        beaten = self._to_beat(record) * annealing.RANKS
        bound = (UNLIMITED, 0) if record == NO_RECORD else (0, beaten)
        is_found, cost, broken, valid_rounds = annealing.anneal(
            board, prices, mix, work, best, bound
        )
        self._pricing.take_surcharges(prices, work, valid_rounds, penalty_level)
        if guide is not None:
            board.pull.fill(0)
        last = self._under_old_names(self._present(), solution, guide)
        mean = cost + self._pricing.price_of(prices, broken / TICKS)
        return Annealed(last, self._of_state(best) if is_found else None, mean / TICKS * self._unit)

    def _post_pull(self, guide: Guide, pull: int) -> None:
        """Twins share their pulls, since any of them can take the slot."""
        board, layout = self._board, self._layout
        slots, weights = guide.weighted_slots()
        row, event = np.nonzero((slots >= 0) & (weights != 0))
        places = layout.kind[event] * board.n_cells + layout.cell_of[slots[row, event]]
        ticks = np.bincount(places, pull * weights[row, event], board.pull.size)
        board.pull[...] = ticks.clip(-STRONGEST_PULL, STRONGEST_PULL).reshape(board.pull.shape)
        if board.has_cell_costs:
            board.cell_costs[...] -= board.pull

    def _insert(self, solution: Solution, ejects: bool, work: int) -> tuple[Solution, Solution]:
        """The state with the least distance, and the last."""
        board, best, last = self._board, self._blank_state(), self._blank_state()
        board.eject_weight[:] = self._eject_weights if ejects else 1
        self._lay_out(solution, self._plain._replace(rule_price=0))
        waiting, last_options = np.full((2, len(board.shape)), -1)
        insertion.insert(board, ejects, self._growth, work, waiting, last_options, best)
        if ejects:
            self._eject_weights = board.eject_weight.astype(np.int64)
            if self._growth.any():
                self._eject_weights -= (
                    self._eject_weights - self._pricing.common.first_eject_weight
                ) // 2
        board.eject_weight[:] = 0
        last[:] = np.concatenate([board.slot, board.room, board.section])
        found = self._of_state(best)
        return found, found if np.array_equal(best, last) else self._of_state(last)

    def _at_options(self, slots: IntArray) -> IntArray:
        return self._layout.blocks.nearest(self._blocks_in_order(slots))

    def _blank_state(self) -> IntArray:
        return np.empty(2 * self.problem.n_events + len(self.problem.choices), np.int64)

    def _of_state(self, state: IntArray) -> Solution:
        layout, events = self._layout, self.problem.n_events
        cells, rooms, sections = state[:events], state[events : 2 * events], state[2 * events :]
        return self._solution(layout.slot_of[cells], layout.room_of[rooms], sections)

    def _solution(self, slots: IntArray, rooms: IntArray, sections: IntArray) -> Solution:
        self._layout.clear()
        self._pricing.post(self._plain)
        self._fill(slots, rooms, sections)
        return self._present()

    def _lay_out(self, solution: Solution, prices: Prices) -> None:
        self._layout.clear()
        self._pricing.post(prices)
        self._fill(solution.slots, solution.rooms, solution.sections)

    def _fill(self, slots: IntArray, rooms: IntArray, sections: IntArray) -> None:
        board, layout = self._board, self._layout
        board.new_slot[:-1], board.new_room[:-1] = layout.cell_of[slots], layout.rank_of[rooms]
        board.section[:] = sections
        laying_out.lay_out(board)

    def _measure(self, of_events: IntArray) -> dict[str, int]:
        counts = np.zeros(self._weights.shape[1], np.int64)
        measuring.measure(self._board, counts, of_events)
        if self._board.user_fault[0] >= 0:
            self._layout.groups.user_costs.raise_fault(*self._board.user_fault.tolist())
        return dict(zip(self._soft_kinds, (self._weights @ counts).tolist(), strict=True))

    def _present(self) -> Solution:
        """The solution that is on the board."""
        board, layout = self._board, self._layout
        ledger = board.ledger.tolist()
        cost = Cost(
            distance=ledger[DISTANCE],
            unplaced=ledger[UNPLACED],
            conflicts=ledger[BROKEN],
            roomless=0,
            same_day=ledger[SAME_DAY],
            soft_by_kind=self._measure(np.zeros((0, 2), np.int64)),
            moved=ledger[MOVED],
            altered=ledger[ALTERED],
            keeps_first=board.keeps_first,
            altered_weight=self._pricing.of_changes.altered_weight,
        )
        slots, rooms = layout.slot_of[board.slot], layout.room_of[board.room]
        return Solution(frozen(slots), cost, frozen(rooms), frozen(board.section))
