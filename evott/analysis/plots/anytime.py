from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import axes_for, draw_shares_reached, figure_of, log_scale
from evott.analysis.targets import CLOCKS, Targets, times_to_targets


def plot_anytime(
    runs: Runs, ax: Axes | None = None, targets: Targets = None, clock: str = "cpu_seconds"
) -> Figure:
    """The share of many targets that a set-up's runs have reached, against time.

    Each instance weighs the same, however many runs and targets it has.
    """
    times, ax = times_to_targets(runs, targets, clock), axes_for(ax)
    ax.set(xlabel=CLOCKS[clock], ylabel="targets reached")
    spent = times.loc[times["spent"] > 0, "spent"]
    if len(spent):
        weight = 1 / times.groupby(["setup", "instance"])["run"].transform("size")
        start, end = 0.8 * spent.min(), max(spent.max(), runs.log[clock].max())
        draw_shares_reached(ax, runs, times.assign(weight=weight), start, end)
        log_scale(ax, "x")
        ax.set_xlim(left=start)
    return figure_of(ax)
