"""The competition's distribution constraints, as relations."""

import re
import warnings
from collections.abc import Iterator, Mapping

import numpy as np

from evott.formats.itc2019.elements import Elements
from evott.model.costs import HARD
from evott.model.errors import InputNote
from evott.model.limits import MAX_WEIGHT
from evott.model.relation import MAX_LIMIT, Relation
from evott.model.rules.relations import RELATIONS

MINUTES = 5  # in one of the competition's slots
_TYPES = (
    *("SameStart", "SameTime", "DifferentTime", "SameDays", "DifferentDays", "SameWeeks"),
    *("DifferentWeeks", "SameRoom", "DifferentRoom", "Overlap", "NotOverlap", "SameAttendees"),
    *("MinGap", "WorkDay", "Precedence", "MaxDays", "MaxDayLoad", "MaxBreaks", "MaxBlock"),
)
KINDS = {name: re.sub("(?<=.)(?=[A-Z])", "_", name).lower() for name in _TYPES}
_TYPE = re.compile(r"(\w+)(?:\(([0-9]{1,9}(?:,[0-9]{1,9})*)\))?")


def relations(found: Elements, classes: Mapping[str, int], factor: int) -> Iterator[Relation]:
    is_hard = found.truths("required", False)
    penalties = found.numbers("penalty", 0, MAX_WEIGHT // max(factor, 1), default=-1)
    found.refuse(~is_hard & (penalties < 0), 'it needs a penalty, or required="true"')
    members = found["class"].references("id", classes, "class").tolist()
    starts = np.searchsorted(found["class"].parents, np.arange(len(found) + 1)).tolist()
    kinds: dict[str, tuple[str, tuple[int, ...]]] = {}
    for index, text in enumerate(found.texts("type")):
        if text not in kinds:
            kinds[text] = _kind_and_limit(text, found, index)
        kind, limit = kinds[text]
        listed = members[starts[index] : starts[index + 1]]
        if len(events := tuple(dict.fromkeys(listed))) < len(listed):
            note = f"{found.place(index)}: a class is listed twice, and counts once."
            warnings.warn(note, InputNote, stacklevel=1)
        if events:
            weight = HARD if is_hard[index] else int(penalties[index])
            yield Relation(kind, events, weight, limit, factor)


def _kind_and_limit(text: str, found: Elements, index: int) -> tuple[str, tuple[int, ...]]:
    match = _TYPE.fullmatch("".join(text.split()))
    name = match[1] if match else text.partition("(")[0]
    if name not in KINDS:
        raise found.fault(index, f"there is no type {text[:40]!r}; there are {', '.join(KINDS)}")
    nouns = RELATIONS[KINDS[name]].limits
    numbers = match[2].split(",") if match and match[2] else []
    most = MAX_LIMIT // MINUTES
    if not match or len(numbers) != len(nouns) or any(int(number) > most for number in numbers):
        form = name + f"({','.join(nouns).replace('minutes', 'slots')})" * bool(nouns)
        bounds = f", with whole numbers up to {most:,}" * bool(nouns)
        raise found.fault(index, f"the type {text[:40]!r} must read {form}{bounds}")
    scales = (MINUTES if noun == "minutes" else 1 for noun in nouns)
    return KINDS[name], tuple(int(n) * scale for n, scale in zip(numbers, scales, strict=True))
