"""What people call the things that the solver only counts."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import count, islice

PART_OF_GROUP = "{} (part {})"  # where a group is too large for a section


@dataclass(frozen=True)
class Names:
    """One name for each index. The meetings of one course all bear the course's name."""

    events: tuple[str, ...]
    rooms: tuple[str, ...]
    students: tuple[str, ...]
    teachers: tuple[str, ...] = ()
    features: tuple[str, ...] = ()
    sections: tuple[str, ...] = ()  # for each event, and empty where it is of no section
    buildings: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()  # those of the students that stand for a group
    part_of: tuple[str, ...] = ()  # for each group, the group that it is part of, or ""
    title: str = ""  # of the whole problem, where its solutions must bear that
    titles: tuple[str, ...] = ()  # for each event, shown beside its name; empty where it has none
    roomless: tuple[str, ...] = ()  # the events that have no room, but are not said to be online

    @property
    def whole_groups(self) -> list[str]:
        """Without the parts that were made to fill sections."""
        starts = tuple(PART_OF_GROUP.format(group, "")[:-1] for group in self.groups)
        return [group for group in self.groups if not group.startswith(starts)]

    def extended(self, rooms: int, students: int) -> "Names":
        """With names such as `R5` for further rooms and students."""
        return replace(
            self,
            rooms=_padded(self.rooms, rooms, "R"),
            students=_padded(self.students, students, "S"),
        )

    def outermost(self, groups: Collection[str]) -> list[str]:
        """Those that are no part of another among them: `Year 1` says it for `Year 1a` too."""
        whole_of = dict(zip(self.groups, self.part_of, strict=False))
        return [group for group in groups if whole_of.get(group) not in groups]


def _padded(names: tuple[str, ...], length: int, letter: str) -> tuple[str, ...]:
    taken = set(names)
    free = (name for n in count(len(names)) if (name := f"{letter}{n}") not in taken)
    return (*names, *islice(free, max(length - len(names), 0)))
