"""The problem's rules between meetings, as edges and sets, each under its number."""

from collections.abc import Callable, Iterator
from dis import get_instructions
from functools import cache
from typing import Any

import numpy as np

from evott.kernels.general.board import WALK
from evott.kernels.general.kinds import DAY_SET, OF_DATES, OF_DAYS, OF_PAIRS
from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.model.relation import Relation
from evott.model.rules import relations as kinds
from evott.model.rules.relations import Over
from evott.search.common.groups import Groups
from evott.search.common.lists import Lists
from evott.search.general.places import Fields, blocks_of

_FIRST, _SECOND, _KIND, _LIMIT, _ORIGIN = range(5)  # an edge's columns; a hard one's origin is -1
_OF_GAPS = (kinds.not_overlap, kinds.same_attendees, kinds.min_gap)
_LOAD_STEPS = 6  # of five minutes too many on a day count as one broken rule


class Rules:
    """Hard edges come first, then rooms, sets, courses, groups and clashes; then the soft rules.

    `origin` has each soft rule's relation.
    """

    def __init__(self, problem: Problem, groups: Groups, n_courses: int) -> None:
        self._problem = problem
        edges = np.concatenate([*_edges(problem, groups)])
        edges[:, :2] = problem.carriers[edges[:, :2]]
        edges = edges[edges[:, _FIRST] != edges[:, _SECOND]]
        is_hard = edges[:, _ORIGIN] < 0
        self._hard_edges, self._soft_edges = _distinct(edges[is_hard]), edges[~is_hard]
        self._day_sets = Lists.of_pairs(problem.day_sets, problem.n_events)
        sets = sorted(self._sets(), key=lambda its: its[0] >= 0)
        self._set_rows = np.array([row for _, _, row in sets], np.int64).reshape(-1, 6)
        self._set_events = [problem.carriers[events] for _, events, _ in sets]
        of_sets = [origin for origin, _, _ in sets if origin >= 0]
        n_hard_sets, clash_is_hard = len(sets) - len(of_sets), problem.is_hard("clash")

        self.room_rule = len(self._hard_edges)
        self.course_rule = self.room_rule + problem.n_rooms + n_hard_sets
        self.group_rule = self.course_rule + n_courses
        self.clash_rule = self.group_rule + len(groups.people) * bool(groups.all_rules())
        self.n_hard, self.first_relation = self.clash_rule + clash_is_hard, self.clash_rule + 1
        self.origin: IntArray = np.append(self._soft_edges[:, _ORIGIN], of_sets).astype(np.int64)
        self.n_rules = self.first_relation + len(self.origin)
        hard_sets = np.arange(self.course_rule - n_hard_sets, self.course_rule)
        self._set_rows[:, 1] = [*hard_sets, *range(self.n_rules - len(of_sets), self.n_rules)]

    def fields(self) -> Fields:
        problem, sizes = self._problem, [len(events) for events in self._set_events]
        members = np.concatenate([np.zeros(0, np.int64), *self._set_events])
        memberships = Lists.by_owner(members, np.arange(len(sizes)).repeat(sizes), problem.n_events)
        clash = sum(r.weight for r in problem.costs_in_units if r.cost == "clash" and not r.is_hard)
        steps = np.array([round(r.step / problem.cost_unit) for r in problem.relations], np.int64)
        names = ("n_hard", "room_rule", "course_rule", "group_rule", "clash_rule")
        return {
            **{name: getattr(self, name) for name in names},
            **self._edge_lists(),
            "edge_ends": self._hard_edges[:, :2],
            "set_start": np.cumsum([0, *sizes]),
            "set_events": members,
            "sets": self._set_rows,
            "day_sets": self._day_sets.items,
            "membership_start": memberships.start,
            "memberships": memberships.items,
            "weight": np.concatenate(
                [np.zeros(self.clash_rule, np.int64), [clash], steps[self.origin]]
            ),
            "amount": np.zeros(self.n_rules, np.int64),
        }

    def _edge_lists(self) -> Fields:
        first, second, kind, limit, _ = np.concatenate([self._hard_edges, self._soft_edges]).T
        soft_rules = self.first_relation + np.arange(len(self._soft_edges))
        rule = np.append(np.arange(self.room_rule), soft_rules)
        stretch = np.array([_stretch_of(function) for function in OF_PAIRS])[kind]
        rows = [[second, rule, limit, 2 * kind], [first, rule, limit, 2 * kind + 1]]
        owners = np.append(3 * first + stretch, 3 * second + stretch)
        lists = Lists.by_owner(owners, np.hstack(rows).T, 3 * self._problem.n_events)
        return {"edge_start": lists.start, "edges": lists.items}

    def _sets(self) -> Iterator[tuple[int, list[int], list[int]]]:
        """Each one's origin, its events, and its row but for the rule."""
        problem, start = self._problem, self._day_sets.start
        for course in _carried_with_day_sets(problem):
            yield -1, problem.meetings[course], [DAY_SET, 0, start[course], start[course + 1], 1, 1]
        for origin, relation in _binding(problem, Over.DAYS, Over.DATES):
            function, is_dated = (
                relation.definition.function,
                relation.definition.over == Over.DATES,
            )
            divisor = problem.week.n_weeks if is_dated else 1
            divisor *= _LOAD_STEPS if relation.is_hard and function is kinds.max_day_load else 1
            factor = relation.weight if is_dated and not relation.is_hard else 1
            kind = [*OF_DAYS, *OF_DATES].index(function)
            yield origin, list(relation.events), [kind, 0, *relation.limits, factor, divisor]


def _carried_with_day_sets(problem: Problem) -> list[int]:
    return sorted(set(problem.day_sets[:, 0].tolist()) - blocks_of(problem).keys())


def _binding(problem: Problem, *overs: Over) -> Iterator[tuple[int, Relation]]:
    for number, relation in enumerate(problem.relations):
        if relation.definition.over in overs and (relation.is_hard or relation.step):
            yield -1 if relation.is_hard else number, relation


def _edges(problem: Problem, groups: Groups) -> Iterator[IntArray]:
    yield _rows(problem.precedences, kinds.is_earlier_in_week)
    yield _rows(problem.together, kinds.start_together)
    yield _rows(_sharing_a_person(problem, groups), kinds.same_attendees)
    for course in _carried_with_day_sets(problem):
        events = np.array(problem.meetings[course])
        for function in (kinds.same_start, kinds.same_room, kinds.different_days):
            yield _rows(events[_pairs(len(events))], function)
    for origin, relation in _binding(problem, Over.PAIRS, Over.NEIGHBOURS):
        events, kind = np.array(relation.events), relation.definition
        is_of_all = kind.over == Over.PAIRS
        pairs = events[_pairs(len(events))] if is_of_all else np.stack([events[:-1], events[1:]], 1)
        yield _rows(pairs, kind.function, relation.limits[0], origin)


@cache
def _pairs(n: int) -> IntArray:
    return np.column_stack(np.triu_indices(n, 1))


def _rows(
    pairs: IntArray, function: Callable[..., Any], limit: int = 0, origin: int = -1
) -> IntArray:
    rows = np.empty((len(pairs), 5), np.int64)
    rows[:, :2] = np.sort(pairs, axis=1) if function in _OF_GAPS else pairs
    rows[:, 2:] = (
        OF_PAIRS.index(function),
        WALK if function is kinds.same_attendees else limit,
        origin,
    )
    return rows


def _sharing_a_person(problem: Problem, groups: Groups) -> IntArray:
    """A teacher or, where clashes are hard, a student who has no choice about either."""
    first = 0 if problem.is_hard("clash") else problem.n_students
    share = np.zeros((problem.n_events, problem.n_events), bool)
    people = groups.events_of_person
    busy = first + np.flatnonzero(np.diff(people.start)[first:] > 1)
    for key in dict.fromkeys(people.of(person).tobytes() for person in busy.tolist()):
        events = np.frombuffer(key, np.int64)
        share[events[:, None], events] = True
    pairs = np.argwhere(share) if len(busy) else np.zeros((0, 2), np.int64)
    ours, theirs = pairs.T
    return pairs[(ours < theirs) & (problem.weeks[ours] & problem.weeks[theirs] > 0)]


def _distinct(edges: IntArray) -> IntArray:
    edges = edges[np.lexsort(edges.T[::-1])]
    return edges[np.append(True, (edges[1:] != edges[:-1]).any(axis=1))[: len(edges)]]


def _stretch_of(function: Callable[..., Any]) -> int:
    """Which of a meeting's three lists has the edges of this kind."""
    if function in _OF_GAPS:
        return 0
    reads = {str(instruction.argval) for instruction in get_instructions(function)}
    return 2 if any("room" in name or "travel" in name for name in reads) else 1
