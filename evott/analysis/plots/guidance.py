from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import (
    add_setup_legend,
    axes_for,
    figure_of,
    percent,
    progress_axis,
    setup_style,
    stretches_of,
)


def plot_guidance(runs: Runs, ax: Axes | None = None) -> Figure:
    """Of the moves that the crossover proposed, the share that the finished child has made."""
    ax, births = axes_for(ax), runs.births
    lines, names = [], []
    if "guide_moves" in births:  # the first release did not log it
        middle = stretches_of(runs, births)
        for setup, own in births.groupby("setup", sort=False):
            sums = own.groupby(middle)[["guide_followed", "guide_moves"]].sum()
            share = sums["guide_followed"] / sums["guide_moves"].where(sums["guide_moves"] > 0)
            lines += ax.plot(share, linewidth=1.4, **setup_style(runs, setup))
            names.append(setup if share.notna().any() else f"{setup}: proposes none")
    add_setup_legend(ax, lines, names, above=bool(names))
    progress_axis(ax, runs)
    ax.yaxis.set_major_formatter(percent())
    ax.set_ylabel("proposed moves that were made")
    ax.set_ylim(bottom=0)
    return figure_of(ax)
