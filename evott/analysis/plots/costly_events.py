import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import (
    axes_for,
    figure_of,
    last_progress,
    literal,
    progress_axis,
    require_one_instance,
)
from evott.analysis.population import costly_events

STRETCHES = 20
LATE = 0.9  # the events are chosen by their cost from this share of the snapshots on
LONGEST_NAME = 28


def plot_costly_events(runs: Runs, ax: Axes | None = None, events: int = 15) -> Figure:
    """The events that cost most late in the runs, shaded by their mean cost at each time."""
    require_one_instance(runs)
    rows, width = costly_events(runs), last_progress(runs) / STRETCHES
    stretch = np.minimum(rows["progress"] / width, STRETCHES - 1).astype(int)
    costs = rows.groupby(["event", stretch], sort=False)["soft"].mean().unstack().sort_index(axis=1)
    late = costs.iloc[:, int(LATE * costs.shape[1]) :].mean(axis=1)
    costs = costs.loc[late.nlargest(events).index]
    ax = axes_for(ax, (5.6, max(3.4, 0.8 + 0.17 * len(costs))))
    edges = np.append(costs.columns, costs.columns[-1] + 1) * width
    image = ax.pcolormesh(
        edges,
        np.arange(len(costs) + 1) - 0.5,
        costs,
        cmap="magma_r",
        norm=PowerNorm(0.5, 0, max(costs.max(axis=None), 1)),
    )
    figure_of(ax).colorbar(image, ax=ax, label="soft cost that it takes part in", pad=0.02)
    ax.set_yticks(range(len(costs)), map(_shortened, costs.index), fontsize="small")
    ax.set_ylim(len(costs) - 0.5, -0.5)
    progress_axis(ax, runs)
    return figure_of(ax)


def _shortened(name: str) -> str:
    """Names often differ only at their end, as sections do."""
    half = LONGEST_NAME // 2
    return literal(name if len(name) <= LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}")
