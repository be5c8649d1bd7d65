"""The timetable as one CSV table."""

from pathlib import Path

from evott.formats.atomic import write_bytes
from evott.formats.exports.handout import Handout
from evott.formats.formulas import csv_text


def write_csv(path: Path, handout: Handout) -> None:
    text = csv_text(handout.rows())
    # Excel reads UTF-8 as such only after a byte-order mark.
    write_bytes(path, text.encode("utf-8" if text.isascii() else "utf-8-sig"))
