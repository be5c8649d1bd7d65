"""What a problem holds, in a few lines by which its author can see that it was understood."""

from evott.model.costs import COMPETITION, TEACHERS, CostRule
from evott.model.labels import counted, names_of
from evott.model.problem import Problem
from evott.model.week import clock_text


def overview(problem: Problem) -> list[str]:
    if problem.conventions.is_benchmark:
        return [f"{problem.describe()}.", *[_costs_in_words(problem)] * bool(problem.user_costs)]
    names = names_of(problem)
    sections = {pair for pair in zip(names.events, names.sections, strict=False) if pair[1]}
    people = [
        counted(int(problem.group_sizes.sum()), "student"),
        counted(len(names.whole_groups), "group"),
        counted(problem.n_teachers, "teacher"),
        counted(problem.n_rooms, "room"),
    ]
    events = [
        counted(len(set(names.events)), "event"),
        counted(len(sections), "section"),
        counted(problem.n_events, "meeting"),
    ]
    week = f"{counted(problem.n_slots, 'period')} on {counted(problem.week.n_days, 'day')}"
    return [f"{', '.join(people)}.", f"{', '.join(events)}, in {week}.", _costs_in_words(problem)]


def _costs_in_words(problem: Problem) -> str:
    costs = ", ".join(map(_rule_in_words, problem.costs)) or "none"
    whose = " (the competition's)" * (problem.costs == COMPETITION)
    return f"Costs{whose}: {costs}."


def limit_in_words(rule: CostRule) -> str:
    if isinstance(rule.limit, tuple):
        return "-".join(map(clock_text, rule.limit))
    return str(rule.limit)


def _rule_in_words(rule: CostRule) -> str:
    details = [f"limit {limit_in_words(rule)}"] * bool(rule.limit) + [TEACHERS] * (
        rule.side == TEACHERS
    )
    return f"{rule.cost} {rule.weight}" + f" ({', '.join(details)})" * bool(details)
