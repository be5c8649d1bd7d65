"""A table of results as Markdown, LaTeX or CSV. In each, names stay text."""

import re
from collections.abc import Callable, Iterator
from itertools import accumulate

from evott.analysis.table import Cell, Table
from evott.formats.markup import latex_text, markdown_text
from evott.formats.spreadsheets.formulas import csv_text


def as_markdown(table: Table) -> str:
    def figure(cell: Cell) -> str:
        return f"**{cell.text}**" if cell.bold else cell.text or "-"

    header = ["instance", *map(markdown_text, _flat_header(table))]
    lines = [header, ["---", *["---:"] * (len(header) - 1)]]
    lines += ([markdown_text(name), *map(figure, cells)] for name, cells in _rows(table))
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def as_latex(table: Table) -> str:
    """A bare `tabular` that needs no package."""

    def line(name: str, cells: list[Cell]) -> str:
        figures = (rf"\textbf{{{c.text}}}" if c.bold else c.text or "--" for c in cells)
        return " & ".join([latex_text(name), *figures]) + r" \\"

    widths = [len(group.columns) for group in table.groups]
    names = [
        rf"\multicolumn{{{width}}}{{{'c' if last == sum(widths) else 'c|'}}}"
        f"{{{latex_text(group.name)}}}"
        for group, width, last in zip(table.groups, widths, accumulate(widths), strict=True)
    ]
    columns = [latex_text(column) for group in table.groups for column in group.columns]
    lines = [
        f"% {table.note}",
        rf"\begin{{tabular}}{{{'|'.join(['l', *('r' * width for width in widths)])}}}",
        r"\hline",
        " & ".join(["", *names]) + r" \\",
        " & ".join(["instance", *columns]) + r" \\",
        r"\hline",
        *(line(name, cells) for name, cells in table.rows.items()),
        *([r"\hline", line("sum", table.total)] if table.total else []),
        r"\hline",
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def as_csv(table: Table) -> str:
    """Unrounded. A spreadsheet would take 3/5 for a date, so `runs` is a column of its own."""
    counts = [g.is_setup and column == "feasible" for g in table.groups for column in g.columns]
    header = ["instance"]
    for name, is_count in zip(_flat_header(table), counts, strict=True):
        header += [name, re.sub("feasible$", "runs", name)] if is_count else [name]
    rows: list[list[object]] = [list(header)]
    for name, cells in _rows(table):
        rows.append([name])
        for cell, is_count in zip(cells, counts, strict=True):
            value = (
                int(cell.value) if cell.value is not None and cell.value % 1 == 0 else cell.value
            )
            rows[-1] += [value, cell.runs] if is_count else [value]
    return csv_text(rows)


def _flat_header(table: Table) -> list[str]:
    return [
        f"{group.name} {column}" if group.is_setup else column
        for group in table.groups
        for column in group.columns
    ]


def _rows(table: Table) -> Iterator[tuple[str, list[Cell]]]:
    yield from table.rows.items()
    if table.total:
        yield "sum", table.total


WRITERS: dict[str, Callable[[Table], str]] = {
    "markdown": as_markdown,
    "latex": as_latex,
    "csv": as_csv,
}
