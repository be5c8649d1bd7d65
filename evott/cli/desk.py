"""What `suggest` and `diff` share: the rules that they judge by, and their words for people."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from evott.changes.named import NamedTimetable
from evott.changes.outcome import Person
from evott.cli.common import adding_costs
from evott.formats.registry import read
from evott.model.errors import InputError
from evott.model.labels import counted, listing
from evott.model.problem import Problem
from evott.runs.opening import Opened, run_at


def read_rules(path: Path, headings: Path | None) -> Problem:
    """Of an instance or a run."""
    if not (folder := run_at(path)):
        return read(path, headings=headings)
    if headings:
        raise InputError(f"{headings}: headings are for tables, and {path} is a run")
    return folder.read_problem()


def with_costs_given(opened: Opened, specs: Sequence[str]) -> Opened:
    """They take the place of the user's costs that a run has only by name."""
    if not specs:
        return opened
    problem = opened.named.problem
    counted_rules = [rule for rule in problem.costs if rule.cost not in problem.user_costs]
    problem = adding_costs(problem.replaced(costs=counted_rules), specs)
    return Opened(NamedTimetable(problem, opened.named.timetable), None, opened.edition)


def signed(change: int) -> str:
    return f"{change:+,}" if change else "0"


def people_in_words(people: Sequence[Person], most: int) -> str:
    """How many they are, and the first few with the change for each."""
    counts: Counter[str] = Counter()
    for person in people:
        counts["teacher" if person.kind == "teacher" else "student"] += person.people
    named = [
        f"{person.name} {signed(person.change)}" + " each" * (person.people > 1)
        for person in people[:most]
    ]
    heads = listing(counted(count, noun) for noun, count in sorted(counts.items()))
    return f"{heads} ({', '.join([*named, *['...'] * (len(people) > most)])})"
