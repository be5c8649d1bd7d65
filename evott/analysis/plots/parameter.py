from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from evott.analysis.counting import counted_runs
from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import (
    LINE_STYLES,
    add_setup_legend,
    axes_for,
    figure_of,
    literal,
    setup_style,
)
from evott.analysis.statistics import interval_of_sum
from evott.model.errors import InputError
from evott.model.labels import listing
from evott.runs.setups import natural_order, setup_names, varied_in

LOG_SPAN = 16
MARKERS = "osD^vPX"
GREY = "#555555"


def swept_parameters(runs: Runs) -> list[str]:
    """Those that take several values while all else stays the same."""
    return [
        name
        for name in varied_in(runs.stored)
        if all(name in run.record["params"] for run in runs.stored)
        and _series(runs, name).groupby("series")["value"].nunique(dropna=False).max() > 1
    ]


def plot_parameter(runs: Runs, parameter: str, ax: Axes | None = None) -> Figure:
    """Mean soft cost against a parameter, summed over the instances, with its 95% interval.

    Each setting of the other parameters has a line, and a mark has its set-up's colour. A hollow
    mark leaves out infeasible runs.
    """
    if not any(parameter in run.record["params"] for run in runs.stored):
        swept = listing(swept_parameters(runs)) or "none"
        raise InputError(f"no parameter is called {parameter!r}; these runs sweep {swept}")
    results, ax = counted_runs(runs)[0], axes_for(ax)
    results = results.join(_series(runs, parameter))
    places, is_scale = _lay_out_axis(ax, list(dict.fromkeys(results["value"])))
    instances, lines, names = results["instance"].nunique(), [], []
    series = results.groupby("series", sort=False)
    for index, (name, own) in enumerate(series):
        groups = list(own.groupby(own["value"].map(places.get)))
        x, y, reach, partial = np.array([(x, *_point(g, instances)) for x, g in groups]).T
        if not is_scale:
            x += 0.5 * ((index + 0.5) / len(series) - 0.5)
        dashes = LINE_STYLES[index % len(LINE_STYLES)] if is_scale else "none"
        line: Any = {"color": GREY, "linestyle": dashes, "linewidth": 1}
        mark: Any = {"marker": MARKERS[index % len(MARKERS)], "ms": 6, "zorder": 3}
        ax.errorbar(x, y, reach, capsize=3, elinewidth=0.7, **line)
        for (_, group), *point, is_partial in zip(groups, x, y, partial, strict=True):
            setups = group["setup"].unique()
            colour = setup_style(runs, setups[0])["color"] if len(setups) == 1 else GREY
            ax.plot(*point, color=colour, mfc="w" if is_partial else colour, **mark)
        lines.append(Line2D([], [], **line, **mark))
        names.append(name or "the others")
    summed = f",\nsummed over {instances} instances" if instances > 1 else ""
    ax.set(xlabel=literal(parameter), ylabel=f"mean soft cost{summed}")
    ax.set_ylim(bottom=max(ax.get_ylim()[0], 0))
    if len(lines) > 1:
        add_setup_legend(ax, lines, names, above=True)  # inside, marks would pass for data
    return figure_of(ax)


def _series(runs: Runs, parameter: str) -> pd.DataFrame:
    values = [run.record["params"].get(parameter) for run in runs.stored]
    names = setup_names(runs.stored, apart_from=parameter)
    return pd.DataFrame({"value": pd.Series(values, dtype=object), "series": names})


def _point(runs: pd.DataFrame, instances: int) -> tuple[float, float, bool]:
    """There is no sum where an instance lacks a feasible run."""
    samples = [own.to_numpy() for _, own in runs[runs["feasible"]].groupby("instance")["soft"]]
    if len(samples) < instances:
        return np.nan, np.nan, False
    total = sum(sample.mean() for sample in samples)
    return total, interval_of_sum(samples), not runs["feasible"].all()


def _lay_out_axis(ax: Axes, values: list[Any]) -> tuple[dict[Any, float], bool]:
    """Each value's place, and whether they lie on a scale or are only names."""
    labels = {
        value: f"{value:g}" if isinstance(value, float) else "null" if value is None else str(value)
        for value in values
    }
    if is_scale := bool(values) and all(isinstance(value, int | float) for value in values):
        places = {value: value for value in values}
        if min(values) > 0 and max(values) >= LOG_SPAN * min(values):
            ax.set_xscale("log")
            ax.minorticks_off()
    else:
        ordered = sorted(values, key=lambda value: natural_order(labels[value]))
        places = {value: place for place, value in enumerate(ordered)}
        ax.set_xlim(-0.5, max(len(values), 1) - 0.5)
    ax.set_xticks(list(places.values()), [literal(labels[value]) for value in places])
    if not is_scale and sum(map(len, labels.values())) > 40:
        ax.tick_params("x", labelrotation=30, labelrotation_mode="xtick")
    return places, is_scale
