"""A table of results as Markdown, LaTeX or CSV. In each, names stay text."""

from collections.abc import Callable, Iterator
from itertools import accumulate

from evott.analysis.significance import BETTER, UNDECIDED, WORSE
from evott.analysis.table import TEST, Cell, Table
from evott.formats.markup import latex_text, markdown_text
from evott.formats.spreadsheets.formulas import csv_text

_IN_LATEX = str.maketrans({BETTER: "$+$", WORSE: "$-$", UNDECIDED: r"$\approx$"})
# A spreadsheet would take a sign for the start of a formula.
_IN_WORDS = str.maketrans({BETTER: " better", WORSE: " worse", UNDECIDED: " undecided"})
_BESIDE = {"feasible": "runs", TEST: "p"}  # the further column that these have in CSV


def as_markdown(table: Table) -> str:
    def figure(cell: Cell) -> str:
        return f"**{cell.text}**" if cell.bold else cell.text or "-"

    header = ["instance", *map(markdown_text, _flat_header(table))]
    lines = [header, ["---", *["---:"] * (len(header) - 1)]]
    lines += ([markdown_text(name), *map(figure, cells)] for name, cells in _rows(table))
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def as_latex(table: Table) -> str:
    """A bare `tabular` that needs no package."""

    def figure(cell: Cell) -> str:
        return rf"\textbf{{{cell.text}}}" if cell.bold else cell.text.translate(_IN_LATEX) or "--"

    def line(name: str, cells: list[Cell]) -> str:
        return " & ".join([latex_text(name), *map(figure, cells)]) + r" \\"

    widths = [len(group.columns) for group in table.groups]
    names = [
        rf"\multicolumn{{{width}}}{{{'c' if last == sum(widths) else 'c|'}}}"
        f"{{{latex_text(group.name)}}}"
        for group, width, last in zip(table.groups, widths, accumulate(widths), strict=True)
    ]
    columns = [latex_text(column) for group in table.groups for column in group.columns]
    lines = [
        f"% {' '.join(table.note.translate(_IN_LATEX).split())}",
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
    kinds = [column if group.is_setup else "" for group in table.groups for column in group.columns]
    header = ["instance"]
    for name, kind in zip(_flat_header(table), kinds, strict=True):
        header += [name, name.removesuffix(kind) + _BESIDE[kind]] if kind in _BESIDE else [name]
    rows: list[list[object]] = [list(header)]
    for name, cells in _rows(table):
        rows.append([name])
        for cell, kind in zip(cells, kinds, strict=True):
            is_whole = cell.value is not None and cell.value % 1 == 0
            value = int(cell.value or 0) if is_whole else cell.value
            if kind == TEST:
                rows[-1] += [cell.text.translate(_IN_WORDS).strip(), value]
            else:
                rows[-1] += [value, cell.runs] if kind in _BESIDE else [value]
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
