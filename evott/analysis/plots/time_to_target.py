from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import axes_for, draw_shares_reached, figure_of
from evott.analysis.targets import Target, targets_of, times_to_targets


def plot_time_to_target(runs: Runs, ax: Axes | None = None, target: Target = None) -> Figure:
    """The share of each set-up's runs that have reached a soft cost, against CPU time."""
    targets, ax = targets_of(runs, target), axes_for(ax)
    unreachable = dict.fromkeys(runs.results["instance"], -1)  # where no run was feasible
    times = times_to_targets(runs, unreachable | targets)
    end = max(runs.results["cpu_seconds"].max(), times["spent"].max())
    draw_shares_reached(ax, runs, times.assign(weight=1), 0, end)
    costs = set(targets.values())
    aim = f"cost {costs.pop():g}" if len(costs) == 1 else "their target"
    ax.set(xlabel="CPU seconds", ylabel=f"runs that reached {aim}")
    ax.set_xlim(left=0)
    return figure_of(ax)
