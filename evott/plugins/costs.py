"""Users' costs as plug-ins: `--cost FILE.py[:NAME][=WEIGHT]`, and the source that a run keeps."""

import re
from collections.abc import Sequence
from typing import Any

from evott.model.costs import COSTS, HARD, CostRule, checked_rules
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.rules.user_costs import UserCost
from evott.plugins.loading import Plugin, load_plugin
from evott.plugins.watchdog import Watchdog, patient_watchdog

ROLE = "cost"
_SPEC = re.compile(r"(?P<cost>.+?)(?:=(?P<weight>[^=/\\]*(?<!\.py)))?", re.DOTALL)


def role_of(cost: UserCost) -> str:
    """Its key among a run's plug-ins, and its file's name there."""
    return f"{ROLE}-{cost}"


def read_cost_rows(specs: Sequence[str]) -> tuple[CostRule, ...]:
    """This runs their files."""
    rows: list[CostRule] = []
    with patient_watchdog() as watchdog:
        for spec in specs:
            if not (match := _SPEC.fullmatch(spec)):
                raise InputError("--cost: expected FILE.py[:NAME][=WEIGHT]")
            name, weight = match["cost"], "1" if match["weight"] is None else match["weight"]
            cost = name if name in COSTS else load_cost(name, watchdog)
            try:
                rows += checked_rules([(cost, _weight(weight))])
            except InputError as error:
                raise InputError(f"--cost {spec}: {error}") from error
    return tuple(rows)


def _weight(text: str) -> Any:
    text = text.strip()
    return (
        int(text) if re.fullmatch(r"[0-9]{1,20}", text) else HARD if text.lower() == HARD else text
    )


def load_cost(spec: Any, watchdog: Watchdog) -> UserCost:
    return cost_from(load_plugin(spec, ROLE, list(COSTS), watchdog))


def cost_from(plugin: Plugin) -> UserCost:
    """It is called after its function, or after its file where that is just `cost`."""
    origin = plugin.name.partition(":")[0].removesuffix(".py")
    name = origin if plugin.attribute == ROLE else plugin.attribute
    return UserCost(name, plugin.function, plugin)


def with_costs(problem: Problem, rows: Sequence[CostRule]) -> Problem:
    """The rows are added to the problem's own, and tried on its week."""
    problem = problem.replaced(costs=[*problem.costs, *rows])
    with patient_watchdog() as watchdog:
        try_costs(problem, watchdog)
    return problem


def try_costs(problem: Problem, watchdog: Watchdog) -> dict[str, Plugin]:
    """Call each user's cost on the days that the search will need. Returns them as plug-ins."""
    plugins = {}
    for cost in problem.user_costs:
        if cost.function is None:
            raise InputError(
                f"the cost {str(cost)!r} is only a name in a run folder; give it again"
            )
        plugin = cost.plugin or load_plugin(cost.function, ROLE, [], watchdog)
        watchdog.call(ROLE, *plugin.definition, cost.counts_in, problem.week.grid.day_lengths)
        plugins[role_of(cost)] = plugin
    return plugins
