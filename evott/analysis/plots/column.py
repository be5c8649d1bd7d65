import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import KEYS, Runs
from evott.analysis.plots.canvas import (
    LINE_STYLES,
    add_setup_legend,
    axes_for,
    draw_band,
    figure_of,
    literal,
    percent,
    progress_axis,
    setup_style,
    stretches_of,
)
from evott.model.errors import InputError
from evott.model.labels import listing
from evott.model.similarity import nearest

# For the commonest values of a text. They are not the set-ups' colours.
COLOURS = ("#293241", "#2a9d8f", "#e9c46a", "#f4a6c0", "#98c1d9", "#7b5ea7", "#a7c957", "#b5b5b5")


def plot_column(runs: Runs, name: str, ax: Axes | None = None) -> Figure:
    """A column of the births' log, such as a plug-in's own, or else of the generations' log.

    Numbers are averaged over each stretch of the run. Of a text, each value's share is drawn.
    """
    rows = _rows_with(runs, name)
    values, stretch = rows[name], stretches_of(runs, rows)
    ax, lines, names = axes_for(ax), [], []

    def draw(series: pd.Series, label: str, **style: object) -> None:
        means = series.astype(float).groupby([rows["run"], stretch]).mean().unstack()
        lines.append(draw_band(ax, means.columns, means.to_numpy(), **style))
        names.append(label)

    if pd.api.types.is_numeric_dtype(values):
        for setup, own in values.where(np.isfinite(values)).groupby(rows["setup"], sort=False):
            draw(own, str(setup), **setup_style(runs, setup))
        ax.set_ylabel(literal(name))
    else:
        values = values.astype(str)
        common = sorted(values.value_counts().index[: len(COLOURS)])
        for lap, (setup, own) in enumerate(values.groupby(rows["setup"], sort=False)):
            for colour, value in enumerate(common):
                if (chosen := own == value).any():
                    label = f"{setup}: {value}" if len(own) < len(values) else value
                    draw(
                        chosen,
                        label,
                        color=COLOURS[colour],
                        linestyle=LINE_STYLES[lap % len(LINE_STYLES)],
                    )
        ax.set(ylabel=literal(f"share of births, by {name}"), ylim=(0, 1.02))
        ax.yaxis.set_major_formatter(percent())
    progress_axis(ax, runs)
    add_setup_legend(ax, lines, names, above=True)
    return figure_of(ax)


def _rows_with(runs: Runs, name: str) -> pd.DataFrame:
    for frame in (runs.births, runs.log):
        if name in frame and name not in KEYS:
            if frame[name].isna().all():
                raise InputError(f"the column {name!r} is empty in these runs")
            return frame[frame[name].notna()].infer_objects()
    known = [column for column in (*runs.births, *runs.log) if column not in KEYS]
    near = nearest(name, known, 0.7)
    hint = f"did you mean {near!r}?" if near else f"plug-ins logged {_own(runs)}"
    raise InputError(f"the logs have no column {name!r}; {hint}")


def _own(runs: Runs) -> str:
    return listing(runs.plugin_columns) if runs.plugin_columns else "none"
