"""The least that each soft cost can add, from which heat and prices follow."""

import numpy as np

from evott.model.costs import CostRule
from evott.model.problem import Problem
from evott.model.rules.user_costs import UserCost


def soft_steps(problem: Problem) -> list[CostRule]:
    """The soft costs, each weighing the least that it adds. A user's may count in tens."""
    rules = []
    for rule in (rule for rule in problem.costs_in_units if not rule.is_hard):
        cost, lengths = rule.cost, problem.week.grid.day_lengths
        step = int(np.gcd.reduce(cost.counts_in(lengths))) if isinstance(cost, UserCost) else 1
        rules.append(rule._replace(weight=rule.weight * step))
    return [rule for rule in rules if rule.weight]
