"""What a cell can hold: a count, a time, several items, or names that another table defines."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import time

from evott.formats.tables.faults import nearest, quoted
from evott.formats.tables.table import Table
from evott.model.errors import InputError

_SEPARATOR = re.compile(r"([;,|])")
_NOTHING = {
    "",
    "-",
    "\N{EN DASH}",
    "\N{EM DASH}",
    "n/a",
    "#n/a",
    "na",
    "none",
    "null",
    "tba",
    "tbd",
}
_COUNT = re.compile(r"\+?([0-9]{1,9})(?:[.,]0{1,2})?")
_EXPONENT = re.compile(r"[0-9](?:[.,][0-9]+)?[eE]\+0?[0-8]")
_DAY_FRACTION = re.compile(r"0[.,][0-9]+")
CLOCK_TIME = r"([0-9]{1,2}?)(?:[:.,h]?([0-5][0-9])(?:[:.]00(?:\.0+)?)?|h)?\s*(?:([ap])\.?\s?m\.?)?"


def is_nothing(cell: str) -> bool:
    return cell.casefold() in _NOTHING


def is_total(name: str) -> bool:
    return name.casefold().rstrip(":") in ("total", "totals", "grand total", "sum")


def items(cell: str) -> list[str]:
    parts = [] if is_nothing(cell) else _SEPARATOR.split(cell)[::2]
    return [part.strip() for part in parts if part.strip()]


def count_in(cell: str) -> int | None:
    """`1.200` and `1,200` are None: they mean different numbers in different countries."""
    if _EXPONENT.fullmatch(cell) and (number := float(cell.replace(",", "."))).is_integer():
        return int(number)
    match = _COUNT.fullmatch(cell)
    return int(match[1]) if match else None


def time_in(cell: str) -> time | None:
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
    return time(23, 59) if (hour, minute) == (24, 0) else time(hour, minute) if hour < 24 else None


def name_key(name: str) -> str:
    """The same for names that look the same."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", re.sub("[\u200b\u2060\ufeff\xad]", "", name))
    return " ".join(name.split())


class Register:
    """The names of one kind, numbered as they first appear, and kept as they were first typed."""

    def __init__(self, kind: str, most: int, names: Iterable[str] = ()) -> None:
        self.kind, self._most = kind, most
        self.names = list(names)
        self._numbers = {name_key(name): number for number, name in enumerate(self.names)}
        self._folded: dict[str, str] = {}
        self._reported: set[tuple[str, str]] = set()

    def find(self, name: str) -> int | None:
        number = self._numbers.get(name)
        return self._numbers.get(name_key(name)) if number is None else number

    def add(self, name: str, table: Table, row: int, column: str) -> int:
        if (number := self.find(name)) is not None:
            return number
        if len(self.names) == self._most:
            raise InputError(
                f"{table.source}, row {row}: more than the limit of {self._most:,} {self.kind}s"
            )
        if (twin := self._folded.setdefault(name_key(name).casefold(), name)) != name:
            table.fault(
                row,
                column,
                f"{quoted(name)} differs from {quoted(twin)} only in case; "
                f"is it the same {self.kind}?",
            )
        self.names.append(unicodedata.normalize("NFC", name).replace("\xa0", " "))
        self._numbers[name_key(name)] = len(self.names) - 1
        return len(self.names) - 1

    def refer(self, cell: str, table: Table, row: int, column: str) -> list[int]:
        """The known names in a cell. A name may itself hold a separator, so the longest wins."""
        if (number := self.find(cell)) is not None:
            return [number]
        parts = [] if is_nothing(cell) else _SEPARATOR.split(cell)
        numbers, start = [], 0
        while start < len(parts):
            ends = range(min(len(parts), start + 21), start, -2)
            known = ((self.find("".join(parts[start:end]).strip()), end) for end in ends)
            number, end = next((pair for pair in known if pair[0] is not None), (None, start + 1))
            if number is not None:
                numbers.append(number)
            elif parts[start].strip():
                self.report_unknown(parts[start].strip() if numbers else cell, table, row, column)
                if not numbers:
                    break
            start = end + 1
        return numbers

    def report_unknown(self, name: str, table: Table, row: int, column: str) -> None:
        """Once for each name and table: a misspelt course has a row for each of its students."""
        if (table.source, name) not in self._reported:
            self._reported.add((table.source, name))
            near = None if table.faults.is_full else nearest(name, self.names)
            hint = f"; the nearest is {quoted(near)}" if near else ""
            table.fault(row, column, f"unknown {self.kind} {quoted(name)}{hint}")
