"""The rows that give costs their weights."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import time
from numbers import Integral
from statistics import fmean
from typing import Any, NamedTuple

from evott.model.errors import InputError
from evott.model.limits import MAX_STUDENTS, MAX_WEIGHT, MAX_WEIGHT_RATIO
from evott.model.rules.course_costs import COURSE_COSTS
from evott.model.rules.day_costs import DAY_COSTS, Day
from evott.model.rules.definition import Definition, Limit, Per
from evott.model.rules.periods import periods_within
from evott.model.rules.relations import RELATIONS
from evott.model.rules.user_costs import UserCost, plain
from evott.model.week import Week

HARD = "hard"
STUDENTS, TEACHERS = "students", "teachers"
COSTS = {**DAY_COSTS, **COURSE_COSTS}
# Verdicts and logs have figures of these names, beside one for each cost.
_RESERVED = (
    *("soft", "unplaced", "distance", "student_clash", "teacher_clash", "room_clash"),
    *("unsuitable_room", "closed_slot", "precedence", "day_set", "together", "section_size"),
    "enrolment",
    *RELATIONS,
)
_FINEST_UNITS, _ROUNDING = 64, 0.01  # so many to the smallest weight always round by under that
_CLASH_IN_STAKES = 64  # leaves room for the two ranks between them


class CostRule(NamedTuple):
    """One row of a problem's costs. The limit of `no_lunch` is a start and an end time."""

    cost: str
    weight: Any  # a whole number, or "hard"
    limit: Any = None
    who: Any = STUDENTS  # or "teachers"; or one of the two, and the numbers of those who are meant

    @property
    def side(self) -> str:
        """`students` or `teachers`."""
        return str(self.who[0] if isinstance(self.who, tuple) else self.who)

    @property
    def members(self) -> tuple[int, ...] | None:
        """None where it counts for them all."""
        return self.who[1] if isinstance(self.who, tuple) else None

    @property
    def is_hard(self) -> bool:
        return bool(self.weight == HARD)

    @property
    def name(self) -> str:
        return str(self.cost)

    @property
    def definition(self) -> Definition:
        return self.cost.definition if isinstance(self.cost, UserCost) else COSTS[self.cost]

    @property
    def is_of_people(self) -> bool:
        return self.definition.per != Per.COURSE

    def limit_on(self, week: Week, day: int) -> int | None:
        """As the cost's function takes it; None where no period lies within its times."""
        if not isinstance(self.limit, tuple):
            return self.limit or 0
        times = week.times[week.day_starts[day] : week.day_starts[day + 1]]
        return periods_within(times, self.limit) or None

    def count_on(self, held: Day, day: int, limit: int) -> int:
        if isinstance(self.cost, UserCost):
            # In a table that was edited, a meeting may run past the day's end.
            return self.cost.count(held.periods, held.busy & (1 << held.periods) - 1, day)
        return int(COSTS[self.cost].counts(held, limit))

    def counts_free_days(self, week: Week) -> bool:
        limits = [self.limit_on(week, day) for day in range(week.n_days)]
        return self.definition.per == Per.DAY and any(
            limit is not None and self.count_on(Day(periods, 0), day, limit)
            for day, (periods, limit) in enumerate(zip(week.day_lengths, limits, strict=True))
        )


COMPETITION = (CostRule("in_a_row", 1, 2), CostRule("single_event", 1), CostRule("last_period", 1))


def unit_of(given: Iterable[Any]) -> float:
    """The largest number of which all weights are multiples; within 1% where that is too fine."""
    weights: list[int] = [weight for weight in given if weight and weight != HARD] or [1]
    least, divisor = min(weights), math.gcd(*weights)
    if least <= _FINEST_UNITS * divisor and max(weights) <= MAX_WEIGHT_RATIO * divisor:
        return divisor
    finest = min(_FINEST_UNITS, max(MAX_WEIGHT_RATIO * least // max(weights), 1))
    for unit in (least / parts for parts in range(1, finest + 1)):
        if all(
            abs(round(weight / unit) * unit - weight) <= _ROUNDING * weight for weight in weights
        ):
            break
    return float(unit)


def with_clashes_first(
    rules: tuple[CostRule, ...], usual_size: float, other_weights: Sequence[float]
) -> tuple[CostRule, ...]:
    """One student's clash then far outweighs what a meeting has at stake in all other costs."""
    soft = [rule for rule in rules if not rule.is_hard and rule.weight]
    others, clashes = ([r for r in soft if (r.cost == "clash") == it] for it in (False, True))
    theirs = [rule.weight for rule in others if rule.is_of_people and rule.side == STUDENTS]
    stake = max(usual_size * fmean(theirs or [0]), *(r.weight for r in others), *other_weights, 1)
    weight = min(round(_CLASH_IN_STAKES * stake), MAX_WEIGHT_RATIO) // max(len(clashes), 1)
    return tuple(rule._replace(weight=weight) if rule in clashes else rule for rule in rules)


def checked_rules(rows: Iterable[Any] | None) -> tuple[CostRule, ...]:
    """With each default limit filled in. None stands for the competition's three."""
    named: dict[str, UserCost] = {}
    rules = COMPETITION if rows is None else tuple(_checked(row, named) for row in rows)
    weights = [rule.weight for rule in rules if rule.weight and not rule.is_hard] or [1]
    if max(weights) > MAX_WEIGHT_RATIO * min(weights):
        raise InputError(
            f"the weight {max(weights):,} is over {MAX_WEIGHT_RATIO:,} times the weight "
            f"{min(weights):,}; bring them closer, or make the larger one {HARD!r}"
        )
    return COMPETITION if len(rules) == 3 and set(rules) == set(COMPETITION) else rules


def _checked(row: Any, named: dict[str, UserCost]) -> CostRule:
    if not isinstance(row, tuple | list) or not 2 <= len(row) <= 4:
        raise InputError(f"costs must be rows of a cost, a weight, a limit and who, not {row!r}")
    cost, weight, limit, who = row = CostRule(*row)
    if callable(cost) or isinstance(cost, UserCost):
        cost = _under_own_name(cost, named)
    elif not isinstance(cost, str) or cost not in COSTS:
        raise InputError(f"there is no cost {cost!r}; there are {', '.join(COSTS)}")
    if not row.is_hard and not is_count(weight, MAX_WEIGHT):
        raise InputError(f"{cost}: a weight is 0 to {MAX_WEIGHT:,} or {HARD!r}, not {weight!r}")
    rule = CostRule(cost, HARD if row.is_hard else int(weight), None, _checked_who(cost, who))
    who = rule.side
    if rule.members is not None and (cost == "clash" or not rule.is_of_people):
        raise InputError(f"{cost}: it cannot count for some people alone")
    if who not in (STUDENTS, TEACHERS):
        raise InputError(f"{cost}: it counts for {STUDENTS!r} or {TEACHERS!r}, not {who!r}")
    if who == TEACHERS and not rule.is_of_people:
        raise InputError(f"{cost}: it counts for each event, not for {who}")
    if who == TEACHERS and cost == "clash" and not rule.is_hard:
        raise InputError("clash: a teacher's is always hard")
    return rule._replace(limit=_checked_limit(rule.definition, limit))


def _checked_who(cost: str, who: Any) -> Any:
    if not isinstance(who, tuple | list):
        return who
    members = list(who[1]) if len(who) == 2 and isinstance(who[1], Iterable) else []
    if not members or not all(is_count(member, MAX_STUDENTS) for member in members):
        raise InputError(f"{cost}: some people are given as ({TEACHERS!r}, [0, 2]), not {who!r}")
    return who[0], tuple(sorted(set(map(int, members))))


def _under_own_name(given: Any, named: dict[str, UserCost]) -> UserCost:
    """A name that no other cost and no other figure has."""
    if not isinstance(given, UserCost):
        given = UserCost(getattr(plain(given), "__name__", type(given).__name__), given)
    stem = re.sub(r"\W+", "_", given.replace("<lambda>", "cost"), flags=re.ASCII)[:60] or "cost"
    name = stem = f"own_{stem}" if stem in COSTS or stem in _RESERVED else stem
    while (other := named.get(name.casefold())) and other.function is not given.function:
        name = f"{stem}_{len(named) + 1}" if name == stem else f"{name}_"
    own = given if given == name else UserCost(name, given.function, given.plugin)
    return named.setdefault(name.casefold(), own)


def _checked_limit(definition: Definition, limit: Any) -> Any:
    cost, default = definition.name, definition.limit
    if limit is None:
        if isinstance(default, Limit):
            raise InputError(f"{cost}: it needs a limit")
        return default
    if default is None:
        raise InputError(f"{cost}: it takes no limit")
    if default == Limit.TIMES:
        span = tuple(limit) if isinstance(limit, tuple | list) else ()
        if len(span) != 2 or not all(isinstance(end, time) for end in span) or span[0] >= span[1]:
            raise InputError(f"{cost}: its limit is a start and a later end time, not {limit!r}")
        return span
    if not is_count(limit, 1000):
        raise InputError(f"{cost}: its limit is a whole number from 0 to 1,000, not {limit!r}")
    return int(limit)


def is_count(value: Any, most: int) -> bool:
    return isinstance(value, Integral) and 0 <= int(value) <= most
