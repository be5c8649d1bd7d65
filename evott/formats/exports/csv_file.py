"""The timetable, and who is in which section, each as a CSV table."""

from pathlib import Path
from typing import Any

from evott.formats.atomic import write_bytes
from evott.formats.exports.handout import Handout
from evott.formats.exports.tables import meeting_rows, section_rows
from evott.formats.spreadsheets.formulas import csv_text


def write_csv(path: Path, handout: Handout) -> None:
    _write_rows(path, meeting_rows(handout))


def write_sections(path: Path, handout: Handout) -> None:
    _write_rows(path, section_rows(handout))


def _write_rows(path: Path, rows: list[list[Any]]) -> None:
    text = csv_text(rows)
    # Excel reads UTF-8 as such only after a byte-order mark.
    write_bytes(path, text.encode("utf-8" if text.isascii() else "utf-8-sig"))
