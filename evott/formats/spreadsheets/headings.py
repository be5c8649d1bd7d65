"""Reading the table `headings`, from among the others or from a file of its own."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from evott.formats.spreadsheets.faults import Faults, quoted
from evott.formats.spreadsheets.formulas import unguarded
from evott.formats.spreadsheets.glossary import is_passing_over, is_value_row, value_key
from evott.formats.spreadsheets.opening import open_table
from evott.formats.spreadsheets.schema import Schema
from evott.formats.spreadsheets.table import Table
from evott.model.similarity import nearest

Rows = Sequence[tuple[str, str]]  # each a heading, and what it means


def read_headings(path: Path, schema: Schema, faults: Faults) -> Rows:
    return list(
        rows_in(open_table(path, "headings", "", faults, schema.layouts["headings"]), schema)
    )


def rows_in(table: Table, schema: Schema) -> Iterator[tuple[str, str]]:
    layouts = [*schema.layouts.values(), schema.flat.layout]
    columns = [(layout, column) for layout in layouts for column in layout.columns]
    tables = [layout.table for layout in layouts]
    for row in table.rows():
        heading, means = unguarded(row.cell("heading")), row.cell("means")
        if not means:  # not yet filled in, so the heading is still named as unused
            continue
        if not (
            is_passing_over(means)
            or is_value_row(heading)
            or means.casefold() in tables
            or schema.vocabulary.table_called(means)
            or any(means == column or layout.match(means, column) for layout, column in columns)
        ):
            near = nearest(means, sorted({*tables, *(column for _, column in columns)}), 0.6)
            hint = f"; the nearest is {near!r}" if near else ""
            row.at("means").fault(f"{quoted(means)} is no table or column{hint}")
        yield heading, means
    table.report_unused()


def overridden(rows: Rows, by: Rows) -> Rows:
    given = {value_key(heading) for heading, _ in by}
    return [*by, *(row for row in rows if value_key(row[0]) not in given)]
