"""A table's columns, and finding them in a header wherever it stands."""

import re
from typing import NamedTuple

from evott.formats.spreadsheets.glossary import NOTHING, Glossary
from evott.formats.spreadsheets.spelling import key, named_by
from evott.formats.spreadsheets.vocabulary import Match, Vocabulary

HEADER_WITHIN = 50  # rows that are not empty
Line = tuple[int, list[str]]


class Layout(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    table: str = ""
    lists: tuple[str, ...] = ()  # columns that may stand several times, and then all count
    vocabulary: Vocabulary = Vocabulary()
    uniform: tuple[str, ...] = ()  # lists that, like the required ones, take one spelling only
    people: tuple[str, ...] = ()  # lists in which a name and a number are the same person
    auxiliary: tuple[str, ...] = ()  # columns that count as used only once a reader says so
    hushed: tuple[str, ...] = ()  # those of which a reader says itself how it took them
    label: str = ""  # the last column, which may be a heading that names the thing too
    is_typed: bool = True  # or else a program wrote it, with many headings and no slips in them
    glossary: Glossary = Glossary()

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.required, *self.optional)

    def match(self, heading: str, column: str) -> Match | None:
        return self.vocabulary.match(heading, column, self.table)

    def spellings_by_column(self) -> dict[str, list[str]]:
        return {column: self.vocabulary.spellings_of(column, self.table) for column in self.columns}


_NUMBER = re.compile(r"\d+:\d\d.*|\d{3,}")  # which no program writes as a heading
_STATED = Match(-1, 0, False)


def matches_in(cells: list[str], layout: Layout) -> dict[str, dict[int, Match]]:
    """Each column's cells. A cell serves the first column that takes it.

    What the glossary joins stands after the last cell.
    """
    joins = joins_in(cells, layout)
    cells = [*cells, *joins]
    parts = {index for own in joins.values() for index in own}
    stated = {
        index: meaning
        for index, cell in enumerate(cells)
        if layout.glossary and (meaning := _stated(cell, layout))
    }
    known = {
        index: cell
        for index, cell in enumerate(cells)
        if index not in stated
        and index not in parts
        and layout.vocabulary.matches_any(cell, layout.columns, layout.table)
    }
    free = known
    found: dict[str, dict[int, Match]] = {}
    for column in layout.columns:
        if column == layout.label:
            taken = {index for own in found.values() for index in own}
            free = {index: cell for index, cell in known.items() if index not in taken}
        options = {i: _STATED for i, meaning in stated.items() if meaning == column}
        options |= {i: m for i, cell in free.items() if (m := layout.match(cell, column))}
        if not options and column in layout.required:  # the row was meant for another table
            passed = (i for i, meaning in stated.items() if meaning == NOTHING)
            options = {i: m for i in passed if (m := layout.match(cells[i], column))}
        if options:
            found[column] = _chosen(options, column, layout)
            # `Item name` beside `Item code` is the same thing again, and no other column.
            spent = {found[column][i].spelling for i in found[column]}
            free = {
                i: cell
                for i, cell in free.items()
                if i not in options or options[i].spelling not in spent
            }
    return found


def joins_in(cells: list[str], layout: Layout) -> dict[str, list[int]]:
    """The glossary's joins that make a column of this table, each with its parts."""
    joins = layout.glossary.joins_in(cells).items()
    return {heading: parts for heading, parts in joins if _stated(heading, layout)}


def _stated(heading: str, layout: Layout) -> str | None:
    """`Vak` in the glossary also covers `Vak 2`."""
    for form in (heading, heading.rstrip("0123456789 ")):
        for meaning in layout.glossary.of_heading(form):
            fitting = (c for c in layout.columns if layout.match(meaning, c))
            if column := named_by(meaning, (*layout.columns, NOTHING)) or next(fitting, None):
                return column
    return None


def _chosen(options: dict[int, Match], column: str, layout: Layout) -> dict[int, Match]:
    best = min(options.values())
    if column == layout.label or not (layout.is_typed or column in layout.lists):
        return {min(options, key=options.__getitem__): best}
    if column not in layout.lists:
        return {index: found for index, found in options.items() if found == best}
    if column in (*layout.required, *layout.uniform):
        return {index: found for index, found in options.items() if found[:2] == best[:2]}
    # Each spelling is a further item, but with another suffix it is the same item again.
    return {
        index: found
        for index, found in options.items()
        if found.suffix == min(o.suffix for o in options.values() if o.spelling == found.spelling)
        and (column not in layout.people or found.is_code == best.is_code)
    }


def columns_in(cells: list[str], layout: Layout) -> dict[str, list[int]]:
    return {column: list(found) for column, found in matches_in(cells, layout).items()}


def guessed_columns(cells: list[str], layout: Layout) -> set[int]:
    """The cells that are taken for a column of another name. `Item 2` and `Item ID` are not."""
    return {
        index
        for column, matches in matches_in(cells, layout).items()
        for index, found in matches.items()
        if found != _STATED
        and (found.spelling or found.is_loose or not layout.is_typed)
        and key(cells[index].rstrip("0123456789 ")) != key(column)
    }


def header_among(lines: list[Line], layout: Layout) -> tuple[int, int]:
    """Which line is likeliest to be the header, and how many known columns it names."""
    scores = []
    for index, (_, cells) in enumerate(lines):
        is_data = not layout.is_typed and any(map(_NUMBER.fullmatch, cells))
        found = {} if is_data else matches_in(cells[:200], layout)
        surest = [min(matches.values()) for matches in found.values()]
        # Data can look like headings too, as `Item 1` does, so those count less.
        weights = [1 if m.is_loose else 3 if m.spelling < 3 else 2 for m in surest]
        # A title can name a column too, so of equals that are sure the later wins.
        place = index if 3 in weights else -index
        scores.append((found.keys() >= set(layout.required), sum(weights), place, len(found)))
    *_, place, named = max(scores, default=(False, 0, 0, 0))
    header = lines[abs(place)][1] if lines else []
    return next((i for i, (_, cells) in enumerate(lines) if cells == header), 0), named
