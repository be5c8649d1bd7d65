"""One HTML file with every table and plot, as SVG: it needs no script and no network."""

import io
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from evott.analysis.comparison import Comparison, compare
from evott.analysis.loading import Runs
from evott.analysis.plots.ancestry import plot_ancestry
from evott.analysis.plots.anytime import plot_anytime
from evott.analysis.plots.column import plot_column
from evott.analysis.plots.convergence import plot_convergence
from evott.analysis.plots.cost_by_kind import plot_cost_by_kind
from evott.analysis.plots.costly_events import plot_costly_events
from evott.analysis.plots.critical_difference import plot_critical_difference
from evott.analysis.plots.descendants import plot_descendants
from evott.analysis.plots.diversity import plot_diversity
from evott.analysis.plots.expected_running_time import plot_expected_running_time
from evott.analysis.plots.guidance import plot_guidance
from evott.analysis.plots.operators import operator_table, plot_operators
from evott.analysis.plots.parameter import plot_parameter, swept_parameters
from evott.analysis.plots.population_map import plot_population_map
from evott.analysis.plots.time_to_target import plot_time_to_target
from evott.analysis.plots.timetable import plot_timetable
from evott.analysis.provenance import provenance
from evott.analysis.table import results_table
from evott.analysis.targets import targets_of
from evott.formats.atomic import replacing, write_text
from evott.formats.exports.handout import Handout
from evott.formats.file_names import safe_file_name
from evott.formats.markup import render
from evott.model.errors import InputError
from evott.runs.setups import natural_order

# Publishers refuse the Type 3 fonts that Matplotlib would put into a PDF.
_STYLE: Any = {"svg.fonttype": "none", "pdf.fonttype": 42, "font.size": 9}
MOST_COLUMNS = 8  # of those that plug-ins logged


class _Gallery:
    """Turns figures into SVG, and keeps a PDF of each if it has a folder."""

    def __init__(self, folder: Path | None) -> None:
        self._folder, self.names = folder, set[str]()

    def svg(self, figure: Figure, *name: str) -> str:
        """Matplotlib escapes every text in it."""
        if self._folder:
            stem = safe_file_name("-".join(name), self.names)
            with replacing(self._folder / f"{stem}.pdf") as scratch:
                figure.savefig(scratch, format="pdf", dpi=300, metadata={"CreationDate": None})
        text, unsaid = io.StringIO(), dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", dpi=150, metadata=unsaid)
        return text.getvalue()[text.getvalue().index("<svg") :]

    def captioned(self, figures: dict[str, Figure], *prefix: str) -> dict[str, str]:
        return {
            caption: self.svg(figure, *prefix, *caption.lower().split())
            for caption, figure in figures.items()
        }


def write_report(
    path: Path,
    runs: Runs,
    published: Sequence[Path] = (),
    target: float | None = None,
    figures: Path | None = None,
) -> int:
    """Returns how many plots it saved in `figures`."""
    results, gallery = runs.results, _Gallery(figures)
    finished = results.loc[results["status"] == "finished", "setup"].nunique()
    table = results_table(runs, published) if finished or published else None
    comparison = compare(runs) if finished > 1 else None
    cautions = [caution for part in (table, comparison) if part for caution in part.warnings]
    instances = sorted(results["instance"].unique(), key=natural_order)
    with warnings.catch_warnings(), matplotlib.rc_context(_STYLE):
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser draws the text
        page = render(
            __package__,
            "report.html",
            setups=[_setup_row(str(name), runs, comparison) for name in results["setup"].unique()],
            table=table,
            comparison=comparison,
            warnings=list(dict.fromkeys(cautions)),
            rank_chart=comparison
            and comparison.friedman
            and gallery.svg(plot_critical_difference(runs), "critical-difference"),
            charts=gallery.captioned(_study_charts(runs, target)),
            operators=operator_table(runs).reset_index().to_dict("records"),
            operator_chart=gallery.svg(plot_operators(runs), "operators"),
            guidance_chart=gallery.svg(plot_guidance(runs), "guidance"),
            logged=gallery.captioned(_logged_charts(runs)),
            undrawn=runs.plugin_columns[MOST_COLUMNS:],
            instances=[
                _instance(name, runs.only(instance=name), target, gallery, len(instances) > 1)
                for name in instances
            ],
            provenance=provenance(runs.stored),
            has_sweep=bool(swept_parameters(runs)),
            targets=targets_of(runs, target),
        )
    write_text(path, page)
    return len(gallery.names)


def _setup_row(name: str, runs: Runs, comparison: Comparison | None) -> dict[str, Any]:
    results = runs.only(setup=name).results
    feasible = results[results["feasible"].eq(True)]
    ranks = {setup["name"]: setup["mean_rank"] for setup in comparison.setups} if comparison else {}
    return {
        "name": name,
        "runs": len(results),
        "feasible": len(feasible),
        "soft": feasible["soft"].astype(float).mean(),
        "rank": ranks.get(name),
        "generations": results["generations"].astype(float).mean(),
        "cpu_seconds": results["cpu_seconds"].mean(),
    }


def _study_charts(runs: Runs, target: float | None) -> dict[str, Figure]:
    charts = {f"Cost against {name}": plot_parameter(runs, name) for name in swept_parameters(runs)}
    if len(runs) > 1 or target is not None:
        charts["Time to target"] = plot_time_to_target(runs, target=target)
    if len(runs) > 1:
        charts["Anytime"] = plot_anytime(runs)
    return charts


def _logged_charts(runs: Runs) -> dict[str, Figure]:
    names = (name for name in runs.plugin_columns[:MOST_COLUMNS] if runs.births[name].notna().any())
    return {f"Logged {name}": plot_column(runs, name) for name in names}


def _population_charts(run: Runs) -> tuple[dict[str, Figure], str]:
    """And why some are missing, if they are."""
    charts = {"Ancestry of the best": plot_ancestry(run), "Descendants": plot_descendants(run)}
    try:
        charts["Population map"] = plot_population_map(run)
        charts["Costly events"] = plot_costly_events(run)
    except InputError as error:
        return charts, str(error)
    return charts, ""


def _instance(
    name: str, runs: Runs, target: float | None, gallery: _Gallery, is_one_of_many: bool
) -> dict[str, Any]:
    charts = {
        "Convergence": plot_convergence(runs),
        "Diversity": plot_diversity(runs),
        "Cost by kind": plot_cost_by_kind(runs),
        **(_study_charts(runs, target) if is_one_of_many else {}),
    }
    if len(runs) > 1:
        charts["Expected running time"] = plot_expected_running_time(runs)
    if runs.results["unplaced"].fillna(0).any():
        charts["Unplaced meetings"] = plot_convergence(runs, column="best_unplaced")
    best = runs.best()
    of_population, lacking = _population_charts(best)
    section = {
        "name": name,
        "best": best.results.iloc[0],
        "charts": gallery.captioned(charts, name),
        "population_charts": gallery.captioned(of_population, name),
        "lacking": lacking,
    }
    folder = best.stored[0].folder
    if not folder.best.exists():  # killed before its first checkpoint
        return {**section, "handout": None}
    handout = Handout(best.problem, folder.read_best(best.problem))
    return {
        **section,
        "handout": handout,
        "timetable": gallery.svg(plot_timetable(best), name, "timetable"),
    }
