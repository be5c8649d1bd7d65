"""A timetable's soft cost in plain words, and who bears most of it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from evott.explain.overview import limit_in_words
from evott.model import clock, counting
from evott.model.costs import STUDENTS, TEACHERS, CostRule
from evott.model.labels import Labels
from evott.model.problem import Problem
from evott.model.relation import Relation
from evott.model.timetable import Timetable

MOST_NAMED = 3
EVENTS = "events"
TITLES = {
    STUDENTS: "Students who fare worst, with the cost to each",
    TEACHERS: "Teachers who fare worst",
    EVENTS: "Events that fare worst, with their share of people's days",
}
Bills = defaultdict[int, defaultdict[str, float]]  # for each payer, its cost by kind


class Payer(NamedTuple):
    name: str
    cost: float
    by_kind: dict[str, float]  # the dearest first


class Broken(NamedTuple):
    relation: Relation
    cost: int
    events: list[int]  # those of the pairs that break it, or else all that are placed


def cost_report(problem: Problem, timetable: Timetable) -> list[str]:
    """No lines for a benchmark, or where nothing costs anything."""
    counts, broken, worst = _costs_and_worst(problem, timetable)
    if not counts and not broken:
        return []
    rules = (rule for rule in dict.fromkeys(problem.costs) if counts[rule])
    lines = ["Soft cost by kind:", *(_rule_line(problem, rule, counts[rule]) for rule in rules)]
    lines += _relation_lines(broken, Labels(problem))
    for who, payers in worst.items():
        lines += [f"{TITLES[who]}:", *map(_payer_line, payers)] if payers else []
    return lines


def who_fares_worst(problem: Problem, timetable: Timetable) -> dict[str, list[dict[str, Any]]]:
    """Those whom the report names, as plain data."""
    worst = _costs_and_worst(problem, timetable)[2]
    return {who: [payer._asdict() for payer in payers] for who, payers in worst.items()}


def _costs_and_worst(
    problem: Problem, timetable: Timetable
) -> tuple[Counter[CostRule], list[Broken], dict[str, list[Payer]]]:
    counts: Counter[CostRule] = Counter()
    if problem.conventions.is_benchmark:
        return counts, [], {who: [] for who in TITLES}
    attendance = problem.attendance(timetable.sections)
    students, teachers, events = (Bills(lambda: defaultdict(int)) for _ in range(3))
    for charge in counting.course_charges(
        problem, timetable, counting.seats_needed(problem, attendance)
    ):
        if _is_priced(charge.rule):
            counts[charge.rule] += charge.amount
            events[charge.payers[0]][charge.rule.name] += charge.amount * charge.rule.weight
    days_of, courses = problem.week.days_of[timetable.slots].tolist(), problem.courses.tolist()
    broken = list(_broken_relations(problem, timetable))
    for relation, cost, at_fault in broken:
        for event in at_fault:
            events[courses[event]][relation.kind] += cost / len(at_fault)
    for who, pairs, bills in (
        (STUDENTS, attendance, students),
        (TEACHERS, problem.teaching, teachers),
    ):
        carried = counting.carried(problem, timetable, pairs)
        held = counting.events_by_holder(carried, timetable.slots.tolist())
        sizes = problem.group_sizes.tolist() if who == STUDENTS else [1] * problem.n_teachers
        for rule, amount, payers, day in counting.person_charges(problem, timetable, who, held):
            for person in (p for p in payers if sizes[p] and _is_priced(rule)):
                counts[rule] += amount * sizes[person]
                bills[person][rule.name] += amount * rule.weight
                that_day = [event for event in held[person] if days_of[event] >> (day or 0) & 1]
                share = amount * rule.weight * sizes[person] / max(len(that_day), 1)
                for event in that_day:
                    events[courses[event]][rule.name] += share
    labels = Labels(problem)
    return (
        counts,
        broken,
        {
            STUDENTS: _worst(students, labels.student),
            TEACHERS: _worst(teachers, labels.teacher),
            EVENTS: _worst(events, labels.course),
        },
    )


def _is_priced(rule: CostRule) -> bool:
    return not rule.is_hard and rule.weight > 0


def _broken_relations(problem: Problem, timetable: Timetable) -> Iterator[Broken]:
    placed = clock.placed_meetings(problem, timetable) if problem.relations else {}
    for relation in (relation for relation in problem.relations if not relation.is_hard):
        excess = clock.excess_of(problem, relation, placed)
        if cost := relation.cost_of(excess, problem.week.n_weeks):
            pairs = {
                event for pair in clock.broken_pairs(problem, relation, placed) for event in pair
            }
            yield Broken(relation, cost, [e for e in relation.events if e in (pairs or placed)])


def _rule_line(problem: Problem, rule: CostRule, count: int) -> str:
    who = f"a {rule.side.removesuffix('s')}"
    definition = rule.definition._replace(wording=_wording(problem, rule))
    what = definition.in_words(count, who, limit_in_words(rule))
    cost = f"{rule.cost} for {Labels(problem).people(rule)}" if rule.members else rule.cost
    return f"{count * rule.weight:>8,}  {cost}: {count:,} {what}, at {rule.weight:,} each"


def _wording(problem: Problem, rule: CostRule) -> str:
    """Two costs count more than periods, where a problem has more."""
    if rule.cost == "avoided" and not {"patterns", "time_penalties"}.isdisjoint(problem.extras):
        return "penalty point{s} for times"
    if rule.cost == "clash" and not {"patterns", "travel"}.isdisjoint(problem.extras):
        walks = " or too far apart to walk" * ("travel" in problem.extras)
        return "time{s} that {who} has meetings that are at the same time" + walks
    return rule.definition.wording


def _relation_lines(broken: list[Broken], labels: Labels) -> Iterator[str]:
    by_kind = defaultdict(list)
    for one in broken:
        by_kind[one.relation.kind].append(one)
    for kind, own in by_kind.items():
        dearest = max(own, key=lambda one: one.cost)
        which = f"{len(own):,} relations are broken, the dearest" if len(own) > 1 else "broken"
        by_whom = f"by {labels.events(dearest.events)}{dearest.relation.limit_in_words}"
        yield f"{sum(one.cost for one in own):>8,}  {kind}: {which} {by_whom}"


def _worst(bills: Bills, name: Callable[[int], str]) -> list[Payer]:
    ranked = sorted(bills, key=lambda payer: (-sum(bills[payer].values()), payer))[:MOST_NAMED]
    return [_payer(name(payer), bills[payer]) for payer in ranked]


def _payer(name: str, bill: dict[str, float]) -> Payer:
    kinds = sorted(bill, key=lambda kind: -bill[kind])
    return Payer(name, round(sum(bill.values()), 1), {kind: round(bill[kind], 1) for kind in kinds})


def _payer_line(payer: Payer) -> str:
    kinds = ", ".join(f"{cost} {_figure(n)}" for cost, n in payer.by_kind.items())
    return f"{_figure(payer.cost):>8}  {payer.name}: {kinds}"


def _figure(number: float) -> str:
    return f"{number:,.1f}".removesuffix(".0")
