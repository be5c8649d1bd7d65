"""Names that are taken as two, though their author may have meant one."""

import re
import unicodedata

_ACCENTS = re.compile("[\u0300-\u036f]")
# `+` and `#` tell C++ and C# from C.
_MARKS = r"""[\s_.,;:!?*'"`/\\()\[\]&\u2010-\u201f-]+"""
_BETWEEN_DIGITS, _ELSEWHERE = re.compile(rf"(?<=\d){_MARKS}(?=\d)"), re.compile(_MARKS)
_REMARK = re.compile(r"[(\[].*")
_TITLES = ("dr", "prof", "professor", "mr", "mrs", "ms", "phd")
_SHORTEST_SLIPPED = 4  # letters of a word; shorter ones are codes, which differ little on purpose


def outline(name: str) -> str:
    """The same whatever the case, accents, spacing and punctuation. `1.10` is not `11.0`."""
    if not name.isascii():
        name = _ACCENTS.sub("", unicodedata.normalize("NFKD", name))
    return _ELSEWHERE.sub("", _BETWEEN_DIGITS.sub("|", name.casefold()))


def person_outline(name: str) -> str:
    """Also whatever the titles, the order of the names, and a remark in brackets."""
    bare = _REMARK.sub("", name) or name
    if any(map(str.isdigit, bare)):
        return outline(bare)
    words = map(outline, _ELSEWHERE.split(bare))
    return " ".join(sorted(word for word in words if word and word not in _TITLES))


def is_slip(one: str, other: str) -> bool:
    """Whether they differ by a letter of one word: changed, added, or swapped with the next."""
    ours, theirs = one.casefold().split(), other.casefold().split()
    if len(ours) != len(theirs):
        return False
    differing = [
        sorted(pair, key=len) for pair in zip(ours, theirs, strict=True) if len({*pair}) > 1
    ]
    if len(differing) != 1:
        return False
    short, long = differing[0]
    if len(long) <= _SHORTEST_SLIPPED or not (short + long).isalpha():
        return False
    at = next((n for n, letter in enumerate(short) if letter != long[n]), len(short))
    swapped = long[at : at + 2][::-1] + long[at + 2 :]
    changed = short[at : at + 1] + long[at + 1 :]
    return short[at:] in (long[at + 1 :], swapped, changed)
