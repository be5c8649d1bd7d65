from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import (
    axes_for,
    draw_bands,
    figure_of,
    fit_cost_axis,
    require_one_instance,
)
from evott.analysis.targets import CLOCKS


def plot_convergence(runs: Runs, ax: Axes | None = None, column: str = "best_soft") -> Figure:
    """The best soft cost so far, or another column of the log, with a band over the seeds."""
    require_one_instance(runs)
    ax = axes_for(ax)
    clock = "cpu_seconds" if runs.results["max_time"].notna().all() else "generation"
    draw_bands(ax, runs, runs.log, clock, column)
    fit_cost_axis(ax, runs.log[column])
    ax.set(xlabel=CLOCKS[clock], ylabel=column.replace("_", " "))
    return figure_of(ax)
