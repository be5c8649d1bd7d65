"""A relation: a kind from `rules`, and the meetings between which it holds."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise, product
from typing import Any, NamedTuple

from evott.model.costs import HARD, is_count
from evott.model.errors import InputError
from evott.model.limits import MAX_WEIGHT
from evott.model.rules.relations import RELATIONS, Kind, Over

MAX_LIMIT = 100_000
# These tie the first meetings, then the second ones, and so on. Other kinds bind every two.
_MEETING_BY_MEETING = ("same_days", "overlap", "back_to_back", "cross_listed")
Sections = Mapping[str, Sequence[int]]  # an event's meetings, by the name of their section


class Relation(NamedTuple):
    """`limit` is a number, or a pair for a kind that takes two. Times are in minutes.

    A soft one costs its weight times its excess, rounded down where that is a mean over weeks,
    and then times its `factor`.
    """

    kind: str
    events: tuple[int, ...]
    weight: Any = HARD
    limit: Any = None
    factor: int = 1

    @property
    def is_hard(self) -> bool:
        return bool(self.weight == HARD)

    @property
    def definition(self) -> Kind:
        return RELATIONS[self.kind]

    @property
    def is_ordered(self) -> bool:
        """Whether the order of its events matters."""
        return self.kind == "precedence" or self.definition.over == Over.NEIGHBOURS

    @property
    def limits(self) -> tuple[int, int]:
        first, second, *_ = (*self.limit, 0) if isinstance(self.limit, tuple) else (self.limit, 0)
        return first or 0, second

    @property
    def step(self) -> int:
        """What the cost of a soft one is a multiple of."""
        if self.is_hard or not self.weight:
            return 0
        return int(self.factor * (1 if self.definition.over == Over.DATES else self.weight))

    @property
    def limit_in_words(self) -> str:
        """Such as ` (2 breaks, 30 minutes)`, or nothing."""
        parts = zip(self.limits, self.definition.limits, strict=False)
        words = ", ".join(f"{n} {noun.removesuffix('s' * (n == 1))}" for n, noun in parts)
        return words and f" ({words})"

    def in_words(self) -> str:
        return f"the {'hard ' * self.is_hard}relation {self.kind!r}{self.limit_in_words}"

    def pairs(self) -> Iterable[tuple[int, int]]:
        over = self.definition.over
        if over == Over.NEIGHBOURS:
            return pairwise(self.events)
        return combinations(self.events, 2) if over == Over.PAIRS else ()

    def cost_of(self, excess: int, n_weeks: int) -> int:
        weeks = n_weeks if self.definition.over == Over.DATES else 1
        return int(self.weight * excess // weeks * self.factor)


def sets_of_meetings(kind: Kind, listed: Sequence[Sections]) -> Iterator[tuple[int, ...]]:
    """The relations between meetings that one between whole events comes to."""
    every = tuple(meeting for own in listed for meetings in own.values() for meeting in meetings)
    if kind.over == Over.SECTIONS:
        yield tuple(next(iter(own.values()))[0] for own in listed)
    elif kind.over in (Over.DAYS, Over.DATES) or len(every) == len(listed):
        yield every
    else:
        twos = pairwise(listed) if kind.over == Over.NEIGHBOURS else combinations(listed, 2)
        for ours, theirs in twos:
            yield from _pairs_of_meetings(kind.name, ours, theirs)


def _pairs_of_meetings(kind: str, ours: Sections, theirs: Sections) -> Iterator[tuple[int, int]]:
    for (our_name, one), (their_name, other) in product(ours.items(), theirs.items()):
        if kind not in _MEETING_BY_MEETING:
            yield from product(one[:1] if kind == "precedence" else one, other)
        elif our_name == their_name or ours.keys() != theirs.keys():
            yield from zip(one, other, strict=False)


def checked_relations(rows: Iterable[Any], n_events: int) -> tuple[Relation, ...]:
    return tuple(_checked(row, n_events) for row in rows)


def _checked(row: Any, n_events: int) -> Relation:
    if not isinstance(row, tuple | list) or not 2 <= len(row) <= len(Relation._fields):
        raise InputError(f"relations must be rows of a kind, events, weight and limit, not {row!r}")
    kind, events, weight, limit, factor = relation = Relation(*row)
    if not isinstance(kind, str) or kind not in RELATIONS:
        raise InputError(f"there is no relation {kind!r}; there are {', '.join(RELATIONS)}")
    events = tuple(events) if isinstance(events, Iterable) else ()
    if not events or not all(is_count(event, n_events - 1) for event in events):
        raise InputError(f"{kind}: it needs events from 0 to {n_events - 1}, not {row[1]!r}")
    if len(set(events)) < len(events):
        raise InputError(f"{kind}: an event is listed twice in {list(events)}")
    if not relation.is_hard and relation.definition.is_always_hard:
        raise InputError(f"{kind}: it is always {HARD}")
    is_weighted = is_count(weight, MAX_WEIGHT) and is_count(factor, MAX_WEIGHT)
    if not relation.is_hard and not (is_weighted and weight * factor <= MAX_WEIGHT):
        raise InputError(f"{kind}: a weight is 0 to {MAX_WEIGHT:,} or {HARD!r}, not {weight!r}")
    weight, factor = (HARD, 1) if relation.is_hard else (int(weight), int(factor))
    return Relation(
        kind, tuple(map(int, events)), weight, _limit(relation.definition, limit), factor
    )


def _limit(kind: Kind, limit: Any) -> Any:
    parts = () if limit is None else tuple(limit) if isinstance(limit, tuple | list) else (limit,)
    if len(parts) != len(kind.limits) or not all(is_count(part, MAX_LIMIT) for part in parts):
        wanted = " and ".join(f"a number of {noun}" for noun in kind.limits) or "none"
        raise InputError(f"{kind.name}: its limit is {wanted}, not {limit!r}")
    return tuple(map(int, parts)) if len(parts) > 1 else next(map(int, parts), None)
