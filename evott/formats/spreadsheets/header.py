"""The tables' columns, and finding them in a header wherever it stands."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from evott.formats.spreadsheets.spelling import Match, key, match, named_by

HEADER_WITHIN = 50  # rows that are not empty
NOTHING = "nothing"  # what a heading means that is to be passed over
Line = tuple[int, list[str]]


class Layout(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    table: str = ""
    lists: tuple[str, ...] = ()  # columns that may stand several times, and then all count
    glossary: Mapping[str, list[str]] = MappingProxyType({})  # by key, what a heading means

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.required, *self.optional)


_TIMES = ("unavailable", "available", "avoid")
_LINKS = ("teacher", "groups", "features", "rooms", "after", "together", "pin", "pin_room")
_SHAPE = ("meetings", "length", "days", "min_days", "weeks", "size", "max_size")
LAYOUTS = {
    layout.table: layout
    for layout in (
        Layout(
            ("student", "event"),
            ("section", "status", "kind"),
            "enrolments",
            ("student", "event", "section", "status"),
        ),
        Layout(
            ("room", "capacity"),
            ("features", "building", *_TIMES[:2]),
            "rooms",
            ("features", *_TIMES),
        ),
        Layout(
            ("event",),
            ("course", "kind", "section", *_SHAPE, *_LINKS, *_TIMES),
            "events",
            (*_LINKS, *_TIMES),
        ),
        Layout(("day", "start", "end"), ("avoid",), "week"),
        Layout(("group",), ("size", "part_of"), "groups", ("part_of",)),
        Layout(("teacher",), _TIMES, "teachers", _TIMES),
        Layout(("cost", "weight"), ("limit", "who"), "costs"),
        Layout(("heading", "means"), (), "headings"),
    )
}
_STATED = Match(-1, 0, False)


def matches_in(cells: list[str], layout: Layout) -> dict[str, dict[int, Match]]:
    """Each column's cells. A cell serves the first column that takes it."""
    stated = {
        index: meaning
        for index, cell in enumerate(cells)
        if layout.glossary and (meaning := _stated(cell, layout))
    }
    free = {i: cell for i, cell in enumerate(cells) if i not in stated and cell.strip()}
    found = {}
    for column in layout.columns:
        options = {i: _STATED for i, meaning in stated.items() if meaning == column}
        options |= {i: m for i, cell in free.items() if (m := match(cell, column, layout.table))}
        if not options and column in layout.required:  # the row was meant for another table
            passed = (i for i, meaning in stated.items() if meaning == NOTHING)
            options = {i: m for i in passed if (m := match(cells[i], column, layout.table))}
        if options:
            found[column] = _chosen(options, column, layout)
            # `Course name` beside `Course code` is the same thing again, and no other column.
            spent = {found[column][i].spelling for i in found[column]}
            free = {
                i: cell
                for i, cell in free.items()
                if i not in options or options[i].spelling not in spent
            }
    return found


def _stated(heading: str, layout: Layout) -> str | None:
    """`Vak` in the glossary also covers `Vak 2`."""
    for form in (key(heading), key(heading.rstrip("0123456789 "))):
        for meaning in layout.glossary.get(form, ()):
            fitting = (c for c in layout.columns if match(meaning, c, layout.table))
            if column := named_by(meaning, (*layout.columns, NOTHING)) or next(fitting, None):
                return column
    return None


def _chosen(options: dict[int, Match], column: str, layout: Layout) -> dict[int, Match]:
    best = min(options.values())
    if column not in layout.lists:
        return {index: found for index, found in options.items() if found == best}
    if column in (*layout.required, "section", "status"):
        return {index: found for index, found in options.items() if found[:2] == best[:2]}
    # A lecturer and an assistant both teach, but a teacher's name and number are one person.
    return {
        index: found
        for index, found in options.items()
        if found.suffix == min(o.suffix for o in options.values() if o.spelling == found.spelling)
        and (column != "teacher" or found.is_code == best.is_code)
    }


def columns_in(cells: list[str], layout: Layout) -> dict[str, list[int]]:
    return {column: list(found) for column, found in matches_in(cells, layout).items()}


def guessed_columns(cells: list[str], layout: Layout) -> dict[int, str]:
    """The cells that are taken for a column of another name. `Teacher 2` and `Room ID` are not."""
    return {
        index: column
        for column, matches in matches_in(cells, layout).items()
        for index, found in matches.items()
        if found != _STATED
        and (found.spelling or found.is_loose)
        and key(cells[index].rstrip("0123456789 ")) != key(column)
    }


def header_among(lines: list[Line], layout: Layout) -> tuple[int, int]:
    """Which line is likeliest to be the header, and how many known columns it names."""
    scores = []
    for index, (_, cells) in enumerate(lines):
        found = matches_in(cells[:200], layout)
        surest = [min(matches.values()) for matches in found.values()]
        # Data can look like headings too, as `Student 1` and `Lecture` do, so those count less.
        weights = [1 if m.is_loose else 3 if m.spelling < 3 else 2 for m in surest]
        # A title such as "Events" names a column, so of equals that are sure the later wins.
        place = index if 3 in weights else -index
        scores.append((found.keys() >= set(layout.required), sum(weights), place, len(found)))
    *_, place, named = max(scores, default=(False, 0, 0, 0))
    header = lines[abs(place)][1] if lines else []
    return next((i for i, (_, cells) in enumerate(lines) if cells == header), 0), named
