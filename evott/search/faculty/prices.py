"""The one rule for heat and prices. Both follow from what a problem's meetings have at stake."""

import math
from statistics import fmean

import numpy as np

from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS, TICKS
from evott.kernels.faculty import courses
from evott.kernels.faculty.annealing import Mix
from evott.kernels.faculty.board import DEAREST, Board
from evott.kernels.faculty.moves import Prices
from evott.model.arrays import IntArray
from evott.model.costs import STUDENTS
from evott.search.common.change_prices import ChangePrices
from evott.search.common.steps import soft_steps
from evott.search.faculty.layout import Layout
from evott.search.faculty.tuning import (
    FACULTY,
    LENGTHS,
    SECTIONS,
    SINGLE_PERIODS,
    FacultyTuning,
    KindTuning,
)
from evott.search.protocol import Conditions, Curve, Schedule, Steering
from evott.search.tuned import Changes

LEAST_ROUND_WORK = 100_000


class Pricing:
    """`scale` is the least that a change can cost, and `stake` what a move typically does.

    Both are in units of the weights.

    Each rule has its own surcharge, which rises while it is broken and fades with time.
    """

    def __init__(self, layout: Layout, changes: Changes) -> None:
        self._layout = layout
        self.common = common = FACULTY.updated(changes)
        self.tuning = _tuning(layout.board).updated(changes)
        self.scale = _scale(layout)
        stakes = np.maximum(_stakes(layout), round(self.scale)).tolist()
        self.stake = math.sqrt(sum(stake * stake for stake in stakes) / len(stakes))
        self._usual_stake = math.exp(fmean(map(math.log, stakes[: layout.problem.n_events])))
        self.mix = _mix(layout.board, self.tuning, common)
        self.surcharges = np.zeros(len(layout.rule_prices), np.int64)
        self._parts = _parts(layout)
        self._usual_parts = int(self._parts.sum()) / len(self._parts)
        walks = (r for r in layout.problem.costs_in_units if r.cost == "building_change")
        self._building_price = TICKS * sum(self.stake if r.is_hard else r.weight for r in walks)
        same_day = min(round(common.same_day_price * self.stake * TICKS), DEAREST >> 8)
        self.of_changes = ChangePrices.of(layout.problem, changes, same_day, DEAREST >> 3)

    def schedule(self) -> Schedule:
        board, tuning, common = self._layout.board, self.tuning, self.common
        hot = tuning.first_heat * self.stake / self.scale
        settled = max(tuning.settled_heat * self._usual_stake / self.scale, 1.25 * common.late_heat)
        cooling: Curve = (
            (0.0, hot),
            (common.settled_at, settled),
            (0.96, common.late_heat),
            (1.0, common.last_heat),
        )
        cooling = self.of_changes.cooling(cooling, self.scale)
        samples_slowly = not (board.is_tabulated or board.has_lengths)
        return Schedule(
            cooling,
            cooling,
            Steering(
                ((0.0, tuning.first_diversity), (1.0, tuning.last_diversity)), common.weakest_pull
            ),
            members=tuning.members * (common.slow_members if samples_slowly else 1.0),
            growth=common.growth,
            margin=common.margin,
            valid_from=common.valid_from,
            work=tuning.birth_work,
            early_coolings=(common.first_cooling,),
            stays_near_start=board.has_kept,
        )

    def prices(self, conditions: Conditions) -> Prices:
        heat = conditions.heat * self.scale * TICKS
        price = self.tuning.price_in_heats * heat + self.common.price_in_scales * self.scale * TICKS
        price = (
            max(price, self.tuning.least_price * self._usual_stake * TICKS) + self.of_changes.moved
        )
        price *= math.exp(conditions.penalty_level)
        return Prices(
            heat=round(heat),
            soft_weight=TICKS,
            same_day_price=self.of_changes.same_day,
            moved_price=self.of_changes.moved,
            altered_price=self.of_changes.altered_at(heat),
            rule_price=DEAREST // 8 if conditions.strict else min(round(price), DEAREST),
            surcharge=0 if conditions.strict else self.tuning.surcharge,
            strict=conditions.strict,
        )

    def post(self, prices: Prices) -> None:
        """Put the prices on a cleared board."""
        board = self._layout.board
        surcharges = self.surcharges if prices.surcharge else 0
        self._layout.rule_prices[:] = np.minimum(
            prices.rule_price // self._parts + surcharges, DEAREST
        )
        weights = self._layout.course_weights
        soft = {cost: prices.soft_weight * (weight & SOFT_BITS) for cost, weight in weights.items()}
        price = {c: soft[c] + prices.rule_price * (weights[c] >> HARD_SHIFT) for c in weights}
        board.about[courses.A_SEAT], board.about[courses.A_ROOM] = (
            price["overfull"],
            price["room_change"],
        )
        board.about[courses.AN_AVOIDED_PERIOD] = soft["avoided"]
        board.about[courses.A_BUILDING] = self._building_price
        board.about[courses.A_MOVE] = move = min(price["moved"] + prices.moved_price, DEAREST >> 2)
        board.about[courses.AN_ALTERATION] = prices.altered_price
        if board.has_kept and board.has_cell_costs:
            board.cell_costs[board.is_kept > 0] -= move
        is_ranked = board.same_day_rule != courses.NOT_RANKED
        board.short_price[:] = np.where(is_ranked, prices.same_day_price, price["same_day"])

    def price_of(self, prices: Prices, broken: float) -> float:
        """In ticks, of so many broken rules. Surcharges steer the search, and are no part of it."""
        return broken * prices.rule_price / self._usual_parts

    def take_surcharges(self, prices: Prices, work: int, valid_rounds: int, level: float) -> None:
        """From the board. Once the penalty `level` has risen, only valid rounds let them fade."""
        if prices.surcharge:
            rounds = valid_rounds + round(work / self.mix.round_work * max(1 - level, 0))
            raised = self._layout.rule_prices.astype(np.int64) - prices.rule_price // self._parts
            life = self.common.surcharge_rounds
            self.surcharges = raised * life // (life + rounds)


def _tuning(board: Board) -> KindTuning:
    if board.has_lengths:
        return LENGTHS
    return SECTIONS if len(board.section) > board.n_events else SINGLE_PERIODS


def _scale(layout: Layout) -> float:
    people = layout.groups.people[layout.groups.people > 0]
    fewest = int(people.min()) if len(people) else 0
    steps = [
        rule.weight * (fewest if rule.is_of_people else 1) for rule in soft_steps(layout.problem)
    ]
    return float(min(filter(None, steps), default=1))


def _stakes(layout: Layout) -> IntArray:
    """For each event and each choice, its students times their costs' mean weight.

    An event has at least the mean weight of the other costs at stake.
    """
    problem = layout.problem
    theirs: list[int] = []
    others: list[int] = []
    for rule in soft_steps(problem):
        is_theirs = rule.is_of_people and rule.side == STUDENTS
        (theirs if is_theirs else others).append(rule.weight)
    attending = np.where(problem.splits < 0, problem.enrolled, problem.sizes)
    students = np.concatenate([attending, problem.group_sizes[problem.choices[:, 1]]])
    stakes = students * sum(theirs) // max(len(theirs), 1)
    stakes[: len(attending)] = stakes[: len(attending)].clip(sum(others) // max(len(others), 1))
    return stakes


def _parts(layout: Layout) -> IntArray:
    """What each rule's price is divided by. A clash is paid by the period, but priced whole."""
    board, parts = layout.board, np.ones(len(layout.rule_prices), np.int64)
    periods = np.bincount(board.block, board.length).astype(np.int64)[board.block]
    of_kinds = periods[board.twins[board.twin_start[:-1]]]
    ours, theirs = np.repeat(of_kinds, np.diff(board.neighbour_start)), of_kinds[board.neighbours]
    parts[: len(ours)] = np.minimum(ours, theirs)
    return parts


def _mix(board: Board, tuning: KindTuning, common: FacultyTuning) -> Mix:
    choices = len(board.section)
    sections = round(256 * min(choices / (choices + board.n_events), common.most_section_visits))
    rooms = sections + round((256 - sections) * tuning.room_visits)
    has_unseen = board.has_hard_days or board.has_week_costs or len(board.precedences)
    sampled = common.unseen_block_visits if has_unseen else tuning.block_visits
    has_others = board.has_cell_costs or board.has_lengths
    blocks = rooms + round((256 - sections) * sampled) if has_others else 256
    round_work = max(LEAST_ROUND_WORK, tuning.round_work * board.n_events)
    clusters = blocks + round((256 - sections) * common.cluster_visits)
    return Mix(sections, rooms, blocks, clusters, round(256 * common.section_heat), round_work)
