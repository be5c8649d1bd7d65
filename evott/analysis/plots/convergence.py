from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import axes_for, draw_bands, figure_of, require_one_instance


def plot_convergence(runs: Runs, ax: Axes | None = None, column: str = "best_soft") -> Figure:
    """The best soft cost so far, or another column of the log, with a band over the seeds."""
    require_one_instance(runs)
    ax = axes_for(ax)
    draw_bands(ax, runs, column)
    ax.set_yscale("symlog", linthresh=10, linscale=0.4)
    ax.yaxis.set_major_formatter("{x:g}")
    ax.set_ylim(bottom=0)
    ax.set_ylabel(column.replace("_", " "))
    return figure_of(ax)
