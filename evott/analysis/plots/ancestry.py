from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from evott.analysis.descent import parents_of
from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import add_legend, axes_for, figure_of, fit_cost_axis


def plot_ancestry(runs: Runs, ax: Axes | None = None) -> Figure:
    """The best run's births by cost, with the line of mothers that led to its best timetable."""
    ax = axes_for(ax)
    ax.set(xlabel="generation", ylabel="priced cost: soft cost plus broken rules")
    births = runs.best().births.set_index("generation")
    if births.empty:
        return figure_of(ax)
    cost, mothers = (births[column].dropna().to_dict() for column in ("cost", "mother"))
    line = [births["new_best"][::-1].idxmax()]
    while mothers.get(line[-1], line[-1]) < line[-1] and mothers[line[-1]] in cost:
        line.append(int(mothers[line[-1]]))
    crossings = [
        [(parent, cost[parent]), (birth.Index, cost[birth.Index])]
        for birth in births.reindex(line, columns=["mother", "father", "parents"]).itertuples()
        for parent in parents_of(birth)[1:]
        if parent in cost
    ]
    marks = [
        ax.scatter(
            births.index, births["cost"], s=5, color="#bbbbbb", linewidths=0, rasterized=True
        ),
        ax.add_collection(
            LineCollection(crossings, color="#ee6c4d", linewidth=0.5, rasterized=True)
        ),
        *ax.plot(line, [cost[child] for child in line], color="#3d5a80", linewidth=1),
        *ax.plot(line[0], cost[line[0]], "*", color="black", markersize=10, clip_on=False),
    ]
    fit_cost_axis(ax, births["cost"])
    add_legend(ax, marks, ["all births", "from another parent", "line of mothers", "best"], above=4)
    return figure_of(ax)
