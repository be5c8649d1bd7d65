from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import axes_for, draw_bands, figure_of


def plot_diversity(runs: Runs, ax: Axes | None = None) -> Figure:
    """The share of events that two members place differently, with a band over the runs."""
    ax = axes_for(ax)
    draw_bands(ax, runs, "diversity")
    ax.set(ylabel="diversity", ylim=(0, 1))
    return figure_of(ax)
