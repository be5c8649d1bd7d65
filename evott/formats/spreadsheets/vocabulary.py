"""Telling which table or column a heading names, by the spellings that the caller knows."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from evott.formats.spreadsheets.spelling import bare_words, key, keys, unnumbered, words

# A spelling may be followed by one of these. Of `Item code` and `Item name`, one is enough.
CODES = ("id", "code", "number", "no", "nr", "num", "ref", "key")
NAMES = ("name", "title", "fullname", "surname", "lastname", "email")
# What a heading may stand for: first itself, and then ever looser forms.
Readings = Callable[[str], tuple[str, ...]]


class Match(NamedTuple):
    """How a heading spells a column. Of two matches, the smaller is the surer."""

    spelling: int  # its place in the column's list
    suffix: int  # 0 for none, or its place among the codes and names
    is_loose: bool  # numbered, or with a remark in brackets

    @property
    def is_code(self) -> bool:
        return 0 < self.suffix <= len(CODES)


def name_readings(heading: str) -> tuple[str, ...]:
    bare = bare_words(heading)
    return heading, bare, unnumbered(bare)


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Spellings are parted by commas, the surest first. A column with none has its own name."""

    tables: Mapping[str, str] = field(default_factory=dict)
    fillers: str = ""  # words that a file's name may carry besides the table's own
    columns: Mapping[str, str] = field(default_factory=dict)
    columns_in: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # in one table only
    doubtful: Mapping[str, str] = field(default_factory=dict)  # suggested, but never read
    suffixes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # if not CODES and NAMES
    readings: Readings = name_readings
    readings_of: Mapping[str, Readings] = field(default_factory=dict)  # columns with their own

    def spellings_of(self, column: str, table: str) -> list[str]:
        further = self.columns_in.get(table, {}).get(column, "")
        listed = f"{self.columns.get(column, column)},{further}"
        return [spelling.strip() for spelling in listed.split(",") if spelling]

    def spellings_by_table(self) -> dict[str, list[str]]:
        return {table: spellings.split(", ") for table, spellings in self.tables.items()}

    def match(self, heading: str, column: str, table: str = "") -> Match | None:
        known = _known(self, column, table)
        readings = self.readings_of.get(column, self.readings)
        for place, form in enumerate(_forms(readings, heading[:100])):
            if form in known:
                return Match(*known[form], place > 0)
        return None

    def matches_any(self, heading: str, columns: tuple[str, ...], table: str) -> bool:
        """Far quicker than asking for each, and most cells that are tried are data."""
        known = _all_known(self, columns, table)
        readings = {self.readings, *self.readings_of.values()}
        return any(not known.isdisjoint(_forms(own, heading[:100])) for own in readings)

    def table_called(self, name: str) -> tuple[str, tuple[int, bool]] | None:
        """The table that a file or sheet is named for, and how surely: the smaller, the surer.

        Exports often put a prefix and ` - ` first.
        """
        name = name.rpartition(" - ")[2]
        fillers = self.fillers.split()
        bare = " ".join(w for w in re.findall(r"[^\W\d]+", words(name)) if w not in fillers)
        for form, is_loose in ((key(name), False), (key(bare), True)):
            for table, spellings in self.tables.items():
                if form in keys(spellings):
                    return table, (keys(spellings).index(form), is_loose)
        return None


@lru_cache(maxsize=256)
def _known(vocabulary: Vocabulary, column: str, table: str) -> dict[str, tuple[int, int]]:
    suffixes = ("", *vocabulary.suffixes.get(column, (*CODES, *NAMES)))
    known: dict[str, tuple[int, int]] = {}
    for place, spelling in enumerate(vocabulary.spellings_of(column, table)):
        for number, suffix in enumerate(suffixes):
            known.setdefault(key(f"{spelling} {suffix}"), (place, number))
        if "name" in suffixes:
            known.setdefault(key(f"name of {spelling}"), (place, suffixes.index("name")))
    return known


@lru_cache(maxsize=64)
def _all_known(vocabulary: Vocabulary, columns: tuple[str, ...], table: str) -> set[str]:
    return {form for column in columns for form in _known(vocabulary, column, table)}


@lru_cache(maxsize=4096)
def _forms(readings: Readings, heading: str) -> tuple[str, ...]:
    return tuple(map(key, readings(heading)))
