"""The `travel` table: minutes between buildings or rooms, both ways."""

import numpy as np

from evott.formats.faculty.tables.rooms import Rooms
from evott.formats.faculty.values.lengths import minutes_in
from evott.formats.spreadsheets.cells import count_in
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Row, Table
from evott.model.arrays import IntArray
from evott.model.similarity import nearest
from evott.model.week import WHOLE_DAY


def read_travel(table: Table | None, rooms: Rooms) -> IntArray | None:
    """A row for a room overrides one for its building."""
    if table is None:
        return None
    walks: dict[frozenset[tuple[int, ...]], tuple[int, Row]] = {}
    for row in table.rows():
        ends, minutes = [_rooms_at(row, column, rooms) for column in ("from", "to")], _minutes(row)
        if all(ends) and minutes is not None:
            longest, first = walks.setdefault(frozenset(ends), (minutes, row))
            if longest != minutes:
                row.at("minutes").note(
                    "another row has another time for this way; the longer counts"
                )
                walks[frozenset(ends)] = max(longest, minutes), first
    travel = np.zeros((len(rooms.seats),) * 2, np.int64)
    for way in sorted(walks, key=lambda way: -min(map(len, way)) * max(map(len, way))):
        ours, theirs = (*way, *way)[:2]
        travel[np.ix_(ours, theirs)] = travel[np.ix_(theirs, ours)] = walks[way][0]
    return travel


def _rooms_at(row: Row, column: str, rooms: Rooms) -> tuple[int, ...]:
    name = row.cell(column)
    if (room := rooms.names.find_by_any_name(name)) is not None:
        return (room,)
    if (building := rooms.building_names.find(name)) is not None:
        return tuple(room for room, its in enumerate(rooms.buildings) if its == building)
    near = nearest(name, [*rooms.building_names.names, *rooms.names.names], 0.6)
    hint = f"; the nearest is {quoted(near)}" if near else ""
    row.at(column).fault(f"{quoted(name)} is no room, and the building of none{hint}")
    return ()


def _minutes(row: Row) -> int | None:
    cell = row.cell("minutes")
    minutes = minutes_in(cell) if (count := count_in(cell)) is None else count
    if minutes is None or minutes > WHOLE_DAY:
        row.at("minutes").fault(f"{quoted(cell)} is not a whole number of minutes, up to a day")
        return None
    return minutes
