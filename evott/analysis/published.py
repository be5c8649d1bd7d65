"""Published figures: a CSV file with a column `instance`, and a column for each method."""

import re
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from evott.formats.spreadsheets.cells import is_nothing, is_total
from evott.formats.spreadsheets.files.csv_files import csv_lines
from evott.formats.spreadsheets.files.decoding import decode_all
from evott.formats.spreadsheets.formulas import unguarded
from evott.formats.spreadsheets.header import Layout, columns_in, header_among
from evott.formats.text import read_bytes
from evott.model.errors import InputError

_COST = re.compile(r"[0-9]{1,12}(?:[.,][0-9]+)?(?:[eE][+-]?0?[0-9])?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_POINTED = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
# A comma or a point parts thousands only if the other one follows: 6,568.42 or 6.568,42.
_THOUSANDS = re.compile(
    r"[1-9][0-9]{0,2}(?P<gap>[.,\s])[0-9]{3}(?:(?P=gap)[0-9]{3})*"
    r"(?:(?!(?P=gap))[.,][0-9]+|(?<=\s[0-9]{3}))"
)
_EXTENSION = re.compile(r"\.(tim|e?ctt|xml)$", re.IGNORECASE)
_TABLE = Layout(("instance",))


class Figure(NamedTuple):
    value: float | None  # None for no feasible timetable, or no report
    text: str  # with the digits that its source gives


class Column(NamedTuple):
    name: str
    figures: dict[str, Figure]  # by instance


class Published(NamedTuple):
    columns: list[Column]
    unused: list[str]  # the columns that hold words, or have no heading


def read_published(path: Path) -> Published:
    text = decode_all({path: read_bytes(path)})[path]
    lines = [
        (row, [unguarded(cell).strip() for cell in cells])
        for row, cells in csv_lines(path, text, _TABLE)
    ]
    lines = [line for line in lines if any(line[1])]
    top, named = header_among(lines[:50], _TABLE)
    if not named or len(header := lines[top][1]) < 2:
        raise InputError(f"{path}: expected a column 'instance', and one of costs for each method")
    if {"seed", "soft", "run"} <= set(header):
        raise InputError(f"{path}: this is a batch's list of runs; give the batch's folder")
    key, body = columns_in(header, _TABLE)["instance"][0], lines[top + 1 :]
    others = {index: name for index, name in enumerate(header) if name and index != key}
    columns = {i: Column(name, {}) for i, name in others.items() if not _is_remarks(i, body)}
    rows: dict[str, int] = {}
    commas = any(re.fullmatch(r"[0-9.\s]+,[0-9]+", cell) for _, cells in body for cell in cells)
    for row, cells in body:
        cells = cells + [""] * (len(header) - len(cells))
        instance = _EXTENSION.sub("", cells[key])
        if cells == header or is_total(instance):
            continue
        if not instance:
            raise InputError(f"{path}, row {row}: it names no instance")
        if any(cells[len(header) :]):
            raise InputError(f"{path}, row {row}: it has more cells than the header")
        if rows.setdefault(instance, row) != row:
            raise InputError(f"{path}, row {row}: {instance!r} is in row {rows[instance]} too")
        for index, column in columns.items():
            where = f"{path}, row {row}, column {column.name}"
            if commas and _POINTED.fullmatch(cells[index]):
                raise InputError(
                    f"{where}: {cells[index]!r} has a point, though other figures have decimal "
                    "commas; write it without a mark for thousands"
                )
            column.figures[instance] = parse_figure(cells[index], where)
    unused = [
        repr(name) if name else f"column {index + 1}"
        for index, name in enumerate(header)
        if index not in (key, *columns) and any(any(cells[index : index + 1]) for _, cells in body)
    ]
    return Published(list(columns.values()), unused)


def parse_figure(cell: str, where: str) -> Figure:
    if _is_infeasible(cell):
        return Figure(None, "")
    if match := _THOUSANDS.fullmatch(cell):
        cell = cell.replace(match["gap"], "")
    if not _COST.fullmatch(cell) or _GROUPED.fullmatch(cell):
        raise InputError(f"{where}: {cell[:30]!r} is not a cost such as 1234 or 12.5")
    number = Decimal(cell.replace(",", "."))
    return Figure(float(number), f"{number:f}")


def _is_remarks(column: int, lines: list[tuple[int, list[str]]]) -> bool:
    """A column of words, with no cost among them."""
    cells = [cells[column] for _, cells in lines if column < len(cells)]
    words = [cell for cell in cells if not _is_infeasible(cell)]
    return bool(words) and not any(_COST.fullmatch(w) or _THOUSANDS.fullmatch(w) for w in words)


def _is_infeasible(cell: str) -> bool:
    return is_nothing(cell) or cell.casefold() in ("inf", "infeasible", "nan")
