"""The faculty's vocabulary: its spellings, and how the headings of counts and lengths vary."""

import re
import unicodedata

from evott.formats.faculty import spellings
from evott.formats.spreadsheets.spelling import words
from evott.formats.spreadsheets.vocabulary import CODES, Vocabulary, name_readings

_COUNTS = ("size", "capacity", "meetings", "length")
_MINUTES, _HOURS = "minutes?|mins?", "hours?|hrs?|h"
_UNIT = re.compile(rf"\b(?:in )?(?:({_MINUTES})|({_HOURS})|(periods?|slots?))\b")
_OTHER_UNIT = re.compile(r"[(\[]\W*(?:in )?(?:(?:week|day|month|credit|ect)s?\b|m2|sq)")
_PER_WEEK = re.compile(r"(?:/| a | each ) ?week\b|\(weekly\)", re.IGNORECASE)
_PER_MEETING = re.compile(r" per (?:meeting|session|lesson|lecture|class)$")
# In the plural these say how many, but like this they say which.
_ONE_OF = re.compile(r"(?:period|slot|session|lecture|student|participant|place)(?: ?\d+)?")
_COUNT_OF = re.compile(r"^(?:(?:number|no|nr|num|n) (?:of )?)|(?: count)$")


def unit_in(heading: str) -> str:
    """`min` or `h`, where a heading such as `Duration (min)` has one."""
    found = _UNIT.search(words(heading))
    return "" if not found or found[3] else "min" if found[1] else "h"


def _as_name(heading: str) -> tuple[str, ...]:
    return name_readings(_PER_WEEK.sub(" per week", heading))


def _as_count(heading: str) -> tuple[str, ...]:
    if _is_no_count(heading):
        return ()
    heading, bare, _ = _as_name(heading)
    return heading, bare, _COUNT_OF.sub("", bare)


def _as_length(heading: str) -> tuple[str, ...]:
    if _is_no_count(heading):
        return ()
    heading, _, counted = _as_count(heading)
    bare, is_each = _PER_MEETING.subn("", counted)
    # Hours alone may be those of a week or a term.
    alone = "length" if is_each or unit_in(heading) == "min" else bare
    bare = _UNIT.sub("", bare).strip() or alone
    return heading, bare, _COUNT_OF.sub("", bare)


def _is_no_count(heading: str) -> bool:
    folded = unicodedata.normalize("NFKC", heading).casefold()
    return bool(_ONE_OF.fullmatch(words(heading)) or _OTHER_UNIT.search(folded))


VOCABULARY = Vocabulary(
    tables=spellings.TABLES,
    fillers=spellings.FILLERS,
    columns=spellings.COLUMNS,
    columns_in=spellings.COLUMNS_IN,
    doubtful=spellings.DOUBTFUL,
    # Two students may share a name, so their names come after every kind of number.
    suffixes={"student": CODES, **dict.fromkeys(_COUNTS, ())},
    readings=_as_name,
    readings_of={**dict.fromkeys(_COUNTS, _as_count), "length": _as_length},
)
