import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import axes_for, draw_bands, figure_of, progress_axis


def plot_diversity(runs: Runs, ax: Axes | None = None) -> Figure:
    """The share of meetings that two members place differently, with a band over the runs.

    Runs restart at the same progress, though not at the same time. A population that is still
    being filled, and a run that has ended, are left out.
    """
    ax, log = axes_for(ax), runs.log
    if "population" in log:
        size, sizes = log["population"], log.groupby("run")["population"]
        is_filling = (size < sizes.shift(-1)) | ((size == 1) & (sizes.transform("max") > 1))
        log = log.assign(diversity=log["diversity"].mask(is_filling))
    draw_bands(ax, runs, log, "progress", "diversity", after_end=np.nan)
    progress_axis(ax, runs)
    ax.set(ylabel="diversity", ylim=(0, 1))
    return figure_of(ax)
