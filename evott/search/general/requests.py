"""Students' choices, gathered into requests: those that depend on each other."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from evott.model.arrays import IntArray
from evott.model.enrolment import parents_of, settled_sections, split_of
from evott.model.problem import Problem
from evott.search.common.lists import Lists, numbered

Fields = dict[str, Any]


class Part(NamedTuple):
    """One choice of a request. Its candidates are the problem's courses."""

    split: int
    whole: int
    configuration: int
    candidates: tuple[int, ...]


class Requests:
    """Requests of one signature have the same parts, parents first. `forms` lists those."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.parents = problem, parents_of(problem)
        self.links = {
            course: [(split_of(problem, parent), parent) for parent in parents]
            for course, parents in self.parents.items()
        }
        self._whole, self._configuration = (
            np.arange(problem.n_events) + problem.n_events,
            np.zeros(problem.n_events, np.int64),
        )
        split, whole, configuration = problem.configurations.T
        self._whole[split], self._configuration[split] = whole, configuration
        bundle, depth = self._bundles()
        split, student = problem.choices.T
        keys = bundle[split] * problem.n_students + student
        self.of_choice: IntArray = np.unique(keys, return_inverse=True)[1]
        order = np.lexsort((split, depth[split], self.of_choice))
        self.choices = Lists.by_owner(
            self.of_choice[order], order, self.of_choice.max(initial=-1) + 1
        )
        self.student: IntArray = student[self.choices.items[self.choices.start[:-1]]]

        settled = defaultdict(list)
        for (its, person), course in settled_sections(problem).items() if self.parents else ():
            settled[bundle[its] * problem.n_students + person].append((its, course))
        splits, starts = split[self.choices.items].tolist(), self.choices.start.tolist()
        facts = [
            (tuple(splits[first:end]), tuple(settled.get(key, ())))
            for first, end, key in zip(starts, starts[1:], np.unique(keys).tolist(), strict=False)
        ]
        self.signature = numbered(facts)
        self.forms = [self._form(splits, dict(fixed)) for splits, fixed in dict.fromkeys(facts)]

    def fields(self, number: IntArray) -> Fields:
        """`number` turns the problem's courses into the board's."""
        problem, parts = self._problem, [*chain.from_iterable(self.forms)]
        counts = np.array([len(part.candidates) for part in parts], np.int64)
        first_part = np.cumsum([0, *map(len, self.forms)])[self.signature]
        part = np.empty(len(self.of_choice), np.int64)
        offsets = (first_part - self.choices.start[:-1]).repeat(np.diff(self.choices.start))
        part[self.choices.items] = offsets + np.arange(len(part))
        has_others = np.array([*chain.from_iterable(map(_have_alternatives, self.forms))], bool)
        links = np.array(
            [(c, p) for c, its in self.parents.items() for p in its if p >= 0], np.int64
        )
        parents = Lists.of_pairs(number[links.reshape(-1, 2)], len(problem.meetings))
        split = problem.choices[:, 0]
        return {
            "whole": self._whole[split],
            "configuration": self._configuration[split],
            "candidate_start": (np.cumsum(counts) - counts)[part],
            "candidate_end": np.cumsum(counts)[part],
            "candidates": number[[course for each in parts for course in each.candidates]],
            "request": self.of_choice,
            "request_start": self.choices.start,
            "request_choices": self.choices.items,
            "signature": self.signature,
            "movable": np.flatnonzero(has_others[part]),
            "choice_split": split,
            "parent_start": parents.start,
            "parents": parents.items,
            "proposed": np.zeros(len(split), np.int64),
        }

    def _bundles(self) -> tuple[IntArray, IntArray]:
        """For each split, a number that it shares with all that it is tied to, and its depth."""
        ties = {
            (int(self._problem.splits[self._problem.meetings[course][0]]), split)
            for course, links in self.links.items()
            for split, _ in links
        }
        bundle, depth = self._whole.copy(), np.zeros(len(self._whole), np.int64)
        for child, parent in sorted(ties):
            if bundle[child] != bundle[parent]:
                bundle[bundle == bundle[child]] = bundle[parent]
        children, parents = np.array([*ties], np.int64).reshape(-1, 2).T
        for _ in range(int(np.bincount(bundle).max())):
            np.maximum.at(depth, children, depth[parents] + 1)
        return bundle, depth

    def _form(self, splits: tuple[int, ...], settled: dict[int, int]) -> tuple[Part, ...]:
        demands = [link for course in settled.values() for link in self.links.get(course, ())]
        demands = [(split, parent) for split, parent in demands if split in splits]

        def is_possible(split: int, course: int) -> bool:
            for theirs, parent in self.links.get(course, ()):
                if settled.get(theirs, parent) != parent or (parent < 0 and theirs in splits):
                    return False
            return all(
                parent == course
                if theirs == split
                else self._whole[theirs] != self._whole[split]
                or self._configuration[theirs] == self._configuration[split]
                for theirs, parent in demands
            )

        return tuple(
            Part(
                split,
                int(self._whole[split]),
                int(self._configuration[split]),
                tuple(c for c in self._problem.sections[split] if is_possible(split, c)),
            )
            for split in splits
        )


def _have_alternatives(form: tuple[Part, ...]) -> Iterator[bool]:
    for part in form:
        rivals = (
            p for p in form if p.whole == part.whole and p.configuration != part.configuration
        )
        yield len(part.candidates) + any(rivals) > 1
