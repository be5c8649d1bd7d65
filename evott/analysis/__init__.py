"""Loading runs as data frames, comparing them and drawing them. Nothing here runs a plug-in."""

from importlib import import_module
from typing import Any

from evott.analysis.comparison import compare
from evott.analysis.descent import descendants
from evott.analysis.loading import Runs, load
from evott.analysis.population import costly_events, population_map
from evott.analysis.targets import expected_running_time, times_to_targets

_PLOTS = (
    "ancestry",
    "anytime",
    "column",
    "convergence",
    "cost_by_kind",
    "costly_events",
    "critical_difference",
    "descendants",
    "diversity",
    "expected_running_time",
    "guidance",
    "operators",
    "parameter",
    "population_map",
    "time_to_target",
    "timetable",
)
__all__ = [
    "Runs",
    "compare",
    "load",
    "costly_events",
    "descendants",
    "population_map",
    "expected_running_time",
    "times_to_targets",
    *(f"plot_{name}" for name in _PLOTS),
]


def __getattr__(name: str) -> Any:
    """Matplotlib loads with the first plot."""
    if name not in __all__:
        raise AttributeError(f"module 'evott.analysis' has no attribute {name!r}")
    return getattr(import_module(f"evott.analysis.plots.{name.removeprefix('plot_')}"), name)
