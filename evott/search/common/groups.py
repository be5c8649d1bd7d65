"""Students and teachers as the kernels count them: in groups, each under one set of rules."""

from collections.abc import Callable

import numpy as np

from evott.kernels.costs.packing import HARD_SHIFT
from evott.model.arrays import BoolArray, IntArray
from evott.model.costs import HARD, STUDENTS, TEACHERS, CostRule
from evott.model.problem import Problem
from evott.model.rules.course_costs import COURSE_COSTS
from evott.model.rules.day_costs import DAY_COSTS
from evott.model.rules.definition import Per
from evott.model.rules.user_costs import UserCost
from evott.model.weekdays import labelled
from evott.search.common.lists import Lists, numbered
from evott.search.common.user_costs import UserCosts

Rule = tuple[int, int, int]  # the cost's number, its limit and its packed weight
Rows = list[tuple[int, CostRule]]  # rows of the costs, with their numbers or -1


def packed_weight(rule: CostRule) -> int:
    return 1 << HARD_SHIFT if rule.is_hard else int(rule.weight)


class Groups:
    """People with the same meetings and rules are one group. `who` numbers its rules.

    A student with a choice is a group alone, and anyone whom no rule is about is in none. With
    `by_pairs`, the kernels count hard clashes, and all on patterns, pair by pair and not by days.
    """

    def __init__(self, problem: Problem, by_pairs: bool = False) -> None:
        self.user_costs, self._week = UserCosts(problem), labelled(problem.week.grid)
        self._problem, students = problem, problem.n_students
        pairs = np.concatenate([problem.enrolments, problem.teaching + np.array([0, students])])
        if problem.relations:
            pairs = np.unique(np.column_stack([problem.carriers[pairs[:, 0]], pairs[:, 1]]), axis=0)
        event, person = pairs.T
        self.events_of_person = Lists.by_owner(person, event, students + problem.n_teachers)
        sizes = np.append(problem.group_sizes, np.ones(problem.n_teachers))
        chooses = np.isin(np.arange(len(sizes)), problem.choices[:, 1])
        who, self._rows = _profiles(problem, sizes > 0, chooses, by_pairs)
        self.origins: list[int] = []  # for each of `all_rules`, its row of the costs, or -1
        self.rules = [self._by_day(rows) for rows in self._rows]

        def have(test: Callable[[CostRule], bool]) -> BoolArray:
            return np.array([any(test(row) for _, row in rows) for rows in self._rows])[who]

        is_busy = np.diff(self.events_of_person.start) > 0
        is_priced = np.array([any(days) for days in self.rules])[who]
        if by_pairs and not problem.is_hard("clash"):
            is_priced[:students] |= sizes[:students] > 0
        is_busy |= have(lambda row: row.counts_free_days(self._week))
        counted = np.flatnonzero((is_priced & is_busy) | chooses)
        keys = self.events_of_person.keys()
        of_counted = numbered(
            (who[p], p < students, p if chooses[p] else keys[p]) for p in counted.tolist()
        )
        of_person = np.full(len(who), -1)
        of_person[counted] = of_counted
        delegates = counted[np.unique(of_counted, return_index=True)[1]]
        self.people: IntArray = np.bincount(of_counted, sizes[counted]).astype(np.int64)
        self.who: IntArray = who[delegates]
        self.are_students = delegates < students
        self.of_choice: IntArray = of_person[problem.choices[:, 1]]
        is_delegate = np.isin(person, delegates)
        self.attendance = event[is_delegate], of_person[person[is_delegate]]

    def read(self, fact: str) -> bool:
        """Whether any rule looks at this field of a day."""
        return any(row.definition.reads(fact) for rows in self._rows for _, row in rows)

    def clash_weights(self) -> IntArray:
        """Packed, for each set of rules."""
        return np.array(
            [sum(packed_weight(r) for _, r in rows if r.cost == "clash") for rows in self._rows]
        )

    def all_rules(self) -> list[Rule]:
        return [rule for days in self.rules for rules in days for rule in rules]

    def alike_days(self) -> list[list[tuple[int, int]]]:
        """Lists of (who, day) that have the same rules and periods, and so can share a table."""
        alike: dict[object, list[tuple[int, int]]] = {}
        for who, by_day in enumerate(self.rules):
            for day, length in enumerate(self._week.day_lengths):
                if by_day[day]:
                    alike.setdefault((length, by_day[day]), []).append((who, day))
        return list(alike.values())

    def true_weights(self) -> tuple[list[str], IntArray]:
        """The soft costs' names, and their weights on each course cost and each of `all_rules`."""
        costs, origins = self._problem.costs, np.array(self.origins)
        kinds = list(dict.fromkeys(rule.name for rule in costs if not rule.is_hard))
        weights = np.zeros((len(kinds), len(COURSE_COSTS) + len(origins)), np.int64)
        for number, rule in enumerate(costs):
            if not rule.is_hard:
                is_its = [*(cost == rule.cost for cost in COURSE_COSTS), *(origins == number)]
                weights[kinds.index(rule.name), is_its] += rule.weight
        return kinds, weights

    def _by_day(self, rows: Rows) -> list[tuple[Rule, ...]]:
        """For each day, and then for the week."""
        by_day, n_days = [], self._week.n_days
        for day in range(n_days + 1):
            rules = []
            for origin, row in rows:
                if (row.definition.per == Per.WEEK) != (day == n_days):
                    continue
                if isinstance(row.cost, UserCost):
                    rules.append((*self.user_costs.rule_for(row.cost, day), packed_weight(row)))
                elif (limit := row.limit_on(self._week, day)) is not None:
                    rules.append((list(DAY_COSTS).index(row.cost), limit, packed_weight(row)))
                else:
                    continue
                self.origins.append(origin)
            by_day.append(tuple(rules))
        return by_day


def _profiles(
    problem: Problem, is_someone: BoolArray, chooses: BoolArray, by_pairs: bool
) -> tuple[IntArray, list[Rows]]:
    """For each student and then each teacher, the number of their list of rows."""
    rows: Rows = []
    holds = [np.zeros(len(chooses), bool)]
    sides = {STUDENTS: np.arange(problem.n_students)}
    sides[TEACHERS] = problem.n_students + np.arange(problem.n_teachers)
    for number, row in enumerate(problem.costs_in_units):
        is_of_pairs = row.cost == "clash" and (row.is_hard or problem.week.patterns)
        if row.is_of_people and row.weight and not is_of_pairs:
            meant = sides[row.side] if row.members is None else sides[row.side][list(row.members)]
            rows.append((number, row))
            holds.append(np.isin(np.arange(len(chooses)), meant) & is_someone)
    if problem.is_hard("clash") and not by_pairs:  # a chooser's clashes are not known ahead
        rows.append((-1, CostRule("clash", HARD)))
        holds.append(chooses)
    # One more person, with no rules, so that there always is a list.
    distinct, who = np.unique(np.pad(holds, ((0, 0), (0, 1))).T, axis=0, return_inverse=True)
    return who[:-1], [
        [row for row, has in zip(rows, own[1:], strict=True) if has] for own in distinct
    ]
