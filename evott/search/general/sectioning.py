"""The sections with which the search begins: a valid combination for each request."""

from collections.abc import Iterator

import numpy as np

from evott.kernels.general.board import NONE
from evott.model.arrays import IntArray
from evott.model.errors import InputError
from evott.model.labels import Labels
from evott.model.problem import Problem
from evott.search.common.lists import Lists
from evott.search.general.requests import Part, Requests

MOST_STEPS = 20_000  # of one search for a combination
Form = tuple[Part, ...]


class Sectioning:
    """Students who ask for the same courses are dealt out together, so that few pairs can clash."""

    def __init__(self, problem: Problem, requests: Requests) -> None:
        self._problem, self._requests = problem, requests
        self._space: dict[int, int] = {}
        self._share: dict[int, int] = {}  # what it lacks of an even share
        self._steps = 0

    def completed(self, given: IntArray) -> IntArray:
        """Courses for all choices. A request keeps those given, where they are a valid whole."""
        problem, requests, courses = self._problem, self._requests, given.tolist()
        for course in (course for its in problem.sections.values() for course in its):
            events = problem.meetings[course]
            enrolled = int(problem.enrolled[events].max())
            self._space[course] = int(problem.section_limits[events[0]]) - enrolled
            self._share[course] = int(problem.sizes[events].max()) - enrolled
        starts, choices = requests.choices.start.tolist(), requests.choices.items.tolist()
        people, signatures = (
            problem.group_sizes[requests.student].tolist(),
            requests.signature.tolist(),
        )
        waiting, verdicts = [], {}
        for request in self._by_likeness().tolist():
            own = tuple(
                courses[choice] for choice in choices[starts[request] : starts[request + 1]]
            )
            if (key := (signatures[request], own)) not in verdicts:
                verdicts[key] = self._is_valid(requests.forms[key[0]], own)
            if verdicts[key]:
                self._take(own, people[request])
            else:
                waiting.append(request)
        last, places = NONE, 0
        combination: tuple[int, ...] = ()
        for request in waiting:
            if signatures[request] != last or places < people[request]:
                last = signatures[request]
                combination = self._roomiest(request, people[request])
                places = min(min(self._space[c], self._share[c]) for c in combination if c != NONE)
            places -= people[request]
            self._take(combination, people[request])
            for choice, course in zip(
                choices[starts[request] : starts[request + 1]], combination, strict=True
            ):
                courses[choice] = course
        return np.array(courses, np.int64)

    def _by_likeness(self) -> IntArray:
        requests, problem = self._requests, self._problem
        keys = Lists.by_owner(requests.student, requests.signature, problem.n_students).keys()
        rank = np.argsort(sorted(range(problem.n_students), key=keys.__getitem__))
        sizes = problem.group_sizes[requests.student]
        return np.lexsort((rank[requests.student], -sizes, requests.signature))

    def _take(self, combination: tuple[int, ...], people: int) -> None:
        for course in combination:
            if course != NONE:
                self._space[course] -= people
                self._share[course] -= people

    def _is_valid(self, form: Form, own: tuple[int, ...]) -> bool:
        narrowed = tuple(
            part._replace(candidates=(course,) if course in part.candidates else ())
            for part, course in zip(form, own, strict=True)
        )
        self._steps = MOST_STEPS
        return own in self._combinations(narrowed, {}, {})

    def _roomiest(self, request: int, people: int) -> tuple[int, ...]:
        form = self._requests.forms[self._requests.signature[request]]

        def by_space(part: Part, must_fit: bool) -> Part:
            fitting = (c for c in part.candidates if self._space[c] >= people or not must_fit)
            order = sorted(fitting, key=lambda c: -min(self._space[c], self._share[c]))
            return part._replace(candidates=tuple(order))

        for must_fit in (True, False):
            self._steps = MOST_STEPS * (1 if must_fit else 100)
            parts = tuple(by_space(part, must_fit) for part in form)
            if found := next(self._combinations(parts, {}, {}), None):
                return found
        labels = Labels(self._problem)
        course = labels.course(self._problem.sections[form[0].split][0])
        student = labels.student(int(self._requests.student[request]))
        raise InputError(f"{student}: no combination of sections with {course} keeps the rules")

    def _combinations(
        self, form: Form, chosen: dict[int, int], configurations: dict[int, int]
    ) -> Iterator[tuple[int, ...]]:
        """That go on from the courses and configurations chosen so far, by split and by whole."""
        if len(chosen) == len(form):
            if all(self._has_its_parents(course, chosen) for course in chosen.values()):
                yield tuple(chosen.values())
            return
        part, self._steps = form[len(chosen)], self._steps - 1
        if part.whole not in configurations:
            own = [each for each in form if each.whole == part.whole]
            lacking = {each.configuration for each in own if not each.candidates}
            for configuration in dict.fromkeys(each.configuration for each in own):
                if configuration not in lacking:
                    yield from self._combinations(
                        form, chosen, {**configurations, part.whole: configuration}
                    )
            return
        for course in (
            part.candidates if configurations[part.whole] == part.configuration else [NONE]
        ):
            if self._steps > 0 and self._has_its_parents(course, chosen):
                yield from self._combinations(form, {**chosen, part.split: course}, configurations)

    def _has_its_parents(self, course: int, chosen: dict[int, int]) -> bool:
        links = self._requests.links.get(course, ())
        return all(chosen.get(split, parent) == parent for split, parent in links)
