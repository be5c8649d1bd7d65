"""Two timetables side by side: what changed, their costs, and who gains and who loses."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from evott.changes.difference import Change
from evott.changes.named import NamedTimetable
from evott.model import counting
from evott.model.checker import Verdict
from evott.model.costs import STUDENTS, TEACHERS


class Person(NamedTuple):
    kind: str  # student, group or teacher
    name: str
    people: int  # whom that name stands for
    change: int  # in the soft cost of each of them


@dataclass(frozen=True)
class Difference:
    changes: list[Change]
    before: Verdict
    after: Verdict
    worse_off: list[Person]
    better_off: list[Person]

    def as_dict(self) -> dict[str, Any]:
        return {
            "moved": sum(change.kind == "moved" for change in self.changes),
            "changes": [change.as_dict() for change in self.changes],
            "before": self.before.as_dict(),
            "after": self.after.as_dict(),
            "worse_off": [person._asdict() for person in self.worse_off],
            "better_off": [person._asdict() for person in self.better_off],
        }


def person_named(named: NamedTimetable, who: str, number: int, change: int) -> Person:
    if who == TEACHERS:
        return Person("teacher", named.names.teachers[number], 1, change)
    return Person(*named.attendees[number], int(named.problem.group_sizes[number]), change)


def by_change(people: Iterable[Person]) -> tuple[list[Person], list[Person]]:
    """Those who pay more and those who pay less, each with the greatest change first."""
    ranked = sorted(
        (person for person in people if person.people),
        key=lambda person: (-abs(person.change), -person.people, person.name),
    )
    return [p for p in ranked if p.change > 0], [p for p in ranked if p.change < 0]


def losers_and_gainers(
    before: NamedTimetable, after: NamedTimetable
) -> tuple[list[Person], list[Person]]:
    """Of those whom both have."""
    old, new = _bills(before), _bills(after)
    return by_change(
        person._replace(change=person.change - old[key].change)
        for key, person in new.items()
        if key in old
    )


def _bills(named: NamedTimetable) -> dict[tuple[str, str], Person]:
    """Each person's whole cost, as a change from none."""
    problem, timetable, people = named.problem, named.timetable, []
    for who, pairs, count in (
        (STUDENTS, problem.attendance(timetable.sections), problem.n_students),
        (TEACHERS, problem.teaching, problem.n_teachers),
    ):
        held = counting.events_by_holder(counting.carried(problem, timetable, pairs), named.slots)
        costs: Counter[int] = Counter()
        for rule, amount, payers, _ in counting.person_charges(problem, timetable, who, held):
            costs.update({} if rule.is_hard else dict.fromkeys(payers, amount * rule.weight))
        people += [person_named(named, who, number, costs[number]) for number in range(count)]
    return {person[:2]: person for person in people}
