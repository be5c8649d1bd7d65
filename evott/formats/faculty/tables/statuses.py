"""Which rows their status leaves out."""

import re
from collections import Counter

from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.cells import is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.spelling import words
from evott.formats.spreadsheets.table import Row, Table
from evott.model.labels import counted, listing

DROPPED, ENROLLED = "dropped", "enrolled"
_GONE = re.compile(
    r"\b(?:drop|withdr|cancel|wait ?list|waiting|de ?regist|un ?enrol|dis ?enrol|de ?enrol|inactive"
    r"|un ?regist|not (?:enrol|regist|attend)|reject|denied|declined|remov|delet|discontinu)"
    r"|^(?:w|wd|wl)$"
)
_STAYING = re.compile(
    r"^(?:re ?|web )?(?:enrol|regist|active|confirm|accept|approv|admit|attend|current|add|open"
    r"|closed|full|ok$|e$|yes$)"
)
# What registries' codes usually stand for. `C` may be closed or cancelled, and so is left open.
_CODES = {
    **dict.fromkeys(("d", "dd", "dw", "dc", "dr", "dp", "wc", "ww", "x", "i"), DROPPED),
    **dict.fromkeys(("r", "re", "rw", "a", "n", "au", "en", "o"), ENROLLED),
}


def status_guess(status: str) -> str:
    """Empty where nothing speaks for either meaning."""
    return meaning_of(status) or _CODES.get(status.casefold(), "")


def meaning_of(status: str) -> str | None:
    """None where it is not known."""
    if _GONE.search(words(status)):
        return DROPPED
    return ENROLLED if is_nothing(status) or _STAYING.search(words(status)) else None


class Statuses:
    def __init__(self, table: Table) -> None:
        self._table, self._left_out = table, Counter[str]()
        self._is_gone: dict[str, bool] = {}
        # A row such as `Term = 2026,dropped` in `headings` makes any column leave rows out.
        self._filters = [
            index
            for index, values in table.restated.items()
            if DROPPED in map(meaning_of, values.values())
            and index not in table.columns.get("status", ())
        ]
        table.use(self._filters)

    @property
    def has_filters(self) -> bool:
        return bool(self._filters)

    def leave_out(self, row: Row, statuses: list[str] | None = None) -> bool:
        """By these cells, or else by all its statuses."""
        statuses = row.every("status") if statuses is None else statuses
        for index in self._filters:
            if row.cells[index] in self._table.restated[index].values():
                statuses = [*statuses, row.cells[index]]
        for status in statuses:
            if status not in self._is_gone:
                self._is_gone[status] = self._meaning(status, row) == DROPPED
            if self._is_gone[status]:
                self._left_out[status.casefold()] += 1
                return True
        return False

    def _meaning(self, status: str, row: Row) -> str:
        """Only in an export is a code taken for what it usually is."""
        if "student" not in self._table.columns and words(status).startswith("wait"):
            return ENROLLED  # a class that has a waiting list is held
        if known := meaning_of(status):
            return known
        guess = (not self._table.layout.is_typed and status_guess(status)) or ENROLLED
        named = zip(self._table.headings("status"), row.every("status"), strict=True)
        for heading in [heading for heading, cell in named if cell == status][:1]:
            other = hints.headings_row(
                f"{heading} = {status}", ({DROPPED, ENROLLED} - {guess}).pop()
            )
            row.at("status").note(
                f"the status {quoted(status)} is taken to mean {guess}; if it does not, add "
                f"{other} to the table `headings`"
            )
        return guess

    def report(self, noun: str) -> None:
        if self._left_out:
            kinds = listing(f"{n:,} {quoted(status)}" for status, n in self._left_out.items())
            total = counted(self._left_out.total(), noun)
            self._table.faults.note(self._table.source, f"{total} left out by status: {kinds}")
