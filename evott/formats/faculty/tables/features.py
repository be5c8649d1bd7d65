"""What rooms have, and what events need."""

from string import digits

import numpy as np

from evott.formats.faculty.values.lists import JOINER, items, split_where_known
from evott.formats.spreadsheets.cells import Register, is_nothing, yes_or_no
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.spelling import key
from evott.formats.spreadsheets.table import Row
from evott.model import limits
from evott.model.arrays import BoolArray
from evott.model.similarity import nearest

_NO_NEED = ("any", "any room", "no preference")


def read_features(
    rooms: list[Row], events: list[Row | None]
) -> tuple[list[str], BoolArray, BoolArray]:
    """Their names, in lower case since they are words, and a row of flags for each room and event.

    A room's type or equipment counts only where an event asks for it.
    """
    had, needed = [_listed(row) for row in rooms], [_listed(row) if row else [] for row in events]
    pieces = (piece for own in (*had, *needed) for piece, _ in own)
    parts = split_where_known(pieces, JOINER, needs_all=False)
    wanted = {part for own in needed for piece, _ in own for part in parts[piece]}
    names = Register("feature", limits.MAX_FEATURES)
    has = [
        {
            names.add(part, row.at("features"))
            for piece, is_feature in own
            for part in parts[piece]
            if is_feature or _misspelt(part, list(wanted)) or part in wanted
        }
        for row, own in zip(rooms, had, strict=True)
    ]
    equipment = list(names.names)
    needs = [
        {
            _need(part, names, equipment, row)
            for piece, _ in own
            for part in parts[piece]
            if row and (part in equipment or part not in _NO_NEED)
        }
        for row, own in zip(events, needed, strict=True)
    ]
    _doubt_rooms(equipment, wanted, rooms, has)
    return names.names, _flags(has, len(names.names)), _flags(needs, len(names.names))


def take_kinds_as_needs(rooms: list[Row], events: list[Row]) -> None:
    """An event's `type` is the type of room that it needs, if each type is one that rooms have."""
    kinds = {row.cell("kind").casefold() for row in events if not is_nothing(row.cell("kind"))}
    if kinds and kinds <= {item for row in rooms for item, _ in _listed(row)}:
        table = events[0].table
        table.columns.setdefault("features", []).append(table.columns["kind"][0])
        table.use(table.columns["features"])
        heading = quoted(table.headings("kind")[0])
        table.faults.note(table.source, f"{heading} is taken as the type of room that is needed")


def _listed(row: Row) -> list[tuple[str, bool]]:
    """Each item, and whether its column is `features` itself. `yes` stands for its heading."""
    listed = []
    for heading, cell in zip(row.table.headings("features"), row.every("features"), strict=True):
        is_own = key(heading) == key("features")
        answer = None if is_own or cell.isdigit() else yes_or_no(cell)
        own = items(cell) if answer is None else [heading] * answer
        listed += [(item.casefold(), is_own) for item in own]
    return listed


def _need(name: str, names: Register, equipment: list[str], row: Row) -> int:
    """One that no room has is a slip if it is nearly one that some room has; else a finding."""
    number = names.add(name, row.at("features"))
    is_lacking = number >= len(equipment) and not row.table.faults.is_full
    if is_lacking and (near := _misspelt(name, equipment)):
        row.at("features").fault(f"no room has {quoted(name)}; the nearest is {quoted(near)}")
    return number


def _doubt_rooms(
    equipment: list[str], wanted: set[str], rooms: list[Row], has: list[set[int]]
) -> None:
    """A slip in the rooms' features would quietly cost an event that room."""
    for number, name in enumerate(equipment):
        if name not in wanted and (near := _misspelt(name, sorted(wanted))):
            row = next(row for row, own in zip(rooms, has, strict=True) if number in own)
            row.at("features").note(f"a room has {quoted(name)}, but events need {quoted(near)}")


def _misspelt(name: str, known: list[str]) -> str | None:
    """`lab1` and `lab2` are alike on purpose."""
    near = nearest(name, known, 0.8)
    return near if near and near.rstrip(digits) != name.rstrip(digits) else None


def _flags(rows: list[set[int]], columns: int) -> BoolArray:
    flags = np.zeros((len(rows), columns), bool)
    for row, members in enumerate(rows):
        flags[row, list(members)] = True
    return flags
