"""From a faculty's files to a problem, with all that there is to say about them."""

import warnings
from dataclasses import dataclass, field
from pathlib import Path

from evott.formats.faculty.linking import arguments_of
from evott.formats.faculty.schema import SCHEMA
from evott.formats.format import Instance
from evott.formats.spreadsheets.collector import without_collecting
from evott.formats.spreadsheets.faults import Faults
from evott.formats.spreadsheets.finding import Finder
from evott.formats.spreadsheets.gathering import open_tables
from evott.formats.spreadsheets.glossary import NOTHING
from evott.formats.spreadsheets.headings import read_headings
from evott.formats.spreadsheets.table import Table
from evott.model.errors import InputError, InputNote
from evott.model.problem import Problem
from evott.model.tabled import Tabled, stamps_of


@dataclass
class Reading:
    """As far as it got. It has a problem unless it has faults."""

    faults: Faults
    finder: Finder
    tables: dict[str, Table] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)
    problem: Problem | None = None


def read_faculty(path: Path, strict: bool, headings: Path | None = None) -> Instance:
    reading = read_tables(path, headings)
    if reading.tables:
        _give_notes(reading.faults, strict)
    reading.faults.raise_any()
    assert reading.problem
    return Instance(reading.problem, reading.files, list(reading.faults.ignored))


@without_collecting()
def read_tables(path: Path, headings: Path | None) -> Reading:
    """Raises only where there are no files or sheets to speak of."""
    faults = Faults()
    given = read_headings(headings, SCHEMA, faults) if headings else ()
    reading = Reading(faults, Finder(path, SCHEMA, faults, given, headings))
    try:
        reading.tables, reading.files = open_tables(reading.finder)
        if not reading.tables:
            return reading
        arguments, present = arguments_of(path, reading.tables, faults)
    except InputError as error:
        faults.add(str(error))
        return reading
    for table in reading.tables.values():
        table.report_guesses()
        table.report_unused()
    reading.files += [headings] if headings else []
    try:
        if not faults.messages:
            reading.problem = Problem(**arguments)
            rows, stamps = reading.finder.glossary.rows, stamps_of(reading.files)
            reading.problem.tabled = Tabled(rows, present, path.resolve(), stamps)
    except InputError as error:
        faults.add(f"{path}: {error}")
    return reading


def _give_notes(faults: Faults, strict: bool) -> None:
    """What is not used may be why something else is missing, so it is said before any fault."""
    unused = faults.unused()
    refusable = [*unused, *faults.unseen]
    for sentence in refusable if strict else ():
        faults.add(sentence)
    notes = [*([] if strict else refusable), *faults.notes()]
    if unused:
        notes.append(
            "To read a column or file as another, add `ITS NAME,KNOWN NAME` to the table "
            f"`headings`, whose header is `heading,means`; `ITS NAME,{NOTHING}` passes it over"
        )
    for note in notes:
        warnings.warn(f"{note}.", InputNote, stacklevel=1)
