"""The one rule for heat and prices. Both follow from what a problem's meetings have at stake."""

import math
from statistics import fmean
from typing import NamedTuple

import numpy as np

from evott.kernels.faculty import courses
from evott.kernels.faculty.annealing import Mix
from evott.kernels.faculty.board import DEAREST, HARD_SHIFT, SOFT_BITS, TICKS, Board
from evott.kernels.faculty.moves import Tariff
from evott.model.arrays import IntArray
from evott.model.costs import PERSON_COSTS, STUDENTS
from evott.search.faculty.layout import Layout
from evott.search.protocol import Conditions, Curve, Schedule, Steering


class Tuning(NamedTuple):
    """All that differs where meetings have lengths, or most of the search is for sections."""

    first_heat: float  # in stakes, by their root mean square
    settled_heat: float  # in stakes, by the events' geometric mean
    price_in_heats: float  # of a broken rule, before surcharges
    least_price: float  # in stakes, by the events' geometric mean
    surcharge: int  # of 256, in each round that finds the rule broken
    round_work: int  # for each event
    birth_work: float
    members: float
    diversity: Curve
    room_visits: float
    block_visits: float  # where others are made; sampling is for what those cannot reach or see


OF_SINGLE_PERIODS = Tuning(
    first_heat=0.6,
    settled_heat=0.04,
    price_in_heats=4.0,
    least_price=0.0,
    surcharge=16,
    round_work=100,
    birth_work=0.5,
    members=1.0,
    diversity=((0.0, 0.9), (1.0, 0.15)),
    room_visits=0.3,
    block_visits=0.01,
)
# A meeting is soon held in place by the students who chose to fit it, so many members must differ.
OF_SECTIONS = OF_SINGLE_PERIODS._replace(
    first_heat=0.33, settled_heat=0.025, members=2.0, diversity=((0.0, 0.95), (1.0, 0.5))
)
# Long meetings settle into a pattern of common starts, which cheap clashes or restless surcharges
# would break up again. A birth is long enough to show how good a member's pattern is.
OF_LENGTHS = OF_SINGLE_PERIODS._replace(
    first_heat=0.33,
    settled_heat=0.1,
    price_in_heats=2.0,
    least_price=1.2,
    surcharge=10,
    round_work=700,
    birth_work=2.0,
    room_visits=0.1,
    block_visits=0.2,
)

SETTLED_AT = 0.85
LATE_HEAT, LAST_HEAT = 0.12, 0.08  # in scales
VALID_FROM = 0.75
MEMBERS_FOR_SLOW_MOVES = 0.5

PRICE_IN_SCALES = 2.0  # of a broken rule, on top of its heats
SAME_DAY_PRICE = 10  # in stakes
# Where an earlier timetable ranks first, each of its prices is so many times the next in rank.
# Otherwise an alteration only breaks ties, and is worth this share of a scale.
RANK_FACTOR, TIE_BREAK = 4, 0.375
SURCHARGE_LIFE = 100  # rounds
LEAST_ROUND_WORK = 100_000

# Students choose colder than meetings move, or meetings would settle around random sections.
SECTION_HEAT = 0.08
MOST_SECTION_VISITS = 0.9
BLOCK_VISITS_FOR_UNSEEN_RULES = 0.25


class Pricing:
    """`scale` is the least that a change can cost, and `stake` what a move typically does.

    Each rule has its own surcharge, which rises while it is broken and fades with time.
    """

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._tuning = _tuning(layout.board)
        self.scale = _scale(layout)
        stakes = np.maximum(_stakes(layout), round(self.scale)).tolist()
        self.stake = math.sqrt(sum(stake * stake for stake in stakes) / len(stakes))
        self._usual_stake = math.exp(fmean(map(math.log, stakes[: layout.problem.n_events])))
        self.mix = _mix(layout.board, self._tuning)
        self.surcharges = np.zeros(len(layout.rule_prices), np.int64)
        self._parts = _parts(layout)
        self._usual_parts = int(self._parts.sum()) / len(self._parts)
        changes = (rule for rule in layout.problem.costs if rule.cost == "building_change")
        self._building_price = TICKS * sum(self.stake if r.is_hard else r.weight for r in changes)
        self._same_day_price = min(round(SAME_DAY_PRICE * self.stake * TICKS), DEAREST >> 8)
        self._altered_price, self._moved_price = round(TIE_BREAK * self.scale * TICKS), 0
        if layout.problem.keeps_first:
            self._altered_price = RANK_FACTOR * self._same_day_price
            self._moved_price = RANK_FACTOR * self._altered_price

    def schedule(self) -> Schedule:
        board, tuning = self._layout.board, self._tuning
        hot = tuning.first_heat * self.stake / self.scale
        settled = max(tuning.settled_heat * self._usual_stake / self.scale, 1.25 * LATE_HEAT)
        cooling: Curve = ((0.0, hot), (SETTLED_AT, settled), (0.96, LATE_HEAT), (1.0, LAST_HEAT))
        if self._moved_price:
            move = self._moved_price / TICKS / self.scale
            cooling = ((0.0, move / 6), (0.5, move / 60), (0.6, hot), *cooling[1:])
        samples_slowly = not (board.is_tabulated or board.has_lengths)
        return Schedule(
            cooling,
            cooling,
            Steering(tuning.diversity),
            members=tuning.members * (MEMBERS_FOR_SLOW_MOVES if samples_slowly else 1.0),
            work=tuning.birth_work,
            valid_from=VALID_FROM,
            early_falls=(0.04,),
            has_drifting_prices=True,
        )

    def tariff(self, conditions: Conditions) -> Tariff:
        heat = conditions.heat * self.scale * TICKS
        price = self._tuning.price_in_heats * heat + PRICE_IN_SCALES * self.scale * TICKS
        price = max(price, self._tuning.least_price * self._usual_stake * TICKS) + self._moved_price
        price *= math.exp(conditions.penalty_level)
        return Tariff(
            heat=round(heat),
            soft_weight=TICKS,
            same_day_price=self._same_day_price,
            moved_price=self._moved_price,
            altered_price=self._altered_price,
            rule_price=DEAREST // 8 if conditions.strict else min(round(price), DEAREST),
            surcharge=0 if conditions.strict else self._tuning.surcharge,
            strict=conditions.strict,
        )

    def post(self, tariff: Tariff) -> None:
        """Put the tariff's prices on a cleared board."""
        board = self._layout.board
        surcharges = self.surcharges if tariff.surcharge else 0
        self._layout.rule_prices[:] = np.minimum(
            tariff.rule_price // self._parts + surcharges, DEAREST
        )
        weights = dict(zip(courses.COURSE_COSTS, board.course_weight.tolist(), strict=True))
        soft = {cost: tariff.soft_weight * (weight & SOFT_BITS) for cost, weight in weights.items()}
        price = {c: soft[c] + tariff.rule_price * (weights[c] >> HARD_SHIFT) for c in weights}
        board.about[courses.A_SEAT], board.about[courses.A_ROOM] = (
            price["overfull"],
            price["room_change"],
        )
        board.about[courses.AN_AVOIDED_PERIOD] = soft["avoided"]
        board.about[courses.A_BUILDING] = self._building_price
        board.about[courses.A_MOVE] = move = min(price["moved"] + tariff.moved_price, DEAREST >> 2)
        board.about[courses.AN_ALTERATION] = tariff.altered_price
        if board.has_kept and board.has_field:
            board.field[board.is_kept > 0] -= move
        is_ranked = board.same_day_rule != courses.NOT_RANKED
        board.short_price[:] = np.where(is_ranked, tariff.same_day_price, price["same_day"])

    def price_of(self, tariff: Tariff, broken: float) -> float:
        """In ticks, of so many broken rules. Surcharges steer the search, and are no part of it."""
        return broken * tariff.rule_price / self._usual_parts

    def take_surcharges(self, tariff: Tariff, work: int, valid_rounds: int, level: float) -> None:
        """From the board. Once the penalty `level` has risen, only valid rounds let them fade."""
        if tariff.surcharge:
            rounds = valid_rounds + round(work / self.mix.round_work * max(1 - level, 0))
            raised = self._layout.rule_prices.astype(np.int64) - tariff.rule_price // self._parts
            self.surcharges = raised * SURCHARGE_LIFE // (SURCHARGE_LIFE + rounds)


def _tuning(board: Board) -> Tuning:
    if board.has_lengths:
        return OF_LENGTHS
    return OF_SECTIONS if len(board.section) > board.n_events else OF_SINGLE_PERIODS


def _scale(layout: Layout) -> float:
    people = layout.groups.people[layout.groups.people > 0]
    fewest = int(people.min()) if len(people) else 0
    soft = (rule for rule in layout.problem.costs if not rule.is_hard)
    steps = [rule.weight * (fewest if rule.cost in PERSON_COSTS else 1) for rule in soft]
    return float(min(filter(None, steps), default=1))


def _stakes(layout: Layout) -> IntArray:
    """For each event and each choice, its students times their costs' mean weight.

    An event has at least the mean weight of the other costs at stake.
    """
    problem = layout.problem
    theirs: list[int] = []
    others: list[int] = []
    for rule in (rule for rule in problem.costs if rule.weight and not rule.is_hard):
        is_theirs = rule.cost in PERSON_COSTS and rule.who == STUDENTS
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


def _mix(board: Board, tuning: Tuning) -> Mix:
    choices = len(board.section)
    sections = round(256 * min(choices / (choices + board.n_events), MOST_SECTION_VISITS))
    rooms = sections + round((256 - sections) * tuning.room_visits)
    has_unseen = board.has_hard_days or board.has_week_costs or len(board.precedences)
    sampled = BLOCK_VISITS_FOR_UNSEEN_RULES if has_unseen else tuning.block_visits
    has_others = board.has_field or board.has_lengths
    blocks = rooms + round((256 - sections) * sampled) if has_others else 256
    round_work = max(LEAST_ROUND_WORK, tuning.round_work * board.n_events)
    return Mix(sections, rooms, blocks, round(256 * SECTION_HEAT), round_work)
