"""Headings reduced to their words, so that they compare alike however they are typed."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_BRACKETS = re.compile(r"[(\[].*?[)\]]")
_ORDINAL = re.compile(r"^(?:first|second|third|fourth|1st|2nd|3rd|\dth|main|primary|other) ")
# Words that a heading may have besides, as in `Number required` and `Closed on`.
_ASIDES = "required needed expected estimated est approx taken selected chosen on the"


def words(heading: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", heading))
    return " ".join(re.findall(r"[^\W_]+", text.casefold().replace("#", " no ")))


@lru_cache(maxsize=8192)
def key(heading: str) -> str:
    """The same for any case and spacing, singular or plural."""
    text = re.sub(r"(?<=[^s\s])s | ", "", words(heading)).replace("enroll", "enrol")
    return re.sub("(?:ie|y|e)$", "", re.sub("(?<!s)s(?=per|of|name|$)", "", text))


def keys(spellings: str) -> list[str]:
    return [key(spelling) for spelling in spellings.split(",") if spelling]


def bare_words(heading: str) -> str:
    """Without asides, and without remarks in brackets."""
    return " ".join(
        w for w in words(_BRACKETS.sub(" ", heading)).split() if w not in _ASIDES.split()
    )


def unnumbered(bare: str) -> str:
    """`name` for `name 2`, `name b` and `second name`."""
    return re.sub(r"(?: no)? ?\d+|(?<=\w\w) [a-f]$", "", _ORDINAL.sub("", bare))


def is_plural(heading: str) -> bool:
    return re.search(r"(?:(?<!s)s|list)(?: taken| chosen)?$", words(heading)) is not None


def named_by(text: str, names: Iterable[str]) -> str | None:
    return next((name for name in names if key(name) == key(text)), None)
