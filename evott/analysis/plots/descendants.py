from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.descent import SHARES, descendants
from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import add_legend, axes_for, figure_of, percent, progress_axis
from evott.model.errors import InputError

PALETTE = colormaps["Set3"]  # paler than the set-ups' colours
LEAST_NAMED = 0.06  # a narrower band has no room for its founder's number


def plot_descendants(runs: Runs, ax: Axes | None = None, column: str = "by_mothers") -> Figure:
    """A band for each founder of the best run: its descendants' share of the population."""
    if column not in SHARES:
        raise InputError(f"the column is {' or '.join(map(repr, SHARES))}, not {column!r}")
    run, ax = runs.best(), axes_for(ax)
    rows = descendants(run)
    progress_axis(ax, run)
    ax.set(ylim=(0, 1), ylabel=f"population by founder, {column.replace('by_', 'through ')}")
    ax.yaxis.set_major_formatter(percent())
    if rows.empty:
        return figure_of(ax)
    shares = rows.pivot(index="generation", columns="founder", values=column).fillna(0)
    when = rows.groupby("generation")[["progress", "population"]].first()
    bands = [PALETTE(number % PALETTE.N) for number in range(shares.shape[1])]
    ax.stackplot(
        when["progress"], shares.T, colors=bands, step="post", lw=0.2, ec="#555555", rasterized=True
    )
    last, below = shares.iloc[-1], shares.iloc[-1].cumsum() - shares.iloc[-1] / 2
    for founder in last.index[last >= LEAST_NAMED]:
        ax.text(
            0.98,
            below[founder],
            f"founder {founder}",
            ha="right",
            va="center",
            fontsize="small",
            transform=ax.transAxes,
        )
    lines = rows[rows["by_mothers"] > 0].groupby("generation").size()
    ends = when[(lines == 1) & (lines.shift() > 1) & (when["population"] > 1)]
    if len(ends):
        marks = ax.vlines(ends["progress"], 0, 1, color="black", linestyle="--", linewidth=1)
        add_legend(ax, [marks], ["one line of mothers is left"], above=1)
    return figure_of(ax)
