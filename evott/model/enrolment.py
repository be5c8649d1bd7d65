"""The rules of students' choices: one configuration of each course, and a section's parents."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from evott.model.arrays import IntArray
from evott.model.hard_rules import Violation
from evott.model.labels import Labels
from evott.model.problem import Problem


def parents_of(problem: Problem) -> dict[int, list[int]]:
    """For a section, those that its students must also be in if they have any of those splits.

    `same_section` makes each section a child of its namesakes. One that lacks a namesake gets -1
    less the split.
    """
    parents = defaultdict(list)
    for course, parent in problem.parents.tolist():
        parents[course].append(parent)
    for relation in (r for r in problem.relations if r.kind == "same_section"):
        splits = dict.fromkeys(problem.splits[list(relation.events)].tolist())
        for first, second in combinations(sorted(splits), 2):
            named = {name: course for course, name in _section_names(problem, first).items()}
            for course, name in _section_names(problem, second).items():
                parents[course].append(named.get(name, -1 - first))
    return dict(parents)


def _section_names(problem: Problem, split: int) -> dict[int, object]:
    names = problem.names.sections if problem.names else ()
    return {
        course: names[problem.meetings[course][0]] if names else place
        for place, course in enumerate(problem.sections[split])
    }


def split_of(problem: Problem, parent: int) -> int:
    return int(problem.splits[problem.meetings[parent][0]]) if parent >= 0 else -1 - parent


def settled_sections(problem: Problem) -> dict[tuple[int, int], int]:
    """By split and student, the section that they are enrolled in without a choice."""
    event, student = problem.enrolments[problem.splits[problem.enrolments[:, 0]] >= 0].T
    keys = zip(problem.splits[event].tolist(), student.tolist(), strict=True)
    return dict(zip(keys, problem.courses[event].tolist(), strict=True))


def wrong_enrolments(problem: Problem, sections: IntArray, labels: Labels) -> Iterator[Violation]:
    choices = list(zip(*problem.choices.T.tolist(), strict=True))
    chosen = {
        (split, student): problem.sections[split][section]
        for (split, student), section in zip(choices, sections.tolist(), strict=True)
        if section >= 0
    }
    homes = {split: (whole, config) for split, whole, config in problem.configurations.tolist()}
    requests: defaultdict[tuple[int, int], dict[int, int]] = defaultdict(dict)
    for split, student in choices:
        whole, config = homes.get(split, (-1 - split, 0))
        requests[whole, student][split] = config
    for (_, student), configs in requests.items():
        taken = {split for split in configs if (split, student) in chosen}
        whole_ones = ({s for s in configs if configs[s] == config} for config in configs.values())
        if taken not in whole_ones:
            first = labels.course(problem.sections[next(iter(configs))][0])
            wanted = f"one section of each part of one configuration of the course of {first}"
            yield Violation("enrolment", f"{labels.student(student)} must have {wanted}")
    if not (parents := parents_of(problem)):
        return
    settled, has_choice = settled_sections(problem), set(choices)
    for (split, student), course in (settled | chosen).items():
        for parent in parents.get(course, ()):
            key = split_of(problem, parent), student
            binds = key in has_choice or (key in settled and (split, student) in has_choice)
            if binds and chosen.get(key, settled.get(key)) != parent:
                whose = labels.course(parent) if parent >= 0 else "a section of the same name"
                message = f"{labels.student(student)} is in {labels.course(course)}, but not in"
                yield Violation("enrolment", f"{message} {whose}")
