"""Each file and column of a faculty's tables with its meaning, whether or not they can be read."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from evott.formats.faculty.flat.layout import EXPORT
from evott.formats.faculty.flat.settling import settle_columns
from evott.formats.faculty.inspecting.guesses import guesses_for
from evott.formats.faculty.reading import Reading, read_tables
from evott.formats.faculty.tables.statuses import meaning_of, status_guess
from evott.formats.spreadsheets.collector import without_collecting
from evott.formats.spreadsheets.faults import Faults
from evott.formats.spreadsheets.finding import Finder
from evott.formats.spreadsheets.gathering import likely_table, opened
from evott.formats.spreadsheets.table import Row, Table
from evott.model.errors import InputError
from evott.model.problem import Problem

MOST_EXAMPLES, MOST_STATUSES, MOST_SAMPLED = 3, 30, 10_000
KNOWN, GUESSED, PART, PASSED_OVER, UNUSED = "known", "guessed", "part", "passed over", "not used"


class Column(NamedTuple):
    heading: str
    means: str | None
    how: str  # one of the five above
    suggestion: str | None  # for one that is not used
    reason: str | None  # why it is not
    values: list[str]  # the commonest few


class File(NamedTuple):
    name: str
    table: str | None
    is_guessed: bool
    suggestion: str | None
    rows: int
    columns: list[Column]
    statuses: dict[str, str]  # such as `Status = D` that are not known, each with a guess or ""


class Survey(NamedTuple):
    files: list[File]
    notes: list[str]
    faults: list[str]
    headings: tuple[tuple[str, str], ...]
    problem: Problem | None


@without_collecting()
def survey(path: Path, headings: Path | None) -> Survey:
    reading = read_tables(path, headings)
    faults = reading.faults
    notes = [*faults.unseen, *faults.notes()]
    files = list(_files(reading))
    return Survey(files, notes, faults.messages, reading.finder.glossary.rows, reading.problem)


def _files(reading: Reading) -> Iterator[File]:
    finder, chosen = reading.finder, {}
    finder.faults = Faults()  # which would only repeat those of the reading
    with suppress(InputError):
        chosen = finder.choose()
    for table, names in chosen.items():
        read = reading.tables.get(table)
        if table == EXPORT and read:  # which has kept its rows
            yield _file(", ".join(names), read, read, True)
        elif table != "headings" and (again := _opened(finder, table, names)):
            yield _file(", ".join(names), again, read or again, True)
    absent = [table for table in finder.layouts if table not in (*chosen, "headings")]
    for name in finder.others(chosen):
        yield _unused(finder, name, absent)
    for name in finder.container.foreign:
        yield File(name, None, False, None, 0, [], {})


def _unused(finder: Finder, name: str, absent: list[str]) -> File:
    """Its columns are shown as those of the table that it most likely holds."""
    distinctive = sorted(absent, key=lambda t: (t != EXPORT, -len(finder.layouts[t].required)))
    likely = likely_table(finder, name, distinctive)
    if not (table := _opened(finder, likely or EXPORT, [name])):
        return File(name, None, False, None, 0, [], {})
    file = _file(name, table, table, False)
    if not likely:
        suggested = {column.suggestion for column in file.columns}
        if EXPORT in absent and ("time" in suggested or suggested >= {"days", "start", "end"}):
            return file
        plain = [c._replace(suggestion=None) for c in file.columns if " + " not in c.heading]
        return file._replace(suggestion=None, columns=plain, statuses={})
    return file


def _opened(finder: Finder, table: str, names: list[str]) -> Table | None:
    """With its rows kept, even if it lacks a column."""
    layout = finder.layouts[table]
    for lenient in (layout, layout._replace(required=(), optional=layout.columns)):
        finder.layouts[table] = lenient
        try:
            finder.container.load(names)
            found = opened(finder, table, names)
            found.kept_rows()
        except InputError:
            continue
        finally:
            finder.layouts[table] = layout
        found.layout = layout
        if table == EXPORT:
            settle_columns(found)
        return found
    return None


def _file(name: str, table: Table, read: Table, is_used: bool) -> File:
    """`table` has the rows, and `read` is the same as the reading left it."""
    every, meanings = list(rows := table.kept_rows()), read.meanings()
    del rows[MOST_SAMPLED:]
    if read is not table and len(read.header) == len(table.header):
        table.columns, table.used, table.reasons = read.columns, read.used, read.reasons
    guesses = guesses_for(table)
    if not is_used:
        guesses |= {(index,): column for index, column in meanings.items()}
    parts = {part: meanings.get(index) for index, own in read.joined.items() for part in own}

    def counts(indices: Sequence[int], rows: list[Row] = rows) -> Counter[str]:
        cells = [part for index in indices for part in read.joined.get(index, [index])]
        return Counter(" ".join(filter(None, (row.cells[i] for i in cells))) for row in rows)

    def column(*indices: int) -> Column:
        index, means = indices[0], None
        if not is_used or indices[1:]:
            how = UNUSED
        elif index in meanings:
            how, means = GUESSED if index in read.guessed else KNOWN, meanings[index]
        elif index in read.used:
            how, means = PART, parts.get(index)
        else:
            how = PASSED_OVER if read.is_passed_over(index) else UNUSED
        values = [cell for cell, _ in counts(indices).most_common(MOST_EXAMPLES + 1) if cell]
        heading = " + ".join(map(read.heading_at, indices))
        reason = read.reasons.get(index) or None if how == UNUSED else None
        return Column(heading, means, how, guesses.get(indices), reason, values[:MOST_EXAMPLES])

    shown: list[tuple[int, ...]] = [
        (i,) for i, heading in enumerate(read.header) if heading.strip()
    ]
    shown += [indices for indices in guesses if indices[1:]]
    statuses = {
        f"{read.heading_at(index)} = {cell}": status_guess(cell)
        for index, *_ in shown
        if "status" in (meanings.get(index), guesses.get((index,)))
        for cell, _ in counts([index], every).most_common(MOST_STATUSES)
        if meaning_of(cell) is None
    }
    meant = read.layout.table
    table_is, suggestion = (meant, None) if is_used else (None, meant)
    return File(
        name,
        table_is,
        read.is_guessed,
        suggestion,
        len(every),
        [column(*own) for own in shown],
        statuses,
    )
