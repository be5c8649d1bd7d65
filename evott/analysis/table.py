"""The table of results: a row for each instance, and a group of columns for each set-up."""

import math
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from evott.analysis.comparison import require_setups
from evott.analysis.counting import counted_runs
from evott.analysis.loading import Runs
from evott.analysis.published import Figure, read_published
from evott.analysis.significance import BETTER, SIGNS, UNDECIDED, WORSE, marks
from evott.analysis.statistics import ALPHA
from evott.model.errors import InputError
from evott.model.labels import listing
from evott.runs.setups import StoredRun, natural_order

STATISTICS = ("best", "mean", "sd", "feasible")  # by default
DECIMALS = {"best": 0, "mean": 1, "sd": 1, "median": 1, "q1": 2, "q3": 2}
ALL_STATISTICS = (*DECIMALS, "feasible")
SUMMED = ("best", "mean", "median")
PUBLISHED, TEST = "published", "test"
NOTE = "The figures are of the feasible runs' soft costs; sd is the sample standard deviation."
BOLD_NOTE = (
    "Bold marks the lowest best, and the lowest mean or median among the set-ups most often "
    "feasible."
)


class Cell(NamedTuple):
    value: float | None  # of a test, its corrected p
    text: str = ""  # empty where there is no figure
    bold: bool = False
    runs: int | None = None  # of which `value` are feasible


class Group(NamedTuple):
    name: str
    columns: list[str]
    is_setup: bool = True


class Table(NamedTuple):
    groups: list[Group]
    rows: dict[str, list[Cell]]  # by instance
    total: list[Cell] | None
    warnings: list[str]
    against: str | None = None

    @property
    def note(self) -> str:
        several = sum(group.is_setup for group in self.groups) > 1
        marked = (
            f"Against {self.against}, by Wilcoxon's signed-rank test with Holm's correction in "
            f"each row at {ALPHA}: {BETTER} better, {WORSE} worse, {UNDECIDED} undecided."
        )
        return " ".join([NOTE, *[BOLD_NOTE] * several, *[marked] * bool(self.against)])


_Block = dict[str, Cell]  # one set-up's cells in one row, by statistic


def results_table(
    runs: Runs,
    published: Sequence[Path] = (),
    statistics: Sequence[str] = STATISTICS,
    with_total: bool = False,
    against: str | None = None,
) -> Table:
    results, warnings = counted_runs(_with_copies_apart(runs))
    if results.empty:
        raise InputError("no run has finished yet")
    setups = [str(name) for name in results["setup"].unique()]
    instances = sorted(results["instance"].unique(), key=natural_order)
    found = {key: _block(own) for key, own in results.groupby(["instance", "setup"])}
    if against is not None:
        require_setups(setups, against)
        for key, mark in marks(results, against, warnings).items():
            found[key][TEST] = Cell(mark.p_corrected, mark.sign)
    nothing = dict.fromkeys((*ALL_STATISTICS, TEST), Cell(None))
    blocks = {n: [nothing | found.get((n, setup), {}) for setup in setups] for n in instances}
    columns = {s: [*statistics, *[TEST] * (against not in (None, s))] for s in setups}
    figures = _published_columns(published, instances, warnings)

    def row(own: list[_Block], others: list[Figure]) -> list[Cell]:
        shown = zip(_with_bold(own), columns.values(), strict=True)
        cells = [block[name] for block, names in shown for name in names]
        return cells + [Cell(*figure) for figure in others]

    groups = [Group(setup, names) for setup, names in columns.items()]
    groups += [Group(PUBLISHED, list(figures), is_setup=False)] * bool(figures)
    rows = {name: row(blocks[name], [c[name] for c in figures.values()]) for name in instances}
    total = row(
        [_block_total(column) for column in zip(*blocks.values(), strict=True)],
        [_figure_total(list(column.values())) for column in figures.values()],
    )
    return Table(groups, rows, total if with_total else None, warnings, against)


def _with_copies_apart(runs: Runs) -> Runs:
    """A problem that one set-up ran under two names gets a row for each, as published sums have it.

    ITC-2007's comp03 and comp15 are such a pair.
    """
    names, digests = defaultdict(set), defaultdict(set)
    for run in runs.stored:
        instance = run.record["instance"]
        names[run.instance, run.setup, run.record["seed"]].add(instance["name"])
        digests[instance["name"]].add(instance["digest"])
    copied = {instance for (instance, _, _), own in names.items() if len(own) > 1}

    def row_name(run: StoredRun) -> str:
        name = str(run.record["instance"]["name"])
        return name if run.instance in copied and len(digests[name]) == 1 else run.instance

    return Runs([run._replace(instance=row_name(run)) for run in runs.stored]) if copied else runs


def _block(runs: pd.DataFrame) -> _Block:
    costs = runs.loc[runs["feasible"], "soft"]
    figures = {"best": costs.min(), "mean": costs.mean(), "sd": costs.std()}
    figures |= zip(("q1", "median", "q3"), costs.quantile([0.25, 0.5, 0.75]), strict=True)
    return _cells(figures, len(costs), len(runs))


def _cells(figures: dict[str, float], feasible: int, runs: int) -> _Block:
    def cell(value: float, decimals: int) -> Cell:
        return Cell(None) if math.isnan(value) else Cell(float(value), f"{value:.{decimals}f}")

    cells = {name: cell(figures.get(name, math.nan), places) for name, places in DECIMALS.items()}
    return cells | {"feasible": Cell(feasible, f"{feasible}/{runs}", runs=runs)}


def _block_total(blocks: Sequence[_Block]) -> _Block:
    """A sum with a gap would look better than it is, so there is none."""

    def values(name: str) -> list[float]:
        return [math.nan if (value := block[name].value) is None else value for block in blocks]

    counts, signs = [block["feasible"] for block in blocks], [block[TEST].text for block in blocks]
    tally = " ".join(f"{signs.count(sign)}{sign}" for sign in SIGNS)
    return _cells(
        {name: math.fsum(values(name)) for name in SUMMED},
        sum(int(cell.value or 0) for cell in counts),
        sum(cell.runs or 0 for cell in counts),
    ) | {TEST: Cell(None, tally)}


def _figure_total(figures: list[Figure]) -> Figure:
    if any(figure.value is None for figure in figures):
        return Figure(None, "")
    total = sum(Decimal(figure.text) for figure in figures)
    return Figure(float(total), f"{total:f}")


def _with_bold(blocks: list[_Block]) -> list[_Block]:
    """Figures that print alike are marked alike. Failing on the hard seeds earns no bold mean."""
    if len(blocks) < 2:
        return blocks
    shares = [(b["feasible"].value or 0) / (b["feasible"].runs or 1) for b in blocks]
    marked = [dict(block) for block in blocks]
    reliable = [block for block, share in zip(marked, shares, strict=True) if share == max(shares)]
    for name, rivals in (("best", marked), ("mean", reliable), ("median", reliable)):
        lowest = min(
            (block[name].text for block in rivals if block[name].text), key=float, default=None
        )
        for block in rivals:
            block[name] = block[name]._replace(bold=block[name].text == lowest)
    return marked


def _published_columns(
    paths: Sequence[Path], instances: list[str], warnings: list[str]
) -> dict[str, dict[str, Figure]]:
    """Columns of one name in several files are one column. Instances match whatever their case."""
    spelled, columns = {name.casefold(): name for name in instances}, dict[str, dict[str, Figure]]()
    for path in paths:
        published, unused = read_published(path), dict[str, None]()
        if published.unused:
            warnings.append(f"{path}: not used, as no method's costs: {listing(published.unused)}.")
        for column in published.columns:
            figures = columns.setdefault(column.name, {})
            for name, figure in column.figures.items():
                instance = name if name in instances else spelled.get(name.casefold())
                if instance is None:
                    unused[name] = None
                elif figures.setdefault(instance, figure).value != figure.value:
                    raise InputError(f"{path}: a second {column.name!r} for {instance!r}")
        if unused:
            warnings.append(f"{path}: not used, as there are no runs: {listing(unused, 4)}.")
    lacking = [name for name in instances if not any(name in c for c in columns.values())]
    if paths and lacking:
        warnings.append(f"No published figures for {listing(lacking, 4)}.")
    return {
        name: {instance: figures.get(instance, Figure(None, "")) for instance in instances}
        for name, figures in columns.items()
    }
