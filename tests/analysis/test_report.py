import pandas as pd
import pytest
from matplotlib.colors import to_hex

import evott
from evott import analysis
from evott.analysis.plots.canvas import percent
from tests import pin
from tests.support import ROOT, cli


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder, problem = tmp_path_factory.mktemp("study"), pin.read(ROOT / "instances/science")
    for pull in (0.5, 1):
        run = folder / str(pull)
        options = {"generations": 60, "effort": 0.01, "population": 3, "heat": 20}
        evott.solve(problem, seed=1, pull=pull, out=run, **options)
        pd.read_csv(run / "births.csv").assign(arm="x").to_csv(run / "births.csv", index=False)
    return folder


@pytest.mark.parametrize(
    "plot",
    ["convergence", "diversity", "guidance", "time_to_target", "anytime", "expected_running_time"],
)
def test_a_setup_has_one_colour_in_every_plot(study, plot):
    second = analysis.load(study).only(setup="pull=1")
    lines = getattr(analysis, f"plot_{plot}")(second).axes[0].lines
    assert {to_hex(line.get_color()) for line in lines} == {to_hex("C1")}


def test_a_setups_mark_in_a_sweep_has_its_colour(study):
    lines = analysis.plot_parameter(analysis.load(study), "pull").axes[0].lines
    assert [line.get_color() for line in lines if line.get_marker() == "o"] == ["C0", "C1"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("plot", ["cost_by_kind", "operators", "convergence"])
def test_a_long_name_leaves_the_axes_room(study, plot):
    name = " ".join(["parameter=value"] * 12)
    runs = analysis.Runs([run._replace(setup=name) for run in analysis.load(study).stored])
    figure = getattr(analysis, f"plot_{plot}")(runs)
    figure.draw_without_rendering()
    assert figure.axes[0].get_position().width > 0.4


def test_a_tick_keeps_its_decimals():
    assert [percent()(share) for share in (0.025, 0.1 + 0.2, 1)] == ["2.5%", "30%", "100%"]


def test_a_population_that_is_being_filled_has_no_diversity_to_draw(study):
    runs = analysis.load(study).only(setup="pull=1")
    assert (runs.log["diversity"] == 0).any()
    drawn = pd.Series(analysis.plot_diversity(runs).axes[0].lines[0].get_ydata())
    assert set(drawn.dropna()) <= set(runs.log.query("population == 3")["diversity"])
    assert drawn.min() > 0


def test_the_report_fits_a_phone_and_counts_people_and_events(study, tmp_path, open_page):
    cli("report", study, "--out", tmp_path / "report.html")
    page = open_page(tmp_path / "report.html")
    page.set_viewport_size({"width": 360, "height": 700})
    page.locator("summary").last.click()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    captions = set(page.locator("figcaption").all_inner_texts())
    assert captions >= {"Logged arm", "Population map", "Descendants", "Costly events", "Anytime"}
    assert "priced cost" in page.locator("figure", has_text="Ancestry").text_content()
    problem, cells = analysis.load(study).problem, page.locator("table").last.locator("td")
    assert problem.group_sizes.sum() > problem.n_students
    assert cells.all_inner_texts()[1:5] == ["13", "27", "5", str(problem.group_sizes.sum())]
