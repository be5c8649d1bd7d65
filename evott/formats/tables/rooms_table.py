"""The `rooms` table."""

from typing import NamedTuple

from evott.formats.tables.cells import Register, count_in, is_total, items
from evott.formats.tables.faults import quoted
from evott.formats.tables.table import Table
from evott.model import limits


class Rooms(NamedTuple):
    names: Register
    seats: list[int]
    features: list[set[int]]
    feature_names: Register  # in lower case, since features are words rather than names


def read_rooms(table: Table) -> Rooms:
    rooms = Rooms(
        Register("room", limits.MAX_ROOMS), [], [], Register("feature", limits.MAX_FEATURES)
    )
    first_rows: list[int] = []
    for row, (name, capacity, features) in table:
        if not name or is_total(name):
            table.fault(
                row, "room", f"{quoted(name)} is no room; remove the row" if name else "it is empty"
            )
            continue
        seats = count_in(capacity)
        if seats is None:
            table.fault(row, "capacity", f"{quoted(capacity)} is not a whole number of seats")
        has = {
            rooms.feature_names.add(item.casefold(), table, row, "features")
            for item in items(features)
        }
        room = rooms.names.add(name, table, row, "room")
        if room == len(first_rows):
            first_rows.append(row)
            rooms.seats.append(seats or 0)
            rooms.features.append(has)
        else:
            table.fault(row, "room", f"{quoted(name)} is also in row {first_rows[room]}")
    if not first_rows:
        table.faults.add(f"{table.source}: it lists no room")
    return rooms
