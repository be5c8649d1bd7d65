"""CSV logs that grow by whole rows, so that they can be read at any moment and after a kill."""

import csv
import io
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from evott.formats.atomic import write_text
from evott.formats.text import read_text
from evott.model.errors import InputError
from evott.model.problem import Problem

GUIDANCE = ("guide_moves", "guide_followed", "gain")  # from format 2 on
INHERITANCE = ("from_mother", "from_father", "from_others", "from_none")  # from format 3 on
BIRTH_COLUMNS = (  # any others are plug-ins'
    *("generation", "cpu_seconds", "operator", "mother", "father"),
    *("crossed_hard", "crossed_soft", "repaired_hard", "repaired_soft"),
    *("improved_hard", "improved_soft", "cost", "parent_distance"),
    *("crossed_to_mother", "crossed_to_father", "distance_to_mother", "distance_to_father"),
    *("survived", "replaced", "new_best", *GUIDANCE, "parents", *INHERITANCE),
)


def member_columns(problem: Problem) -> list[list[str]]:
    """Those of a snapshot's slots, of its rooms, and of its sections."""
    counts = {"event": problem.n_events, "room": problem.n_events, "section": len(problem.choices)}
    return [[f"{part}_{index}" for index in range(count)] for part, count in counts.items()]


class Log:
    """`append` runs twice a birth, so it makes no writer and enters no context of its own."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            self._file = open(path, "ab", buffering=0)  # noqa: SIM115 - it lives as long as the run
        except OSError as error:
            raise self._unwritable(error) from error
        self._size = self._file.tell()
        # A writer returns what its file's `write` does, and so this one hands back the bytes.
        self._line = csv.writer(SimpleNamespace(write=str.encode), lineterminator="\n").writerow

    def append(self, rows: list[dict[str, Any]]) -> None:
        header = b"" if self._size else self._line(rows[0])
        content = header + b"".join([self._line(row.values()) for row in rows])
        try:
            written = 0
            while written < len(content):
                written += self._file.write(content[written:])
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(self._size)
            raise self._unwritable(error) from error
        self._size += written

    def sync(self) -> None:
        try:
            os.fsync(self._file.fileno())
        except OSError as error:
            raise self._unwritable(error) from error

    def close(self) -> None:
        self._file.close()

    def _unwritable(self, error: OSError) -> InputError:
        return InputError(f"{self._path}: cannot be written: {error.strerror}")


def complete_text(path: Path) -> str:
    """The log without a last line that a kill cut short. One that was never begun is empty."""
    text = read_text(path) if path.exists() else ""
    head, _, last = text.rpartition("\n")
    # An editor may drop only the final line break; a cut row lacks cells or ends in an empty one.
    whole = last.count(",") == text.partition("\n")[0].count(",") and not last.endswith(",")
    return text + "\n" if head and last and whole else text[: len(text) - len(last)]


def read_log(path: Path, *needed: str) -> list[dict[str, Any]]:
    """Rows with numbers as numbers, and None for an empty cell."""
    reader = csv.reader(io.StringIO(complete_text(path)))
    try:
        lines = [(reader.line_num, cells) for cells in reader if cells]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: damaged: {error}") from error
    rows = []
    for line, cells in lines[1:]:
        if len(cells) != len(header := lines[0][1]):
            raise InputError(
                f"{path}, line {line}: damaged: {len(cells)} cells for {len(header)} columns"
            )
        rows.append(dict(zip(header, map(_typed, cells), strict=True)))
        for name in needed:
            if not isinstance(rows[-1].get(name), int | float):
                raise InputError(f"{path}, line {line}: damaged: no number in column {name!r}")
    return rows


def cut_after(path: Path, generation: int) -> None:
    """Drop the rows that were written after a checkpoint."""
    header, *rows = complete_text(path).splitlines(keepends=True) or [""]
    firsts = (row.partition(",")[0] for row in rows)
    kept = [
        row
        for row, first in zip(rows, firsts, strict=True)
        if first.isdigit() and int(first) <= generation
    ]
    write_text(path, "".join([header, *kept]) if kept else "")  # the first row brings its header


def add_columns(path: Path, names: Sequence[str]) -> None:
    """Those that the log lacks go at its end, with empty cells."""
    header, *rows = complete_text(path).splitlines() or [""]
    known = set(header.split(","))
    if header and (missing := [name for name in names if name not in known]):
        lines = [",".join([header, *missing]), *(row + "," * len(missing) for row in rows)]
        write_text(path, "".join(f"{line}\n" for line in lines))


def _typed(cell: str) -> Any:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(cell)
    return cell or None
