"""Entrants and their costs, from batches, entry files and tables of published results."""

import re
import zipfile
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from evott.formats.tables.cells import is_nothing, is_total
from evott.formats.tables.csv_files import csv_lines
from evott.formats.tables.decoding import decode_all
from evott.formats.tables.table import Layout, columns_in, header_among
from evott.formats.text import read_bytes, unreadable
from evott.model.errors import InputError
from evott.runs.setups import gather_runs

MAX_DETAILS_BYTES = 1 << 20
_COST = re.compile(r"[0-9]{1,12}(?:[.,][0-9]+)?(?:[eE][+-]?0?[0-9])?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_TABLE = Layout(("instance",))


class Entrant(NamedTuple):
    name: str
    costs: dict[str, float | None]  # None where it found no feasible timetable


def read_entrants(path: Path) -> list[Entrant]:
    if path.is_dir():
        return _from_batch(path)
    return [_from_entry(path)] if path.suffix.lower() == ".zip" else _from_table(path)


def _from_batch(path: Path) -> list[Entrant]:
    """Each set-up enters with its best feasible run on each instance."""
    costs: dict[str, dict[str, float | None]] = {}
    for run in gather_runs([path]):
        best, result = costs.setdefault(run.setup, {}), run.record["result"]
        so_far = best.setdefault(run.instance, None)
        if run.record["status"] == "finished" and result["feasible"]:
            best[run.instance] = result["soft"] if so_far is None else min(so_far, result["soft"])
    name = path.resolve().name
    return [
        Entrant(name if len(costs) == 1 else f"{name} {setup}", own) for setup, own in costs.items()
    ]


def _from_entry(path: Path) -> Entrant:
    """`details.txt` gives the costs, in the order of the solutions' names."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("details.txt") as details:
            content = details.read(MAX_DETAILS_BYTES)
            solutions = sorted(
                name for name in archive.namelist() if re.fullmatch(r"[^/]+\.sln", name)
            )
    except OSError as error:
        raise unreadable(path, error) from error
    except Exception as error:  # zipfile raises many kinds
        raise InputError(
            f"{path}: not an entry, which is a zip file with details.txt: {error}"
        ) from error
    lines = [
        line.strip() for line in decode_all({path: content})[path].splitlines() if line.strip()
    ]
    costs = [_cost(cell, f"{path}, details.txt, item {n}") for n, cell in enumerate(lines[2:], 3)]
    if not costs or len(costs) != len(solutions):
        raise InputError(
            f"{path}: details.txt has {len(costs)} costs for {len(solutions)} solutions"
        )
    return Entrant(
        lines[0], {PurePosixPath(n).stem: cost for n, cost in zip(solutions, costs, strict=True)}
    )


def _from_table(path: Path) -> list[Entrant]:
    """A column `instance`, and a column of costs for each entrant."""
    text = decode_all({path: read_bytes(path)})[path]
    lines = [
        (row, [cell.strip() for cell in cells]) for row, cells in csv_lines(path, text, _TABLE)
    ]
    lines = [line for line in lines if any(line[1])]
    top, named = header_among(lines[:50], _TABLE)
    if not named or len(header := lines[top][1]) < 2:
        raise InputError(f"{path}: expected a column 'instance', and one of costs for each entrant")
    if {"seed", "soft", "run"} <= set(header):
        raise InputError(f"{path}: this is a batch's list of runs; give the batch's folder")
    key = columns_in(header, _TABLE)["instance"][0]
    entrants = {
        column: Entrant(name, {})
        for column, name in enumerate(header)
        if name and column != key and not _is_remarks(column, lines[top + 1 :])
    }
    rows: dict[str, int] = {}
    for row, cells in lines[top + 1 :]:
        cells = cells + [""] * (len(header) - len(cells))
        instance = cells[key].removesuffix(".tim")
        if cells == header or is_total(instance):
            continue
        if not instance or any(cells[len(header) :]) or rows.setdefault(instance, row) != row:
            raise InputError(
                f"{path}, row {row}: expected a new instance, and at most {len(entrants)} costs"
            )
        for column, entrant in entrants.items():
            entrant.costs[instance] = _cost(
                cells[column], f"{path}, row {row}, column {entrant.name}"
            )
    return list(entrants.values())


def _is_remarks(column: int, lines: list[tuple[int, list[str]]]) -> bool:
    """A column of words, with no cost among them, is no entrant."""
    cells = [cells[column] for _, cells in lines if column < len(cells)]
    words = [cell for cell in cells if not _is_infeasible(cell)]
    return bool(words) and not any(map(_COST.fullmatch, words))


def _is_infeasible(cell: str) -> bool:
    return is_nothing(cell) or cell.casefold() in ("inf", "infeasible")


def _cost(cell: str, where: str) -> float | None:
    if _is_infeasible(cell):
        return None
    if not _COST.fullmatch(cell) or _GROUPED.fullmatch(cell):
        raise InputError(f"{where}: {cell[:30]!r} is not a cost such as 1234 or 12.5")
    return float(cell.replace(",", "."))
