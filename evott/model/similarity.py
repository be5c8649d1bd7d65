"""Telling which known name is meant by one that a person typed."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence

from evott.model.weekdays import weekdays_of


def name_key(name: str) -> str:
    """The same for names that look the same."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", re.sub("[\u200b\u2060\ufeff\xad]", "", name))
    return " ".join(name.split())


def nearest(name: str, known: Iterable[str], likeness: float = 0.0) -> str | None:
    by_folded = {option.casefold(): option for option in known}
    close = difflib.get_close_matches(name.casefold()[:200], by_folded, 1, likeness)
    return by_folded[close[0]] if close else None


def day_among(name: str, days: Sequence[str]) -> str | None:
    key, number = name_key(name).casefold(), weekdays_of((*days, name))[-1]
    same = [day for day in days if name_key(day).casefold() == key]
    numbers = zip(days, weekdays_of(tuple(days)), strict=True)
    alike = [day for day, its in numbers if number is not None and its == number]
    return next(iter(same + alike), None)
