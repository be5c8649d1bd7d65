"""The one rule for heat and prices. Both follow from the problem's weights."""

import math
from statistics import fmean

import numpy as np

from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS, TICKS
from evott.kernels.general import courses
from evott.kernels.general.annealing import Mix
from evott.kernels.general.board import NONE, PLAIN, Prices
from evott.model.arrays import IntArray
from evott.model.costs import STUDENTS
from evott.model.problem import Problem
from evott.search.common.change_prices import ChangePrices
from evott.search.common.steps import soft_steps
from evott.search.faculty.tuning import FACULTY
from evott.search.general.layout import Layout
from evott.search.general.tuning import GENERAL, MOVES
from evott.search.protocol import Conditions, Curve, Guide, Schedule, Steering
from evott.search.tuned import Changes

LEAST_ROUND_WORK = 50_000
DEAREST = 1 << 40  # ticks, before surcharges
STRICT_FACTOR = 64  # on the price of a broken rule, where it only steers the estimates


class Pricing:
    """`scale` is the least that a change can cost, and `stake` what a typical one does.

    Both are in units of the weights.
    """

    def __init__(self, problem: Problem, changes: Changes) -> None:
        self.moves, self.tuning = MOVES.updated(changes), GENERAL.updated(changes)
        self.common = common = FACULTY.updated(changes)
        self.scale, self.stake, self._day_stake = self._stakes(problem)
        self._hot = self.tuning.first_heat * self.stake
        same_day = round(common.same_day_price * self._hot * TICKS)
        self.of_changes = ChangePrices.of(problem, changes, same_day, DEAREST >> 8)
        self._strict_price = STRICT_FACTOR * round(self._hot * TICKS + self.of_changes.moved)
        self.layout = Layout(problem, self.moves, max(self._strict_price.bit_length() - 21, 0))
        self.mix = self._mix()
        self._kept_options, self._unknown_seats = _kept_places(self.layout)

    def schedule(self) -> Schedule:
        tuning, common, hot = self.tuning, self.common, self._hot / self.scale
        cooling: Curve = ((0.0, hot), (1.0, tuning.last_heat))
        settled = tuning.settled_heat * self._day_stake / self.scale
        if settled > hot**0.1 * tuning.last_heat**0.9:
            cooling = (cooling[0], (0.9, settled), cooling[1])
        cooling = self.of_changes.cooling(cooling, self.scale)
        line = (0.0, tuning.first_diversity), (1.0, tuning.last_diversity)
        return Schedule(
            cooling,
            cooling,
            Steering(line, common.weakest_pull),
            members=tuning.members,
            growth=common.growth,
            margin=common.margin,
            valid_from=common.valid_from,
            work=tuning.birth_work,
            early_coolings=(common.first_cooling,),
            stays_near_start=self.layout.board.has_kept,
        )

    def prices(self, conditions: Conditions) -> Prices:
        heat, tuning = conditions.heat * self.scale * TICKS, self.tuning
        price = tuning.price_in_heats * heat + tuning.price_in_stakes * self.stake * TICKS
        price = (price + self.of_changes.moved) * math.exp(conditions.penalty_level)
        return Prices(
            heat=round(heat),
            soft_weight=TICKS,
            same_day_price=self.of_changes.same_day,
            moved_price=self.of_changes.moved,
            altered_price=self.of_changes.altered_at(heat),
            rule_price=self._strict_price if conditions.strict else min(round(price), DEAREST),
            ejection=round(tuning.ejection * heat) + 1,
            strict=conditions.strict,
        )

    def for_rules_alone(self) -> Prices:
        """Only an earlier timetable is minded too, so that the repair does not scatter it."""
        heat = TICKS << self.layout.board.shift
        move = 6 * heat * self.layout.board.has_kept
        return Prices(heat, 0, 0, move, move // 4, 8 * heat, heat, False)

    def post(self, prices: Prices, guide: Guide | None = None, pull: int = 0) -> None:
        """Put the prices on the board, before a timetable is laid out."""
        board, weights = self.layout.board, self.layout.course_weights
        factor = PLAIN if prices.strict else board.factor
        board.price[:] = prices.soft_weight * board.weight
        board.price[: board.n_hard] = prices.rule_price * (factor >> 8) >> 8
        price = {
            cost: prices.soft_weight * (weight & SOFT_BITS)
            + prices.rule_price * (weight >> HARD_SHIFT)
            for cost, weight in weights.items()
        }
        board.about[courses.A_SEAT], board.about[courses.A_ROOM] = (
            price["overfull"],
            price["room_change"],
        )
        board.about[courses.A_DAY] = prices.soft_weight * self._day_stake
        is_ranked = board.same_day_rule != courses.NOT_RANKED
        board.short_price[:] = np.where(is_ranked, prices.same_day_price, price["same_day"])
        np.multiply(board.option_cost, prices.soft_weight, out=board.option_price)
        board.option_price[self._kept_options] -= price["moved"] + prices.moved_price
        board.seat_price[:] = prices.soft_weight * board.seat_cost
        board.seat_price[self._unknown_seats] += prices.altered_price
        board.option_pull.fill(0)
        if guide is not None:
            slots, weight = guide.weighted_slots()
            row, event = np.nonzero((slots >= 0) & (weight != 0))
            ticks = (pull * weight[row, event]).clip(-DEAREST, DEAREST)
            board.option_pull[:] = self.layout.places.summed(event, slots[row, event], ticks)
            board.option_price[:] -= board.option_pull

    def _stakes(self, problem: Problem) -> tuple[float, float, int]:
        """The scale, the stake, and about what a meeting has at stake in its people's days."""
        steps = soft_steps(problem)
        sizes = problem.group_sizes[problem.group_sizes > 0].tolist() or [1]
        theirs = [rule for rule in steps if rule.is_of_people and rule.side == STUDENTS]
        others = [rule.weight for rule in steps if rule not in theirs]
        binding = [relation for relation in problem.relations if relation.step]
        costs = [r.weight * r.factor / problem.cost_unit for r in binding]
        least = [rule.weight * min(sizes) for rule in theirs] + others + costs
        of_days = [rule.weight for rule in theirs if rule.cost != "clash"] or [0]
        students = math.sqrt(fmean(size * size for size in problem.sizes.tolist()))
        day_stake = self.tuning.day_stake * students * fmean(of_days)
        typical = [rule.weight * fmean(sizes) for rule in theirs] + others
        scale = max(min(least, default=1), 1)
        stake = max(*typical, fmean(costs or [0]) / 2, day_stake, scale)
        return float(scale), stake, round(day_stake)

    def _mix(self) -> Mix:
        board, tuning = self.layout.board, self.tuning
        choices = len(board.movable)
        sections = round(1024 * min(choices / (choices + board.n_events), tuning.section_visits))
        rooms = sections + round((1024 - sections) * tuning.room_visits)
        return Mix(
            sections=sections,
            rooms=rooms,
            chains=rooms + round((1024 - sections) * tuning.chain_visits),
            focus=round(1024 * tuning.focus),
            section_heat=round(1024 * tuning.section_heat),
            idle_odds=tuning.idle_student_odds,
            round_work=max(LEAST_ROUND_WORK, tuning.round_work * board.n_events),
            surcharge=round(1024 * tuning.surcharge),
            fading=round(PLAIN * tuning.fading),
        )


def _kept_places(layout: Layout) -> tuple[IntArray, IntArray]:
    """The options at earlier times, and the seats that are in none of the earlier rooms."""
    board, places = layout.board, layout.places
    counts = (board.kept_end - board.kept_start).astype(np.int64)
    event = np.arange(board.n_events).repeat(counts)
    rows = (board.kept_start - (np.cumsum(counts) - counts)).repeat(counts) + np.arange(len(event))
    slot, room = board.kept[rows].astype(np.int64).T
    options, seats = places.summed(event, slot, None), places.seats_of(event, room)
    is_unknown = np.isin(places.seat_event, event[room != NONE])
    is_unknown[seats[seats != NONE]] = False
    return np.flatnonzero(options), np.flatnonzero(is_unknown)
