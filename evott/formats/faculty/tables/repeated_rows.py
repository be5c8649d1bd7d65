"""Rows of `events` that agree in all that is read, and so would count as one."""

from collections.abc import Iterable
from itertools import zip_longest

from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.glossary import NOTHING
from evott.formats.spreadsheets.table import Row
from evott.model.labels import counted, listing
from evott.model.similarity import name_key

Repeat = tuple[str, list[Row]]  # an event's name, and its rows
_HOW_OFTEN = "to meet several times, an event has one row with `meetings` or `days`"


def report_repeats(repeats: Iterable[Repeat]) -> None:
    """A cell that is not read may be what makes the rows several meetings or events.

    An export can have thousands, so the first of a kind stands for all.
    """
    apart, alike = list[Repeat](), list[Repeat]()
    for name, rows in repeats:
        (apart if _unread_differences(rows) else alike).append((name, rows))
    if alike:
        alike[0][1][1].at("event").note(f"{_which(alike)}; they count as one row, and {_HOW_OFTEN}")
    if apart:
        rows = apart[0][1]
        headings = {index: rows[0].table.heading_at(index) for index in _unread_differences(rows)}
        columns = listing(quoted(h) if h else str(index + 1) for index, h in headings.items())
        advice = f"Give each its own name or `section`; {_HOW_OFTEN}"
        if heading := next(filter(None, headings.values()), None):
            advice += f". To count them as one row, {hints.settling(heading, NOTHING)}"
        cause = f"They differ only where evott does not read, in column {columns}"
        rows[1].at("event").fault(f"{_which(apart)}. {cause}. {advice}")


def _unread_differences(rows: list[Row]) -> list[int]:
    table = rows[0].table
    columns = enumerate(zip_longest(*(row.cells for row in rows), fillvalue=""))
    return [
        index
        for index, cells in columns
        if len(set(map(name_key, cells))) > 1 and not table.is_passed_over(index)
    ]


def _which(repeats: list[Repeat]) -> str:
    (name, rows), *others = repeats
    text = f"{quoted(name)} is in rows {listing(str(row.number) for row in rows)}"
    more = counted(len({row.number for _, own in others for row in own[1:]}), "more row")
    return f"{text} (likewise {more} of other events or sections)" if others else text
