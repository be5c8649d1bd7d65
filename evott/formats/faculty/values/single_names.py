"""Cells that say more than a name, where no table lists the names that there are."""

import re

from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Place

# With a capital, `Or` is somebody's name.
_CHOICE = re.compile(r"(?:^|[\s/(])(?:or|OR|oder|ou)\s+\S")
_WHEN = re.compile(
    r"""\S[\s(\[].*?\b(?:
        (?:weeks?|wks?)\b\W*\d | (?:weeks?|wks?|w)\d+\ ?-\ ?\d | (?:odd|even)\ weeks?\b
    ) | \S\s*[(\[]\s*(?:  # Only in brackets, since these could be part of a name.
        (?:odd|even|mwf|tth|w\d\d?)\s*[)\]]
        | 1?\d\ ?[-\N{EN DASH}]\ ?\d\d?\b  # but no academic year, such as 26-27
        | (?:mon|tues?|wed(?:nes|s)?|thu(?:rs?)?|fri)(?:days?)?\b
    )""",
    re.IGNORECASE | re.VERBOSE,
)


def refuse_choice(text: str, place: Place, advice: str) -> bool:
    """Whether it is a choice such as `T1 or T2`, which as a name would be a third."""
    if is_choice := _CHOICE.search(text) is not None:
        place.fault(f"{quoted(text)} is a choice, which this column cannot hold; {advice}")
    return is_choice


def require_plain_names(text: str, place: Place, kind: str) -> None:
    """As a name, `T1 (weeks 1-6)` would be free whenever T1 is busy."""
    if_one = f"If it is one {kind}'s name, list it in the table `{kind}s`"
    if refuse_choice(text, place, f"name one, or put `;` between them to book all. {if_one}"):
        return
    if _WHEN.search(text[:200]):
        place.fault(
            f"{quoted(text)} says when, and not only who; give the name alone, which books it "
            f"for every meeting, or make an event for each {kind} with its own `weeks` or `days`. "
            f"{if_one}"
        )
