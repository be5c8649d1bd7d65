"""What the plots share: their axes, legends, and curves that span several seeds."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from evott.analysis.loading import Runs
from evott.model.errors import InputError

POINTS = 300
MOST_STRETCHES = 40
BIRTHS_A_STRETCH = 10
NEARLY_ALL = 0.9  # of a run
COLOURS = 10  # in Matplotlib's cycle
LINE_STYLES = ("-", "--", ":", "-.")
MOST_INSIDE = 4  # names in a legend that lies over the data
NAME_WIDTH, LEGEND_WIDTH = 36, 72  # letters on a line
_OUR_FIGURE = "evott"


def axes_for(ax: Axes | None, size: tuple[float, float] = (5.6, 3.4)) -> Axes:
    """A bare Figure needs no display, and leaves pyplot's state alone."""
    if ax is None:
        ax = Figure(figsize=size, layout="constrained", label=_OUR_FIGURE).subplots()
        ax.spines[["top", "right"]].set_visible(False)
    return ax


def figure_of(ax: Axes) -> Figure:
    return ax.get_figure(root=True)  # type: ignore[return-value]


def literal(name: object) -> str:
    """Matplotlib would read what stands between two dollar signs as a formula."""
    return str(name).replace("$", r"\$")


def wrapped(name: object, width: int = NAME_WIDTH) -> str:
    """Set-ups that differ in many parameters have names that would leave the axes no room."""
    return literal("\n".join(textwrap.wrap(str(name), width, break_on_hyphens=False)))


def height_of_rows(labels: Sequence[str]) -> float:
    """In inches, for even rows with these names."""
    return len(labels) * (0.05 + 0.15 * max((label.count("\n") + 1 for label in labels), default=1))


def add_legend(ax: Axes, handles: Sequence[Any], names: Sequence[object], above: int = 0) -> None:
    """It lies over the data, or `above` the axes in that many columns."""
    place: Any = {"ncols": above, "loc": "lower center", "bbox_to_anchor": (0.5, 1)}
    if handles:
        labels = [wrapped(name, LEGEND_WIDTH) for name in names]
        ax.legend(handles, labels, frameon=False, fontsize="small", **(place if above else {}))


def add_setup_legend(
    ax: Axes, handles: Sequence[Any], names: Sequence[object], above: bool = False
) -> None:
    """A long one goes above the axes, and a figure of our own grows to hold it."""
    longest = max((len(str(name)) for name in names), default=0)
    if len(names) <= MOST_INSIDE and longest <= NAME_WIDTH and not above:
        add_legend(ax, handles, names)
        return
    columns = max(1, min(4, 84 // (8 + longest)))
    add_legend(ax, handles, names, above=columns)
    if (figure := figure_of(ax)).get_label() == _OUR_FIGURE:
        rows = math.ceil(sum(1 + len(str(name)) // LEGEND_WIDTH for name in names) / columns)
        figure.set_figheight(figure.get_figheight() + 0.16 * rows)


def setup_style(runs: Runs, setup: object) -> dict[str, Any]:
    """The same in every plot of what was loaded together. Repeated colours get other lines."""
    lap, colour = divmod(runs.loaded_setups.index(str(setup)), COLOURS)
    return {"color": f"C{colour}", "linestyle": LINE_STYLES[lap % len(LINE_STYLES)]}


def stretches_of(runs: Runs, rows: pd.DataFrame) -> pd.Series:
    """For each row of a log, the middle of the stretch of its run in which it lies."""
    keys = ["run", "generation"]
    progress = rows[keys].join(runs.log.set_index(keys)["progress"], on=keys)["progress"]
    births = rows.groupby("run").size().median()
    count = int(np.clip(np.nan_to_num(births) // BIRTHS_A_STRETCH, 5, MOST_STRETCHES))
    end = last_progress(runs)
    number = np.floor(progress.astype(float) / end * count).clip(upper=count - 1)
    return (number + 0.5) / count * end


def last_progress(runs: Runs) -> float:
    """Where a plot ends: short of 1 only if all runs stopped early, as at an optimum."""
    last = runs.log["progress"].astype(float).max()
    return float(last) if 0 < last < NEARLY_ALL else 1.0


def progress_axis(ax: Axes, runs: Runs) -> None:
    ax.set(xlim=(0, last_progress(runs)), xlabel="progress of the run")
    ax.xaxis.set_major_formatter(percent())


def percent() -> FuncFormatter:
    """With as many decimals as a tick has."""
    return FuncFormatter(lambda share, _: f"{round(100 * share, 6):g}%")


def log_scale(ax: Axes, axis: Literal["x", "y"]) -> None:
    """With plain numbers, and further ticks where the range holds few powers of ten."""
    ax.set(**{f"{axis}scale": "log"})
    own = getattr(ax, f"{axis}axis")
    span = np.ptp(np.log10(own.get_view_interval()))
    own.set_major_locator(
        LogLocator(subs=(1,) if span > 3 else (1, 2, 5) if span > 1 else (1, 1.5, 2, 3, 5, 7))
    )
    own.set_major_formatter("{x:g}")
    own.set_minor_formatter(NullFormatter())


def draw_shares_reached(
    ax: Axes, runs: Runs, times: pd.DataFrame, start: float, end: float
) -> None:
    """For each set-up, the share of its rows' `weight` whose `time` has come."""
    lines, names = [], []
    for setup, own in times.groupby("setup", sort=False):
        reached = own.dropna(subset="time").sort_values("time")
        shares = [0, *reached["weight"].cumsum() / own["weight"].sum()]
        steps = [start, *reached["time"], end], [*shares, shares[-1]]
        lines += ax.step(*steps, where="post", linewidth=1.4, **setup_style(runs, setup))
        names.append(setup)
    ax.set_ylim(-0.02, 1.02)
    ax.yaxis.set_major_formatter(percent())
    add_setup_legend(ax, lines, names)


def draw_band(ax: Axes, grid: Any, curves: np.ndarray, **style: Any) -> Line2D:
    """The median of the curves, in a band from the lowest to the highest. Gaps are left out."""
    known = pd.DataFrame(curves)
    (line,) = ax.plot(grid, known.median(), linewidth=1.4, **style)
    ax.fill_between(grid, known.min(), known.max(), color=line.get_color(), alpha=0.18, linewidth=0)
    return line


def fit_cost_axis(ax: Axes, costs: pd.Series, axis: Literal["x", "y"] = "y") -> None:
    """Logarithmic where costs span a wide range, with a linear stretch down to 0."""
    if len(costs) and costs.max() > 8 * max(costs.min(), 5):
        getattr(ax, f"set_{axis}scale")("symlog", linthresh=10, linscale=0.4)
        own = getattr(ax, f"{axis}axis")
        own.set_ticks([0, 5, *(step * 10**power for power in range(1, 7) for step in (1, 3))])
        own.set_major_formatter("{x:g}")
        ax.set(**{f"{axis}lim": (0 if costs.min() < 10 else 0.8 * costs.min(), 1.3 * costs.max())})


def require_one_instance(runs: Runs) -> None:
    if runs.results["instance"].nunique() > 1:
        raise InputError("this plot shows one instance; choose it with runs.only(instance=...)")


def draw_bands(
    ax: Axes, runs: Runs, log: pd.DataFrame, clock: str, column: str, after_end: float | None = None
) -> None:
    """For each set-up the median over its runs, in a band from the lowest to the highest.

    A run that ended early keeps its last value, unless `after_end` gives another.
    """
    lines, names = [], []
    for setup, rows in log.groupby("setup", sort=False):
        grid, curves = np.linspace(rows[clock].min(), rows[clock].max(), POINTS), []
        for _, run in rows.groupby("run"):
            latest = np.searchsorted(run[clock].to_numpy(), grid, side="right") - 1
            curves.append(run[column].to_numpy(float)[np.maximum(latest, 0)])
            if after_end is not None and run[clock].max() < NEARLY_ALL * grid[-1]:
                curves[-1][grid > run[clock].max()] = after_end
        lines.append(draw_band(ax, grid, np.array(curves), **setup_style(runs, setup)))
        names.append(setup)
    add_setup_legend(ax, lines, names)
