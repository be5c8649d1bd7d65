"""Loading runs as data frames, comparing them and drawing them. Nothing here runs a plug-in."""

from importlib import import_module
from typing import Any

from evott.analysis.comparison import compare
from evott.analysis.loading import Runs, load

_PLOTS = (
    "ancestry",
    "column",
    "convergence",
    "cost_by_kind",
    "critical_difference",
    "diversity",
    "guidance",
    "operators",
    "parameter",
    "time_to_target",
    "timetable",
)
__all__ = ["Runs", "compare", "load", *(f"plot_{name}" for name in _PLOTS)]


def __getattr__(name: str) -> Any:
    """Matplotlib loads with the first plot."""
    if name not in __all__:
        raise AttributeError(f"module 'evott.analysis' has no attribute {name!r}")
    return getattr(import_module(f"evott.analysis.plots.{name.removeprefix('plot_')}"), name)
