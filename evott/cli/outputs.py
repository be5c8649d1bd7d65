"""Where a command may write: over its own earlier output, but over no input and into no run."""

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import click

from evott.formats.format import SOLUTION_SUFFIXES, TEXT_TABLES, WORKBOOKS
from evott.formats.registry import instance_suffixes
from evott.formats.text import unicode_encoding
from evott.model.errors import InputError
from evott.runs.batch_record import BATCH_RECORD, RESULTS
from evott.runs.folder import RunFolder, make_folder

force_option = click.option(
    "--force", is_flag=True, help="Write even over an input, or a file of a run or a batch."
)

_OTHER_INPUTS = {
    ".sln": "a solution",
    ".toml": "a file of parameters",
    ".py": "a program",
    ".xls": "a workbook",
    ".ods": "a workbook",
}
_ANY_TEXT = ".txt"
# The headings with which the tables of `export` and `table` begin.
_TIMETABLE, _SECTIONS, _RESULTS = (
    "event meeting day start end room",
    "student event section",
    "instance",
)


def prepare_output(
    out: Path, inputs: Iterable[Path | None] = (), force: bool = False, own_suffix: str = ""
) -> None:
    """Refuse a place where something would be lost, and make the folder for any other.

    A file is known by what it holds, since a run does not say where its inputs were.
    `own_suffix` is that of the input files which this very command makes.
    """
    if not force and (reason := _why_not(Path(os.path.realpath(out)), inputs, own_suffix)):
        raise InputError(f"{out}: {reason}; choose another name, or add --force")
    make_folder(out.parent)


def _why_not(out: Path, inputs: Iterable[Path | None], own_suffix: str) -> str | None:
    if any(path and _is_same(out, path) for path in inputs):
        return "is an input of this command"
    for folder in (RunFolder(parent) for parent in out.parents):
        if folder.record.is_file() and folder.owns(out):
            return f"belongs to the run in {folder.path}"
    if out.name.casefold() in (BATCH_RECORD, RESULTS) and (out.parent / BATCH_RECORD).is_file():
        return f"belongs to the batch in {out.parent}"
    suffix = out.suffix.lower()
    if not out.is_file() or not out.stat().st_size or suffix == own_suffix:
        return None
    if suffix in (*WORKBOOKS, *TEXT_TABLES, _ANY_TEXT) and suffix not in _OTHER_INPUTS:
        holds: Callable[[Path], bool] = _is_users_book if suffix in WORKBOOKS else _is_users_table
        with suppress(OSError, InputError):  # what cannot be read is no input either
            return "is an input, or a table that evott did not write" if holds(out) else None
        return None
    if suffix in instance_suffixes() and suffix not in _OTHER_INPUTS:
        return f"is an input: an instance{' or a solution' * (suffix in SOLUTION_SUFFIXES)}"
    return f"is an input: {_OTHER_INPUTS[suffix]}" if suffix in _OTHER_INPUTS else None


def _is_same(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return one.samefile(other)
    return one == Path(os.path.realpath(other))


def _is_users_book(path: Path) -> bool:
    from evott.formats.faculty.vocabulary import VOCABULARY
    from evott.formats.spreadsheets.files.containers import Book

    sheets = Book(path).names
    return "timetable" not in sheets or any(
        map(VOCABULARY.table_called, set(sheets) - {"sections"})
    )


def _is_users_table(path: Path) -> bool:
    from evott.formats.faculty.schema import SCHEMA
    from evott.formats.faculty.vocabulary import VOCABULARY
    from evott.formats.spreadsheets.finding import is_read_with_its_folder

    with open(path, "rb") as file:
        start = file.read(1 << 16)
    header, *rows = start.decode(unicode_encoding(start), "replace").strip().splitlines() or [""]
    headings = " ".join(re.findall(r"\w+", header))
    if f"{headings} ".startswith((f"{_TIMETABLE} ", f"{_RESULTS} ")):
        return False
    # Enrolments can be headed as the sections are, and a `.txt` file can hold any output.
    if headings == _SECTIONS or path.suffix.lower() == _ANY_TEXT:
        return bool(VOCABULARY.table_called(path.stem)) or is_read_with_its_folder(path, SCHEMA)
    return bool(rows)
