"""One HTML file with every plot, as SVG: it needs no script and no network."""

import io
import warnings
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from evott.analysis.comparison import compare
from evott.analysis.loading import Runs
from evott.analysis.plots.ancestry import plot_ancestry
from evott.analysis.plots.convergence import plot_convergence
from evott.analysis.plots.cost_by_kind import plot_cost_by_kind
from evott.analysis.plots.diversity import plot_diversity
from evott.analysis.plots.operators import operator_table, plot_operators
from evott.analysis.plots.timetable import plot_timetable
from evott.formats.atomic import write_text
from evott.formats.exports.handout import Handout
from evott.formats.markup import render
from evott.runs.folder import RunFolder


def write_report(path: Path, runs: Runs) -> None:
    results = runs.results
    comparable = results.loc[results["status"] == "finished", "setup"].nunique() > 1
    with warnings.catch_warnings(), matplotlib.rc_context({"svg.fonttype": "none", "font.size": 9}):
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser draws the text
        page = render(
            __package__,
            "report.html",
            setups=[_setup_row(str(name), runs) for name in results["setup"].unique()],
            comparison=compare(runs) if comparable else None,
            operators=operator_table(runs).reset_index().to_dict("records"),
            operator_chart=_svg(plot_operators(runs)),
            instances=[
                _instance(name, runs.only(instance=name))
                for name in sorted(results["instance"].unique())
            ],
        )
    write_text(path, page)


def _setup_row(name: str, runs: Runs) -> dict[str, Any]:
    results = runs.only(setup=name).results
    feasible = results[results["feasible"].eq(True)]
    return {
        "name": name,
        "runs": len(results),
        "feasible": len(feasible),
        "soft": feasible["soft"].astype(float).mean(),
        "generations": results["generations"].astype(float).mean(),
        "cpu_seconds": results["cpu_seconds"].mean(),
    }


def _instance(name: str, runs: Runs) -> dict[str, Any]:
    charts = {
        "Convergence": plot_convergence(runs),
        "Diversity": plot_diversity(runs),
        "Cost by kind": plot_cost_by_kind(runs),
        "Ancestry of the best": plot_ancestry(runs),
    }
    if runs.results["unplaced"].fillna(0).any():
        charts["Unplaced events"] = plot_convergence(runs, column="best_unplaced")
    best = runs.best().results.iloc[0]
    section = {
        "name": name,
        "best": best,
        "charts": {title: _svg(chart) for title, chart in charts.items()},
    }
    folder = RunFolder(best["run"])
    if not folder.best.exists():  # killed before its first checkpoint
        return {**section, "handout": None}
    problem = folder.read_problem()
    handout = Handout(problem, folder.read_best(problem))
    return {
        **section,
        "handout": handout,
        "by_slot": handout.events_by_slot(),
        "timetable": _svg(plot_timetable(runs)),
    }


def _svg(figure: Figure) -> str:
    """Matplotlib escapes every text in it."""
    text = io.StringIO()
    figure.savefig(
        text, format="svg", dpi=150, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
    )
    return text.getvalue()[text.getvalue().index("<svg") :]
