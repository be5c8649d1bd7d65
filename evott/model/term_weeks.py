"""Naming the weeks in which a meeting is held, which a problem has as a bit for each."""

from evott.model.limits import MAX_WEEKS
from evott.model.week import EVERY_WEEK

_ODD = EVERY_WEEK // 3
_REGULAR = {EVERY_WEEK: "", _ODD: "odd", _ODD << 1: "even"}


def is_regular(weeks: int) -> bool:
    return weeks in _REGULAR


def as_cell(weeks: int) -> str:
    """As the `events` table spells them; empty for every week."""
    if is_regular(weeks):
        return _REGULAR[weeks]
    firsts, lasts = (
        [week + 1 for week in range(MAX_WEEKS) if edges >> week & 1]
        for edges in (weeks & ~(weeks << 1), weeks & ~(weeks >> 1))
    )
    return "; ".join(f"{a}-{b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True))


def in_words(weeks: int) -> str:
    cell = as_cell(weeks).replace(";", ",")
    if is_regular(weeks):
        return cell and f"{cell} weeks"
    return f"week{'s' * (weeks.bit_count() > 1)} {cell}"
