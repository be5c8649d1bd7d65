"""An evolutionary toolkit for university course timetabling.

The names here and in `evott.analysis` are the public interface; see docs/python.md. They load on
first use, so that the command line can limit NumPy to one thread before it is imported.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from evott.version import __version__ as __version__

if TYPE_CHECKING:
    from evott.evolution.params import Params as Params
    from evott.evolution.toolbox.assembly import make_toolbox as make_toolbox
    from evott.formats.registry import read as read
    from evott.model.building.model import Model as Model
    from evott.model.checker import check as check
    from evott.model.conflict_graph import conflict_graph as conflict_graph
    from evott.model.errors import InputError as InputError
    from evott.model.errors import PluginError as PluginError
    from evott.model.generator import generate as generate
    from evott.model.problem import Problem as Problem
    from evott.model.relation import Relation as Relation
    from evott.model.timetable import Timetable as Timetable
    from evott.model.week import Pattern as Pattern
    from evott.model.week import Week as Week
    from evott.runs.asking import diff as diff
    from evott.runs.asking import suggest as suggest
    from evott.runs.own_loop import open_run as open_run
    from evott.runs.replaying import replay as replay
    from evott.runs.result import Result as Result
    from evott.runs.solving import resume as resume
    from evott.runs.solving import solve as solve
    from evott.search.queries import align as align
    from evott.search.queries import cost as cost
    from evott.search.queries import distance as distance
    from evott.search.queries import event_costs as event_costs
    from evott.search.queries import relink as relink

_HOMES = {
    "InputError": "model.errors",
    "Model": "model.building.model",
    "Params": "evolution.params",
    "Pattern": "model.week",
    "Relation": "model.relation",
    "PluginError": "model.errors",
    "Problem": "model.problem",
    "Result": "runs.result",
    "Timetable": "model.timetable",
    "Week": "model.week",
    "align": "search.queries",
    "check": "model.checker",
    "conflict_graph": "model.conflict_graph",
    "cost": "search.queries",
    "diff": "runs.asking",
    "distance": "search.queries",
    "event_costs": "search.queries",
    "generate": "model.generator",
    "make_toolbox": "evolution.toolbox.assembly",
    "open_run": "runs.own_loop",
    "read": "formats.registry",
    "relink": "search.queries",
    "replay": "runs.replaying",
    "resume": "runs.solving",
    "solve": "runs.solving",
    "suggest": "runs.asking",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name == "analysis":
        return import_module("evott.analysis")
    if name not in _HOMES:
        raise AttributeError(f"module 'evott' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"evott.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__", "analysis"]
