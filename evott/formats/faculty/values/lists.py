"""Splitting cells into names where no table says which names there are.

`;` and `|` separate nearly always. Other joiners often stand inside names, as in `Music, Mind and
Maths` and `A/V`, so the rest of the column has to speak for a split.
"""

import re
from collections import Counter
from collections.abc import Iterable

from evott.formats.spreadsheets.cells import is_nothing
from evott.model.similarity import name_key

SURE = re.compile(r"[;|]")
PUNCTUATION = re.compile(r"[;|,\n]")
COMMA = re.compile(r"[,\n]")
JOINER = re.compile(r"[&/]|(?<!\+)\+(?!\+)|(?<=\s)and(?=\s)", re.IGNORECASE)
OR = re.compile(r"\s+or\s+", re.IGNORECASE)
_INITIALS = re.compile(r"(?:[^\W\d]\.[ -]?)+|(?:Jr|Sr|Ph\.?D|MSc|MD)\.?")


def items(cell: str, separator: re.Pattern[str] = PUNCTUATION) -> list[str]:
    parts = [] if is_nothing(cell) else separator.split(cell)
    return [part.strip() for part in parts if part.strip()]


def people_in(text: str) -> list[str]:
    """A comma before initials, as in `Surname, A.`, belongs to the name."""
    names: list[str] = []
    for part in (part for item in items(text, JOINER) for part in items(item)):
        if names and _INITIALS.fullmatch(part) and not _INITIALS.fullmatch(names[-1]):
            names[-1] += f", {part}"
        elif not is_nothing(part):
            names.append(part)
    return names


def split_where_known(
    pieces: Iterable[str], joiner: re.Pattern[str], needs_all: bool
) -> dict[str, list[str]]:
    """Each piece's parts, if any of them, or all, also stand elsewhere. If not, it is one name."""
    parts = {piece: items(piece, joiner) or [piece] for piece in pieces}
    alone = {name_key(piece) for piece in parts}
    seen = Counter(part for own in parts.values() for part in set(map(name_key, own)))

    def is_list(own: list[str]) -> bool:
        if needs_all:
            return all(name_key(part) in alone for part in own)
        return any(seen[name_key(part)] > 1 for part in own)

    return {piece: own if own[1:] and is_list(own) else [piece] for piece, own in parts.items()}


def sure_lists(cells: Iterable[str], is_plural: bool) -> dict[str, list[str]]:
    """Split at `;` and `|`, but for a lone `a;b` among plain names, whose parts stand nowhere."""
    names = {cell: items(cell, SURE) or [cell] for cell in cells}
    lists = [cell for cell, own in names.items() if own[1:]]
    if len(lists) == 1 and len(names) > 3 and not is_plural and not re.search(r"[;|]\s", lists[0]):
        names[lists[0]] = split_where_known(names, SURE, needs_all=False)[lists[0]]
    return names


def event_lists(cells: Iterable[str], is_plural: bool, has_lists: bool) -> dict[str, list[str]]:
    """The events in each cell. `has_lists` says that the table has one cell for each student."""
    names = sure_lists(cells, is_plural)
    has_joiner = any(own[1:] for own in names.values())
    for joiner in (COMMA, JOINER) if is_plural or has_lists else ():
        pieces = {piece for own in names.values() for piece in own}
        if is_plural and has_lists and not has_joiner:
            parts = {piece: items(piece, joiner) or [piece] for piece in pieces}
        else:
            parts = split_where_known(pieces, joiner, needs_all=has_joiner or not has_lists)
        has_joiner |= any(own[1:] for own in parts.values())
        names = {cell: [p for piece in own for p in parts[piece]] for cell, own in names.items()}
    return names
