"""The hard rules between two meetings, whichever argument of the problem states them."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from evott.model.labels import Labels, listing
from evott.model.problem import Problem
from evott.model.relation import Relation
from evott.model.rules.relations import Placed, is_earlier_in_week, start_together

_PLAIN: dict[object, str] = {
    start_together: "start together",
    is_earlier_in_week: "keep their order",
}


class Tie(NamedTuple):
    first: int
    second: int
    function: Callable[[Placed, Placed, int, int], bool]
    limit: int = 0
    relation: Relation | None = None  # None for a row of `precedences` or `together`

    def holds(self, event: int, its: Placed, others: Placed, travel: int) -> bool:
        """With one of its two events in one place, and the other in the other."""
        a, b = (its, others) if event == self.first else (others, its)
        return self.function(a, b, self.limit, travel)


def demands(ties: list[Tie], labels: Labels) -> str:
    """What these ties of the same two events ask of them."""
    first, second = map(labels.event, ties[0][:2])
    if [tie.function for tie in ties] == [is_earlier_in_week]:
        return f"{first} must come before {second}"
    rules = (f"keep {t.relation.in_words()}" if t.relation else _PLAIN[t.function] for t in ties)
    return f"{first} and {second} must {listing(dict.fromkeys(rules))}"


def plain_ties(problem: Problem) -> Iterator[Tie]:
    for rows, rule in (
        (problem.precedences, is_earlier_in_week),
        (problem.together, start_together),
    ):
        yield from (Tie(first, second, rule) for first, second in rows.tolist() if first != second)


def ties_of(relation: Relation, event: int | None = None) -> Iterator[Tie]:
    """All of them, or those of one event."""
    function, limit = relation.definition.function, relation.limits[0]
    for pair in relation.pairs():
        if event is None or event in pair:
            yield Tie(*pair, function, limit, relation)
