"""Telling which table or column a heading names, however it is spelled."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from evott.formats.faculty import vocabulary

_BRACKETS = re.compile(r"[(\[].*?[)\]]")
_MINUTES, _HOURS = "minutes?|mins?", "hours?|hrs?|h"
_UNIT = re.compile(rf"\b(?:in )?(?:({_MINUTES})|({_HOURS})|(periods?|slots?))\b")
_OTHER_UNIT = re.compile(r"[(\[]\W*(?:in )?(?:(?:week|day|month|credit|ect)s?\b|m2|sq)")
_PER_MEETING = re.compile(r" per (?:meeting|session|lesson|lecture|class)$")
_ONE_OF = re.compile(rf"(?:{'|'.join(vocabulary.NO_COUNTS)})(?: ?\d+)?")
_COUNT_OF = re.compile(r"^(?:(?:number|no|nr|num|n) (?:of )?)|(?: count)$")
_ORDINAL = re.compile(r"^(?:first|second|third|fourth|1st|2nd|3rd|\dth|main|primary|other) ")
_COUNTS = ("size", "capacity", "meetings", "length")


class Match(NamedTuple):
    """How a heading spells a column. Of two matches, the smaller is the surer."""

    spelling: int  # its place in the column's list
    suffix: int  # 0 for none, or its place among the codes and names
    is_loose: bool  # numbered, or with a remark in brackets

    @property
    def is_code(self) -> bool:
        return 0 < self.suffix <= len(vocabulary.CODES)


def words(heading: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", heading))
    return " ".join(re.findall(r"[^\W_]+", text.casefold().replace("#", " no ")))


def key(heading: str) -> str:
    """The same for any case and spacing, singular or plural."""
    text = re.sub(r"(?<=[^s\s])s | ", "", words(heading)).replace("enroll", "enrol")
    return re.sub("(?:ie|y|e)$", "", re.sub("(?<!s)s(?=per|of|name|$)", "", text))


def keys(spellings: str) -> list[str]:
    return [key(spelling) for spelling in spellings.split(",") if spelling]


def spellings_of(column: str, table: str) -> list[str]:
    further = vocabulary.COLUMNS_IN.get(table, {}).get(column, "")
    listed = f"{vocabulary.COLUMNS.get(column, column)},{further}"
    return [spelling.strip() for spelling in listed.split(",") if spelling]


def is_plural(heading: str) -> bool:
    return re.search(r"(?:(?<!s)s|list)(?: taken| chosen)?$", words(heading)) is not None


def unit_in(heading: str) -> str:
    """`min` or `h`, where a heading such as `Duration (min)` has one."""
    found = _UNIT.search(words(heading))
    return "" if not found or found[3] else "min" if found[1] else "h"


def match(heading: str, column: str, table: str) -> Match | None:
    if column in _COUNTS and _ONE_OF.fullmatch(words(heading)):
        return None
    known = _known(column, table)
    for form, is_loose in _forms(heading[:100], column in _COUNTS, column == "length"):
        if form in known:
            return Match(*known[form], is_loose)
    return None


@lru_cache(maxsize=256)
def _known(column: str, table: str) -> dict[str, tuple[int, int]]:
    # Two students may share a name, so their names come after every kind of number.
    names = () if column in (*_COUNTS, "student") else vocabulary.NAMES
    suffixes = ("", *(() if column in _COUNTS else vocabulary.CODES), *names)
    known: dict[str, tuple[int, int]] = {}
    for place, spelling in enumerate(spellings_of(column, table)):
        for number, suffix in enumerate(suffixes):
            known.setdefault(key(f"{spelling} {suffix}"), (place, number))
        if names:
            known.setdefault(key(f"name of {spelling}"), (place, suffixes.index("name")))
    return known


@lru_cache(maxsize=4096)
def _forms(heading: str, is_count: bool, is_length: bool) -> tuple[tuple[str, bool], ...]:
    if is_count and _OTHER_UNIT.search(unicodedata.normalize("NFKC", heading).casefold()):
        return ()
    heading = re.sub(
        r"(?:/| a | each ) ?week\b|\(weekly\)", " per week", heading, flags=re.IGNORECASE
    )
    bare = words(_BRACKETS.sub(" ", heading))
    bare = " ".join(word for word in bare.split() if word not in vocabulary.ASIDES.split())
    if is_length:
        bare, is_each = _PER_MEETING.subn("", _COUNT_OF.sub("", bare))
        # Hours alone may be those of a week or a term.
        alone = "length" if is_each or unit_in(heading) == "min" else bare
        bare = _UNIT.sub("", bare).strip() or alone
    if is_count:
        return (key(heading), False), (key(bare), True), (key(_COUNT_OF.sub("", bare)), True)
    unnumbered = re.sub(r"(?: no)? ?\d+|(?<=\w\w) [a-f]$", "", _ORDINAL.sub("", bare))
    return (key(heading), False), (key(bare), True), (key(unnumbered), True)


def table_called(name: str) -> tuple[str, tuple[int, bool]] | None:
    """The table that a file or sheet is named for, and how surely: the smaller, the surer.

    Exports often put a prefix and ` - ` first.
    """
    name = name.rpartition(" - ")[2]
    fillers = vocabulary.FILLERS.split()
    bare = " ".join(word for word in re.findall(r"[^\W\d]+", words(name)) if word not in fillers)
    for form, is_loose in ((key(name), False), (key(bare), True)):
        for table, spellings in vocabulary.TABLES.items():
            if form in keys(spellings):
                return table, (keys(spellings).index(form), is_loose)
    return None


def named_by(text: str, names: Iterable[str]) -> str | None:
    return next((name for name in names if key(name) == key(text)), None)
