"""The `rooms` table, and the rooms that an event's cells name."""

import re

from evott.formats.faculty.values.lists import OR
from evott.formats.faculty.values.openings import closed_slots
from evott.formats.faculty.values.single_names import refuse_choice
from evott.formats.spreadsheets.cells import Register, count_in, is_nothing, is_total
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.lookalikes import is_slip
from evott.formats.spreadsheets.table import Row, Table
from evott.model import limits
from evott.model.week import Week

ONLINE = -1
_NO_ROOM = re.compile(r"on-? ?line|remote|virtual|zoom|teams|no room(?: needed)?", re.IGNORECASE)
_UNHOUSED = re.compile(
    r"arr|arranged|to be \w+|off[- ]campus|(?:tb[acd]|online) \w+|web(?:[- ]based(?: \w+)?)?"
    r"|internet|async\w*|(?:contact|see) (?:department|dept|instructor)|(?:not |un)assigned",
    re.IGNORECASE,
)


def needs_no_room(cell: str) -> bool:
    """As an export says it."""
    return is_nothing(cell) or bool(_NO_ROOM.fullmatch(cell) or _UNHOUSED.fullmatch(cell))


class Rooms:
    def __init__(self, table: Table, week: Week | None) -> None:
        self.names = Register("room", limits.MAX_ROOMS)
        self.building_names = Register("building", limits.MAX_ROOMS)
        self.rows: list[Row] = []
        self.seats: list[int] = []
        self.closed: list[set[int]] = []
        self.buildings: list[int] = []
        self._lists: dict[str, list[int | str]] = {}
        other_names = table.other_names("room")
        for row in table.rows():
            name = row.cell("room")
            if not name or is_total(name):
                cause = f"{quoted(name)} is no room; remove the row" if name else "it is empty"
                row.at("room").fault(cause)
            elif (room := self.names.add(name, row.at("room"))) < len(self.rows):
                row.at("room").fault(f"{quoted(name)} is also in row {self.rows[room].number}")
            else:
                self.names.add_other_names(room, row, other_names)
                self._add(row, week)
        if not self.rows:
            table.faults.add(f"{table.source}: it lists no room")

    def named_at(self, row: Row, column: str) -> list[int]:
        """In `rooms`, a building stands for its rooms."""
        rooms = []
        for cell in row.every(column):
            is_name = self.names.find(cell) is not None
            if column == "pin_room" and not is_name:
                refuse_choice(cell, row.at(column), "name one, or list them under `rooms`")
            if cell not in self._lists:
                self._lists[cell] = self.names.split(cell if is_name else OR.sub(";", cell))
            for name in self._lists[cell]:
                if isinstance(name, int):
                    rooms.append(name)
                elif _NO_ROOM.fullmatch(name):
                    rooms.append(ONLINE)
                elif column == "rooms" and (building := self.building_names.find(name)) is not None:
                    rooms += [room for room, its in enumerate(self.buildings) if its == building]
                elif name.casefold() not in ("any", "all", "any room"):
                    self.names.report_unknown(name, *row.at(column))
        return rooms

    def _add(self, row: Row, week: Week | None) -> None:
        capacity, building = row.cell("capacity"), row.cell("building")
        if (seats := count_in(capacity)) is None:
            row.at("capacity").fault(f"{quoted(capacity)} is not a whole number of seats")
        self.rows.append(row)
        self.seats.append(seats or 0)
        self.closed.append(closed_slots([row], week))
        self.buildings.append(-1 if is_nothing(building) else self._building(building, row))

    def _building(self, name: str, row: Row) -> int:
        """A slip would quietly take the room out of its building."""
        buildings, place = self.building_names, row.at("building")
        name = next((known for known in buildings.names if known.lower() == name.lower()), name)
        slips = (known for known in buildings.names if is_slip(name, known))
        if buildings.find(name) is None and (near := next(slips, None)):
            buildings.doubt(name, near, place)
        return buildings.add(name, place)
