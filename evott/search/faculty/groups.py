"""Students and teachers as the kernels count them: in groups, each under one set of rules."""

import numpy as np

from evott.kernels.faculty.board import HARD_SHIFT
from evott.model.arrays import IntArray
from evott.model.costs import HARD, STUDENTS, TEACHERS, CostRule
from evott.model.problem import Problem
from evott.model.rules.day_costs import DAY_COSTS
from evott.model.rules.definition import Per
from evott.model.rules.user_costs import UserCost
from evott.model.weekdays import labelled
from evott.search.faculty.lists import Lists, numbered
from evott.search.faculty.user_costs import UserCosts

# Whose rules hold for a group. The clashes of those who have a choice are not known ahead, so they
# are counted with their days; for an empty group nothing else is.
WHOSE = OF_STUDENTS, OF_TEACHERS, OF_CHOOSERS, OF_EMPTY_CHOOSERS = range(4)

Rule = tuple[int, int, int]  # the cost's number, its limit and its packed weight


def packed_weight(rule: CostRule) -> int:
    return 1 << HARD_SHIFT if rule.is_hard else int(rule.weight)


class Groups:
    """People with the same events are one group. Those whom no rule is about are in none."""

    def __init__(self, problem: Problem) -> None:
        self.user_costs, self._week = UserCosts(problem), labelled(problem.week)
        self._rows = [_rows_for(problem, who) for who in WHOSE]
        self.origins: list[int] = []  # for each of `all_rules`, its row of the costs, or -1
        self.rules = [self._by_day(rows) for rows in self._rows]
        students, teachers = problem.n_students, problem.n_teachers
        event, person = np.concatenate(
            [problem.enrolments, problem.teaching + np.array([0, students])]
        ).T
        self.events_of_person = Lists.by_owner(person, event, students + teachers)
        who = np.repeat([OF_STUDENTS, OF_TEACHERS], [students, teachers])
        sizes, choosers = np.append(problem.group_sizes, np.ones(teachers)), problem.choices[:, 1]
        who[choosers] = np.where(sizes[choosers], OF_CHOOSERS, OF_EMPTY_CHOOSERS)
        has_rules = np.array([any(days) for days in self.rules])[who]
        is_busy = np.diff(self.events_of_person.start) > 0
        pays_idle = [any(r.counts_free_days(self._week) for _, r in rows) for rows in self._rows]
        is_busy |= np.array(pays_idle)[who]
        counted = np.flatnonzero((has_rules & is_busy & (sizes > 0)) | (who >= OF_CHOOSERS))

        keys = self.events_of_person.keys()
        of_counted = numbered(
            (who[p], p if who[p] >= OF_CHOOSERS else keys[p]) for p in counted.tolist()
        )
        of_person = np.full(len(who), -1)
        of_person[counted] = of_counted
        delegates = counted[np.unique(of_counted, return_index=True)[1]]
        self.people: IntArray = np.bincount(of_counted, sizes[counted]).astype(np.int64)
        self.who: IntArray = who[delegates]
        self.of_choice: IntArray = of_person[problem.choices[:, 1]]
        is_delegate = np.isin(person, delegates)
        self.attendance = event[is_delegate], of_person[person[is_delegate]]

    def read(self, fact: str) -> bool:
        """Whether any rule looks at this field of a day."""
        return any(row.definition.reads(fact) for rows in self._rows for _, row in rows)

    def clash_weights(self) -> IntArray:
        """Packed, for each of `WHOSE`."""
        return np.array(
            [sum(packed_weight(r) for _, r in rows if r.cost == "clash") for rows in self._rows]
        )

    def all_rules(self) -> list[Rule]:
        return [rule for days in self.rules for rules in days for rule in rules]

    def _by_day(self, rows: list[tuple[int, CostRule]]) -> list[tuple[Rule, ...]]:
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


def _rows_for(problem: Problem, who: int) -> list[tuple[int, CostRule]]:
    """The rows of the costs that hold for such a group, with their numbers."""
    whose = TEACHERS if who == OF_TEACHERS else STUDENTS
    rows = [
        (number, row)
        for number, row in enumerate(problem.costs_in_units)
        if row.is_of_people and row.who == whose and row.weight
        if not (row.cost == "clash" and row.is_hard)
    ]
    if who == OF_EMPTY_CHOOSERS or (who == OF_CHOOSERS and not len(problem.choices)):
        rows = []
    if who >= OF_CHOOSERS and len(problem.choices) and problem.is_hard("clash"):
        rows.append((-1, CostRule("clash", HARD)))
    return rows
