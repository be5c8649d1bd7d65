from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import add_legend, axes_for, figure_of, last_progress, percent
from evott.analysis.population import population_map


def plot_population_map(runs: Runs, ax: Axes | None = None) -> Figure:
    """The best run's stored members, each joined to its nearest stored ancestor by mothers."""
    run = runs.best()
    members = population_map(run).drop_duplicates("individual").set_index("individual")
    ax, points = axes_for(ax), dict(zip(members.index, members[["x", "y"]].values, strict=True))
    ancestors: dict[float, int] = {}  # for each birth, the last in its line that was stored
    steps = []
    for child, mother in zip(run.births["generation"], run.births["mother"], strict=True):
        if mother in ancestors and child in points:
            steps.append([points[ancestors[mother]], points[child]])
        if child in points or mother in ancestors:
            ancestors[child] = child if child in points else ancestors[mother]
    lines = ax.add_collection(LineCollection(steps, color="#cccccc", linewidth=0.5, zorder=1))
    dots = ax.scatter(
        "x", "y", 14, "progress", data=members, vmin=0, vmax=last_progress(run), linewidths=0
    )
    for many in (lines, dots):
        many.set_rasterized(len(members) > 1000)
    best = members.sort_values(["hard", "soft"]).iloc[0]
    star = ax.plot(best["x"], best["y"], "k*", markersize=11, mfc="none", clip_on=False)
    figure_of(ax).colorbar(dots, ax=ax, label="progress of the run", format=percent(), pad=0.02)
    ax.set(
        xlabel=f"first axis, {best['x_share']:.0%} of the variance",
        ylabel=f"second axis, {best['y_share']:.0%}",
    )
    ax.set_aspect("equal", "datalim")
    add_legend(ax, [lines, *star], ["line of mothers", "best stored"], above=2)
    return figure_of(ax)
