"""A timetable's soft cost in plain words, and who bears most of it."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from evott.explain.overview import limit_in_words
from evott.model import counting
from evott.model.costs import STUDENTS, TEACHERS, CostRule
from evott.model.labels import Labels
from evott.model.problem import Problem
from evott.model.timetable import Timetable

MOST_NAMED = 3
EVENTS = "events"
TITLES = {
    STUDENTS: "Students who fare worst, with the cost to each",
    TEACHERS: "Teachers who fare worst",
    EVENTS: "Events that fare worst, with their share of people's days",
}
Bills = defaultdict[int, Counter[str]]  # for each payer, its cost by kind


class Payer(NamedTuple):
    name: str
    cost: float
    by_kind: dict[str, float]  # the dearest first


def cost_report(problem: Problem, timetable: Timetable) -> list[str]:
    """No lines for a benchmark, or where nothing costs anything."""
    counts, worst = _costs_and_worst(problem, timetable)
    if not counts:
        return []
    rules = (rule for rule in dict.fromkeys(problem.costs) if counts[rule])
    lines = ["Soft cost by kind:", *(_rule_line(rule, counts[rule]) for rule in rules)]
    for who, payers in worst.items():
        lines += [f"{TITLES[who]}:", *map(_payer_line, payers)] if payers else []
    return lines


def who_fares_worst(problem: Problem, timetable: Timetable) -> dict[str, list[dict[str, Any]]]:
    """Those whom the report names, as plain data."""
    worst = _costs_and_worst(problem, timetable)[1]
    return {who: [payer._asdict() for payer in payers] for who, payers in worst.items()}


def _costs_and_worst(
    problem: Problem, timetable: Timetable
) -> tuple[Counter[CostRule], dict[str, list[Payer]]]:
    counts: Counter[CostRule] = Counter()
    if problem.conventions.is_benchmark:
        return counts, {who: [] for who in TITLES}
    attendance = problem.attendance(timetable.sections)
    students, teachers, events = (Bills(Counter) for _ in range(3))
    for charge in counting.course_charges(
        problem, timetable, counting.seats_needed(problem, attendance)
    ):
        if _is_priced(charge.rule):
            counts[charge.rule] += charge.amount
            events[charge.payers[0]][charge.rule.name] += charge.amount * charge.rule.weight
    day_of, courses = problem.week.day_of[timetable.slots].tolist(), problem.courses.tolist()
    for who, pairs, bills in (
        (STUDENTS, attendance, students),
        (TEACHERS, problem.teaching, teachers),
    ):
        held = counting.events_by_holder(pairs, timetable.slots.tolist())
        sizes = problem.group_sizes.tolist() if who == STUDENTS else [1] * problem.n_teachers
        for rule, amount, payers, day in counting.person_charges(problem, timetable, who, held):
            for person in (p for p in payers if sizes[p] and _is_priced(rule)):
                counts[rule] += amount * sizes[person]
                bills[person][rule.name] += amount * rule.weight
                that_day = [event for event in held[person] if day_of[event] == day]
                share = amount * rule.weight * sizes[person] / max(len(that_day), 1)
                for event in that_day:
                    events[courses[event]][rule.name] += share
    labels = Labels(problem)
    return counts, {
        STUDENTS: _worst(students, labels.student),
        TEACHERS: _worst(teachers, labels.teacher),
        EVENTS: _worst(events, labels.course),
    }


def _is_priced(rule: CostRule) -> bool:
    return not rule.is_hard and rule.weight > 0


def _rule_line(rule: CostRule, count: int) -> str:
    who = f"a {rule.side.removesuffix('s')}"
    what = rule.definition.in_words(count, who, limit_in_words(rule))
    return f"{count * rule.weight:>8,}  {rule.cost}: {count:,} {what}, at {rule.weight:,} each"


def _worst(bills: Bills, name: Callable[[int], str]) -> list[Payer]:
    ranked = sorted(bills.items(), key=lambda item: (-item[1].total(), item[0]))[:MOST_NAMED]
    return [
        Payer(name(payer), round(bill.total(), 1), {c: round(n, 1) for c, n in bill.most_common()})
        for payer, bill in ranked
    ]


def _payer_line(payer: Payer) -> str:
    kinds = ", ".join(f"{cost} {_figure(n)}" for cost, n in payer.by_kind.items())
    return f"{_figure(payer.cost):>8}  {payer.name}: {kinds}"


def _figure(number: float) -> str:
    return f"{number:,.1f}".removesuffix(".0")
