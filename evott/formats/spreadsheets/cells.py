"""What a cell can hold: a count, a time, or names that another table defines."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import time

from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.lookalikes import outline
from evott.formats.spreadsheets.table import Formatted, Place, Row, Table, Unreadable
from evott.model.errors import InputError
from evott.model.similarity import name_key, nearest
from evott.model.week import MIDNIGHT

MOST_DOUBTED = 5  # names of a kind that get a note of their own
_NOTHING = {
    "",
    *"-\N{EN DASH}\N{EM DASH}",
    "n/a",
    "#n/a",
    "na",
    "none",
    "null",
    "tba",
    "tbd",
    "tbc",
}
_YES = {"yes", "y", "true", "1", "x", "\N{CHECK MARK}", "\N{HEAVY CHECK MARK}"}
_NO = {"no", "n", "false", "0"}
_SEPARATOR = re.compile(r"([;,|\n&/+]|(?<=\s)and(?=\s))", re.IGNORECASE)
_FULL_WIDTH = {0xFEE0 + code: code for code in range(0x21, 0x7F)}  # as East Asian keyboards type
_COUNT = re.compile(r"\+?([0-9]{1,9})(?:[.,]0{1,2})?")
_EXPONENT = re.compile(r"[0-9](?:[.,][0-9]+)?[eE]\+0?[0-8]")
_DAY_FRACTION = re.compile(r"0[.,][0-9]+")
CLOCK_TIME = r"([0-9]{1,2}?)(?:[:.,h]?([0-5][0-9])(?:[:.]00(?:\.0+)?)?|h)?\s*(?:([ap])\.?\s?m\.?)?"


def is_nothing(cell: str) -> bool:
    return cell.casefold() in _NOTHING


def is_total(name: str) -> bool:
    return name.casefold().rstrip(":") in ("total", "totals", "grand total", "sum")


def yes_or_no(cell: str) -> bool | None:
    word = cell.casefold()
    return True if word in _YES else False if word in _NO else None


def count_in(cell: str) -> int | None:
    """`1.200` and `1,200` are None: they mean different numbers in different countries."""
    cell = cell.number if isinstance(cell, Formatted) else cell
    cell = cell.translate(_FULL_WIDTH)
    if _EXPONENT.fullmatch(cell) and (number := float(cell.replace(",", "."))).is_integer():
        return int(number)
    match = _COUNT.fullmatch(cell)
    return int(match[1]) if match else None


def count_at(row: Row, column: str, least: int, most: int) -> int | None:
    """None for an empty cell, and for a fault."""
    cell = row.cell(column)
    if is_nothing(cell):
        return None
    count = count_in(cell)
    if count is None or not least <= count <= most:
        row.at(column).fault(f"{quoted(cell)} is not a whole number from {least} to {most:,}")
        return None
    return count


def time_in(cell: str) -> time | None:
    cell = cell.translate(_FULL_WIDTH)
    if _DAY_FRACTION.fullmatch(cell):  # a spreadsheet's time that lost its format
        minutes = float(cell.replace(",", ".")) * 24 * 60
        return (
            time(*divmod(round(minutes) % 1440, 60))
            if abs(minutes - round(minutes)) < 0.1
            else None
        )
    if not (match := re.fullmatch(CLOCK_TIME, cell.casefold())):
        return None
    hour, minute = int(match[1]), int(match[2] or 0)
    if match[3]:
        return time(hour % 12 + 12 * (match[3] == "p"), minute) if 1 <= hour <= 12 else None
    return MIDNIGHT if (hour, minute) == (24, 0) else time(hour, minute) if hour < 24 else None


class Register:
    """The names of one kind, numbered as they first appear, and kept as they were first typed.

    A new name is noted if `likeness` gives the same for it as for an earlier one.
    """

    def __init__(
        self,
        kind: str,
        most: int,
        names: Iterable[str] = (),
        likeness: Callable[[str], str] = outline,
    ) -> None:
        self.kind, self._most = kind, most
        self.names = list(names)
        self._numbers = {name_key(name): number for number, name in enumerate(self.names)}
        self._folded: dict[str, str] = {}
        self._likeness, self._alike, self._doubts = likeness, dict[str, str](), 0
        self._other_names: dict[str, tuple[int, Table, int] | None] = {}  # None if of several
        self._lists: dict[str, list[int | str]] = {}
        self._reported: set[tuple[str, str]] = set()

    def find(self, name: str) -> int | None:
        number = self._numbers.get(name)
        return self._numbers.get(name_key(name)) if number is None else number

    def add(self, name: str, place: Place) -> int:
        if (number := self.find(name)) is not None:
            return number
        if len(self.names) == self._most:
            raise InputError(
                f"{place.table.source}, row {place.row}: "
                f"more than the limit of {self._most:,} {self.kind}s"
            )
        if (twin := self._folded.setdefault(name_key(name).casefold(), name)) != name:
            place.fault(
                f"{quoted(name)} differs from {quoted(twin)} only in case; "
                f"is it the same {self.kind}?"
            )
        elif (alike := self._alike.setdefault(self._likeness(name), name)) != name:
            self.doubt(name, alike, place)
        self.names.append(unicodedata.normalize("NFC", str(name)).replace("\xa0", " "))
        self._numbers[name_key(name)] = len(self.names) - 1
        return len(self.names) - 1

    def doubt(self, name: str, alike: str, place: Place) -> None:
        self._doubts += 1
        if self._doubts <= MOST_DOUBTED:
            place.note(f"{quoted(name)} is taken as another {self.kind} than {quoted(alike)}")
        else:
            place.note(f"this {self.kind}'s name is nearly that of another too")

    def add_other_names(self, number: int, row: Row, indices: list[int]) -> None:
        """One table may have a thing's code and its title, and another only the title."""
        for index in indices:
            if (name := row.cells[index]) and not isinstance(name, Unreadable):
                known = self._other_names.setdefault(name_key(name), (number, row.table, index))
                if known and known[0] != number:
                    self._other_names[name_key(name)] = None

    def find_by_any_name(self, name: str) -> int | None:
        number = self.find(name)
        if (
            number is None
            and self._other_names
            and (known := self._other_names.get(name_key(name)))
        ):
            number, table, index = known
            table.use([index])
        return number

    def split(self, cell: str) -> list[int | str]:
        """A cell's known names by number, and the rest as text.

        A name may itself hold a separator, so the longest wins.
        """
        if (number := self.find_by_any_name(cell)) is not None:
            return [number]
        parts = [] if is_nothing(cell) else _SEPARATOR.split(cell)
        found: list[int | str] = []
        start, rest = 0, ""
        while start < len(parts):
            ends = range(min(len(parts), start + 21), start, -2)
            known = ((self.find_by_any_name("".join(parts[start:e]).strip()), e) for e in ends)
            number, end = next((pair for pair in known if pair[0] is not None), (None, start + 1))
            if number is None:
                rest += (parts[start - 1] if rest else "") + parts[start]
            if number is not None or end == len(parts) or parts[end] in ";|":
                found += [rest.strip()] if rest.strip(", \n") else []
                found += [] if number is None else [number]
                rest = ""
            start = end + 1
        return found

    def refer(self, cell: str, place: Place) -> list[int]:
        """The names in a cell, of which any that is unknown is a fault."""
        if cell not in self._lists:
            self._lists[cell] = self.split(cell)
        for name in self._lists[cell]:
            if isinstance(name, str):
                self.report_unknown(name, *place)
        return [number for number in self._lists[cell] if isinstance(number, int)]

    def report_unknown(self, name: str, table: Table, row: int, column: str) -> None:
        """Once for each name and table: one misspelling can stand in thousands of rows."""
        if (table.source, name) not in self._reported:
            self._reported.add((table.source, name))
            near = None if table.faults.is_full else nearest(name, self.names)
            hint = f"; the nearest is {quoted(near)}" if near else ""
            table.fault(row, column, f"unknown {self.kind} {quoted(name)}{hint}")
