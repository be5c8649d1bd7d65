"""Splitting each event into its sections, and the groups that no section can hold whole."""

import heapq
import re
from dataclasses import dataclass, field
from itertools import count, islice

from evott.formats.faculty.tables.events import Activity
from evott.formats.spreadsheets.faults import quoted
from evott.model import limits
from evott.model.errors import InputError
from evott.model.names import PART_OF_GROUP


@dataclass
class Section:
    label: str
    activity: Activity
    students: list[int] = field(default_factory=list)
    max_size: int = 0
    head_count: int = -1


@dataclass
class Offering:
    """An event of the tables. `choosers` attend one of its sections, which the search picks."""

    name: str
    sections: list[Section]
    choosers: list[int]


@dataclass
class People:
    """The students and groups, as the problem numbers them."""

    names: list[str]
    sizes: list[int]
    groups: dict[int, int | None]  # each with the group that it is part of

    def count(self, students: list[int]) -> int:
        return sum(self.sizes[student] for student in students)

    def by_name(self) -> dict[str, list[int]]:
        """A group stands for its parts too."""
        members = {name: [number] for number, name in enumerate(self.names)}
        for part, whole in self.groups.items():
            while whole is not None and part not in members[self.names[whole]]:
                members[self.names[whole]].append(part)
                whole = self.groups.get(whole)
        return members


def offering_of(
    name: str, listed: dict[str, Activity], attending: dict[int, str], people: People
) -> Offering:
    """`listed` has the event's rows by section, and `attending` each student's section or ""."""
    general = listed.get("")
    labels = sorted({*listed, *attending.values()} - {""}, key=_natural)
    if general is None and len(listed) == 1 and not labels[1:]:
        general = listed[labels[0]]
    unknown = [label for label in labels if label not in listed and general is None]
    if unknown and (row := next(iter(listed.values())).row):
        row.at("section").fault(f"{quoted(name)} has students in section {unknown[0]}, but no row")
    fallback = general or next(iter(listed.values()))
    sections = {label: Section(label, listed.get(label, fallback)) for label in labels}
    for student, label in attending.items():
        if label:
            sections[label].students.append(student)
    choosers = [student for student, label in attending.items() if not label]

    known, most = people.count(list(attending)), fallback.max_size
    wanted = -(-max(known, fallback.size) // most) if most and general else 1
    wanted = max(wanted, fallback.n_sections)
    if wanted > limits.MAX_EVENTS:
        raise InputError(f"{quoted(name)} has {wanted:,} sections, over the limit for events")
    numbers = (str(number) for number in count(1) if str(number) not in sections)
    for label in list(islice(numbers, max(max(wanted, 1) - len(sections), 0))):
        sections[label] = Section(label if most or wanted > 1 else "", fallback)
    offering = Offering(name, list(sections.values()), choosers)
    if len(sections) == 1:
        offering.sections[0].students += choosers
        offering.choosers = []
    _set_sizes(offering, general, people)
    return offering


def _set_sizes(offering: Offering, general: Activity | None, people: People) -> None:
    """The head count of a row for all sections is shared among them."""
    sections = offering.sections
    choosing = people.count(offering.choosers)
    known = choosing + sum(people.count(section.students) for section in sections)
    for section in sections:
        activity, own = section.activity, people.count(section.students)
        if 0 < activity.max_size < own and activity.row:
            activity.row.at("max_size").fault(
                f"section {section.label} of {quoted(offering.name)} has {own} students already"
            )
        even = max(-(-known // len(sections)), own) if activity.n_sections else 0
        section.max_size = (activity.max_size or even) if offering.choosers else 0
        is_shared = activity is general
        size = -(-activity.size // len(sections)) if is_shared else activity.size
        stated = sum(other.activity.size for other in sections)
        if size > own and (activity.size > known if is_shared else stated >= known):
            section.head_count = size
            if offering.choosers:  # its room has seats for the head count, and no more
                section.max_size = min(section.max_size or size, size)


def _natural(label: str) -> list[tuple[int, str]]:
    parts = re.findall(r"[0-9]{1,9}|[^0-9]+", label)
    return [(int(part), part) if part.isdecimal() else (-1, part) for part in parts]


def cut_groups(offerings: list[Offering], people: People) -> list[str]:
    """Cut groups into parts until every event's sections can take them. Names those cut.

    A group that is cut stays as one of no size, so that it keeps its name and common events.
    """
    parts: dict[int, list[int]] = {}
    whole_of: dict[int, int] = {}
    for offering in offerings:
        offering.choosers = [student for student in offering.choosers if people.sizes[student]]
    pending = [o for o in offerings if people.groups and o.choosers]
    while cut := next(filter(None, (_misfit(offering, people) for offering in pending)), None):
        student, space = cut
        whole = whole_of.get(student, student)
        sizes = [space, people.sizes[student] - space]
        people.sizes[student] = 0 if student == whole else sizes.pop()
        new = list(range(len(people.sizes), len(people.sizes) + len(sizes)))
        people.sizes += sizes
        people.names += [""] * len(new)
        people.groups |= dict.fromkeys(new, whole)
        parts.setdefault(whole, []).extend(new)
        whole_of |= dict.fromkeys(new, whole)
        for offering in offerings:
            for students in (offering.choosers, *(s.students for s in offering.sections)):
                students += new * (student in students)
            offering.choosers = [one for one in offering.choosers if people.sizes[one]]
    for whole, own in parts.items():
        for number, part in enumerate(own, 1):
            people.names[part] = PART_OF_GROUP.format(people.names[whole], number)
    return [people.names[whole] for whole in parts]


def _misfit(offering: Offering, people: People) -> tuple[int, int] | None:
    """A group that is left over, and the space for it, as the search first fills sections."""
    if not all(section.max_size for section in offering.sections):
        return None
    spaces = [people.count(section.students) - section.max_size for section in offering.sections]
    if -sum(spaces) < people.count(offering.choosers):  # cutting is no help; the diagnosis tells
        return None
    heapq.heapify(spaces)
    for student in sorted(offering.choosers, key=lambda one: (-people.sizes[one], one)):
        size = people.sizes[student]
        if size > -spaces[0]:
            shares = -(-size // -spaces[0])
            return student, -(-size // shares)
        heapq.heapreplace(spaces, spaces[0] + size)
    return None
