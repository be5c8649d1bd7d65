"""Telling which of two editions' courses and meetings are the same."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

from evott.model.edition import Entry, day_key
from evott.model.similarity import name_key

Course = tuple[str, str]  # an event's name, and a section's or ""
Item = TypeVar("Item")

# A meeting's number is no guide: it follows the order of the week, so a move can change it.
_LIKENESS: tuple[Callable[[Entry], Hashable], ...] = (
    lambda entry: (entry.time, entry.room),
    lambda entry: entry.time,
    lambda entry: day_key(entry.day),
    lambda entry: None,
)


def loose(name: str) -> str:
    return name_key(name).casefold()


def paired(
    earlier: Sequence[Item], present: Sequence[Item], keys: Iterable[Callable[[Item], Any]]
) -> dict[int, int]:
    """For each present item the earlier one, by the first key on which two that are left agree."""
    pairs: dict[int, int] = {}
    for key in keys:
        taken, waiting = set(pairs.values()), defaultdict(list)
        for number, item in enumerate(earlier):
            if number not in taken:
                waiting[key(item)].append(number)
        for number, item in enumerate(present):
            if number not in pairs and (alike := waiting[key(item)]):
                pairs[number] = alike.pop(0)
    return pairs


def by_course(entries: Sequence[Entry]) -> dict[Course, list[int]]:
    numbers = defaultdict(list)
    for number, entry in enumerate(entries):
        numbers[entry.course].append(number)
    return dict(numbers)


def paired_courses(earlier: list[Course], present: list[Course]) -> dict[Course, Course]:
    """An event that gains or loses its sections is paired with the first of them."""
    earlier, present = (
        sorted(side, key=lambda c: (len(c[1]), c[1])) for side in (earlier, present)
    )
    whole = {loose(event) for event, section in (*earlier, *present) if not section}
    keys: list[Callable[[Course], Any]] = [
        lambda course: course,
        lambda course: (loose(course[0]), "" if loose(course[0]) in whole else loose(course[1])),
    ]
    return {
        present[ours]: earlier[theirs] for ours, theirs in paired(earlier, present, keys).items()
    }


def paired_entries(earlier: Sequence[Entry], present: Sequence[Entry]) -> dict[int, int]:
    before, after, pairs = by_course(earlier), by_course(present), {}
    for course, former in paired_courses(list(before), list(after)).items():
        old, new = before[former], after[course]
        found = paired([earlier[n] for n in old], [present[n] for n in new], _LIKENESS)
        pairs.update({new[ours]: old[theirs] for ours, theirs in found.items()})
    return pairs
