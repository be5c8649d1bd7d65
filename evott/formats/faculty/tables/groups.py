"""The `groups` table, and the groups that an event's cells name."""

from graphlib import CycleError, TopologicalSorter

from evott.formats.faculty.values.lists import JOINER, items, split_where_known
from evott.formats.faculty.values.single_names import require_plain_names
from evott.formats.spreadsheets.cells import Register, count_at, is_total
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Place, Row, Table
from evott.model import limits


class Groups:
    """`sizes` has the students of each group who are in none of its parts.

    Without rows in the table, the groups are those that the events name.
    """

    def __init__(self, table: Table | None, events: list[Row]) -> None:
        self.names = Register("group", limits.MAX_STUDENTS)
        self.sizes: list[int] = []
        self.whole_of: dict[int, int] = {}  # the first, for a group that is part of several
        self._within: dict[int, set[int]] = {}
        if table:
            self._read(table)
        self._is_listed = bool(self.sizes)
        pieces = (item for row in events for cell in row.every("groups") for item in items(cell))
        self._parts = split_where_known(pieces, JOINER, needs_all=False)

    def named_at(self, row: Row) -> set[int]:
        """With their parts."""
        place, cells = row.at("groups"), row.every("groups")
        if self._is_listed:
            groups = [group for cell in cells for group in self.names.refer(cell, place)]
        else:
            names = (name for cell in cells for item in items(cell) for name in self._parts[item])
            groups = [self.add(name, place) for name in names]
        return {part for group in groups for part in self.within(group)}

    def within(self, group: int) -> set[int]:
        return self._within.get(group, {group})

    def add(self, name: str, place: Place) -> int:
        if (group := self.names.add(name, place)) == len(self.sizes):
            require_plain_names(name, place, "group")
            self.sizes.append(1)
            place.note("a group with no size in the table `groups` counts as one student")
        return group

    def _read(self, table: Table) -> None:
        rows: list[Row] = []
        other_names = table.other_names("group")
        for row in table.rows():
            name, place = row.cell("group"), row.at("group")
            if not name or is_total(name):
                place.fault(
                    f"{quoted(name)} is no group; remove the row" if name else "it is empty"
                )
            elif (group := self.names.add(name, place)) < len(rows):
                place.fault(f"{quoted(name)} is also in row {rows[group].number}")
            else:
                self.names.add_other_names(group, row, other_names)
                rows.append(row)
        parts: dict[int, set[int]] = {group: set() for group in range(len(rows))}
        for group, row in enumerate(rows):
            for cell in row.every("part_of"):
                for whole in self.names.refer(cell, row.at("part_of")):
                    parts[whole].add(group)
                    self.whole_of.setdefault(group, whole)
        self.sizes = [0] * len(rows)
        try:
            for group in list(TopologicalSorter(parts).static_order()):
                self._within[group] = {group}.union(*map(self.within, parts[group]))
                self.sizes[group] = self._own_size(group, rows[group])
        except CycleError as error:
            group = error.args[1][0]
            rows[group].at("part_of").fault(f"{quoted(self.names.names[group])} is part of itself")

    def _own_size(self, group: int, row: Row) -> int:
        size = count_at(row, "size", 0, limits.MAX_SIZE)
        in_parts = sum(self.sizes[part] for part in self.within(group))
        if size is None and not in_parts:
            row.at("size").note("a group with no size counts as one student")
            return 1
        if size is not None and size < in_parts:
            row.at("size").note(
                f"the parts of {quoted(row.cell('group'))} have {in_parts} students, not {size}; "
                "they are taken to share none, and it counts as their sum"
            )
        return max((size or 0) - in_parts, 0)
