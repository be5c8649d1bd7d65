from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import add_legend, axes_for, figure_of, height_of_rows, wrapped

LONG_NAME = 24  # beside which the legend must be narrow
COLOURS = (
    *("#3d5a80", "#98c1d9", "#ee6c4d", "#e9c46a", "#2a9d8f", "#7b5ea7", "#b5b5b5", "#8c4a2f"),
    *("#f4a6c0", "#293241", "#a7c957", "#c1121f", "#00b4d8", "#6b705c", "#ffd6a5"),
)


def plot_cost_by_kind(runs: Runs, ax: Axes | None = None) -> Figure:
    """What each set-up's final soft cost is made of, on average."""
    names = list(map(wrapped, runs.results["setup"].unique()))
    ax = axes_for(ax, (5.6, max(3.4, 1 + height_of_rows(names))))
    ended = [run for run in runs.stored if run.record["result"]]
    costs = pd.DataFrame([run.record["result"].get("soft_by_kind", {}) for run in ended]).fillna(0)
    means = costs.groupby(np.array([run.setup for run in ended])).mean()
    means = means.reindex(runs.results["setup"].unique()).fillna(0)
    rows, left, bars = np.arange(len(means)), np.zeros(len(means)), []
    for kind, colour in zip(means.columns, cycle(COLOURS)):
        bars.append(ax.barh(rows, means[kind], 0.6, left=left, color=colour))
        left = left + means[kind].to_numpy()
    ax.set_yticks(rows, names)
    ax.set(
        xlabel="mean soft cost", xlim=(0, max(1.05 * left.max(), 1)), ylim=(len(means) - 0.3, -0.7)
    )
    kinds = [kind.replace("_", " ") for kind in means.columns]
    add_legend(
        ax, bars, kinds, above=2 if max(map(len, names)) > LONG_NAME else 3 + (len(kinds) == 4)
    )
    return figure_of(ax)
