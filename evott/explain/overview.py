"""What a problem holds, in a few lines by which its author can see that it was understood."""

from collections import Counter
from collections.abc import Iterator

from evott.model.costs import COMPETITION, STUDENTS, CostRule
from evott.model.labels import Labels, counted, names_of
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
    slots = counted(problem.n_slots, "pattern" if problem.week.patterns else "period")
    return [
        f"{', '.join(people)}.",
        f"{', '.join(events)}, in {slots} on {counted(problem.week.n_days, 'day')}.",
        *_relations_in_words(problem),
        _costs_in_words(problem),
    ]


def _relations_in_words(problem: Problem) -> Iterator[str]:
    kinds = Counter((r.kind, "hard" if r.is_hard else "weighted") for r in problem.relations)
    if kinds:
        listed = (f"{count:,} {kind} ({how})" for (kind, how), count in kinds.items())
        yield f"Relations: {', '.join(listed)}."
    if walks := int((problem.travel > 0).sum()) // 2:
        longest = counted(int(problem.travel.max()), "minute")
        yield f"Travel: {counted(walks, 'pair')} of rooms, up to {longest} apart."


def _costs_in_words(problem: Problem) -> str:
    labels = Labels(problem)
    costs = ", ".join(_rule_in_words(rule, labels) for rule in problem.costs) or "none"
    whose = " (the competition's)" * (problem.costs == COMPETITION)
    return f"Costs{whose}: {costs}."


def limit_in_words(rule: CostRule) -> str:
    if isinstance(rule.limit, tuple):
        return "-".join(map(clock_text, rule.limit))
    return str(rule.limit)


def _rule_in_words(rule: CostRule, labels: Labels) -> str:
    details = [f"limit {limit_in_words(rule)}"] * bool(rule.limit)
    details += [labels.people(rule)] * (rule.who != STUDENTS)
    return f"{rule.cost} {rule.weight}" + f" ({', '.join(details)})" * bool(details)
