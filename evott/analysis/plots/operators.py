import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import (
    add_legend,
    axes_for,
    figure_of,
    height_of_rows,
    percent,
    wrapped,
)
from evott.runs.logs import GUIDANCE, INHERITANCE

COLOURS = {
    "from the mother": "#3d5a80",
    "from the father": "#ee6c4d",
    "from other parents": "#e9c46a",
    "from no parent": "#bbbbbb",
}


def operator_table(runs: Runs) -> pd.DataFrame:
    """For each set-up and operator: births, what they inherit, their costs and their fate.

    Inheritance is the crossover's child's, but for what it has from all parents alike.
    `followed` is the share of its moves that the finished child has made. `gain` is the mean fall
    in fitness from the mother.
    """
    births = runs.births[runs.births["mother"].notna()]
    if births.empty:
        return pd.DataFrame()
    shares = _inheritance(births)
    groups = births.assign(**shares, **_guidance(births)).groupby(["setup", "operator"], sort=False)
    columns = [
        *COLOURS,
        "crossed_hard",
        "crossed_soft",
        "improved_hard",
        "improved_soft",
        "guide_moves",
        "followed",
        "gain",
        "survived",
        "new_best",
    ]
    return pd.concat([groups.size().rename("births"), groups[columns].mean()], axis=1)


def _inheritance(births: pd.DataFrame) -> dict[str, pd.Series]:
    """Logs before format 3 know only two parents, and what comes from others is left open."""
    counts = births.reindex(columns=INHERITANCE).astype(float)
    shares = counts.div(counts.sum(axis=1).where(lambda total: total > 0), axis=0)
    # Of the D events in which those two differ, let m follow the mother, f the father and n
    # neither. Then the child is f + n from her and m + n from him, and m + f + n = D.
    apart = births["parent_distance"].where(births["parent_distance"] > 0)
    is_old = counts["from_mother"].isna() & apart.notna()
    for parent in ("mother", "father"):
        share = (1 - births[f"crossed_to_{parent}"] / apart).clip(0, 1)
        shares[f"from_{parent}"] = shares[f"from_{parent}"].mask(is_old, share)
    shares[is_old] = shares[is_old].fillna(0)
    shares[births["father"].isna()] = [1.0, 0.0, 0.0, 0.0]
    return {name: shares[column] for name, column in zip(COLOURS, INHERITANCE, strict=True)}


def _guidance(births: pd.DataFrame) -> dict[str, pd.Series]:
    logged = births.reindex(columns=GUIDANCE)  # the first release logged none of them
    followed = logged["guide_followed"] / logged["guide_moves"].where(logged["guide_moves"] > 0)
    return {**dict(logged.items()), "followed": followed}


def plot_operators(runs: Runs, ax: Axes | None = None) -> Figure:
    """What each operator's children inherit, and how often they enter the population."""
    table = operator_table(runs)
    names = [wrapped(op if op == setup else f"{setup}: {op}") for setup, op in table.index]
    ax = axes_for(ax, (8, 1.4 + max(0.4 * max(len(table), 2), height_of_rows(names))))
    rows, left, marks = np.arange(len(table)), np.zeros(len(table)), list[object]()
    if len(table):
        for share, colour in COLOURS.items():
            marks.append(ax.barh(rows, table[share].fillna(0), 0.6, left=left, color=colour))
            left = left + table[share].fillna(0).to_numpy()
        marks += ax.plot(
            table["survived"], rows, "D", color="white", mec="black", clip_on=False, zorder=3
        )
        ax.set_yticks(rows, names)
    add_legend(ax, marks, [*COLOURS, "survive"], above=3)
    ax.xaxis.set_major_formatter(percent())
    ax.set(xlim=(0, 1), ylim=(len(table) - 0.4, -0.6))
    return figure_of(ax)
