import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import (
    add_setup_legend,
    axes_for,
    figure_of,
    fit_cost_axis,
    log_scale,
    require_one_instance,
    setup_style,
)
from evott.analysis.targets import CLOCKS, Targets, expected_running_time


def plot_expected_running_time(
    runs: Runs, ax: Axes | None = None, targets: Targets = None, clock: str = "cpu_seconds"
) -> Figure:
    """Against the target, the hardest on the right. A mark is hollow where some runs missed it."""
    require_one_instance(runs)
    table, ax = expected_running_time(runs, targets, clock), axes_for(ax)
    lines, names = [], []
    for setup, own in table.sort_values("target", kind="stable").groupby("setup", sort=False):
        style, met = setup_style(runs, setup), own[own["reached"] > 0]
        lines += ax.plot(met["target"], met["ert"], marker="o", ms=4, linewidth=1.4, **style)
        missed = met[met["reached"] < met["runs"]]
        ax.plot(missed["target"], missed["ert"], "o", ms=4, color=style["color"], mfc="w")
        names.append(setup if len(met) else f"{setup}: reaches none")
    if (np.isfinite(table["ert"].astype(float)) & (table["ert"] > 0)).any():
        log_scale(ax, "y")
    fit_cost_axis(ax, table["target"], "x")
    ax.invert_xaxis()
    ax.set(xlabel="target soft cost", ylabel=f"expected running time ({CLOCKS[clock]})")
    add_setup_legend(ax, lines, names)
    return figure_of(ax)
