import shutil

import pandas as pd
import pytest

import evott
from evott import analysis
from evott.analysis.plots.operators import operator_table
from evott.analysis.statistics import holm
from tests.support import MEDIUM, cli, cli_json, edit_record, refusal

HOSTILE = "<script>alert(1)</script> $x^$"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder, problem = tmp_path_factory.mktemp("study"), evott.read(MEDIUM)
    for seed in range(8):
        for name, first, options in (
            ("annealing", 0, {}),
            ("again", 8, {}),
            ("plain", 0, {"local_search": "none"}),
        ):
            out = folder / name / str(seed)
            evott.solve(problem, generations=30, effort=0.1, seed=first + seed, out=out, **options)
    return folder


def test_runs_load_as_data_frames(study):
    runs = analysis.load(study / "annealing", study / "plain")
    assert runs.results.groupby("setup").size().to_dict() == {"annealing": 8, "plain": 8}
    assert len(runs.log) == len(runs.births) == 16 * 30
    assert (
        runs.log.groupby("run")["best_soft"].last().to_dict()
        == runs.results.set_index("run")["soft"].to_dict()
    )
    assert runs.snapshots.filter(like="event_").shape[1] == 300


def test_a_row_that_a_kill_cut_short_is_left_out(study, tmp_path):
    run = shutil.copytree(study / "annealing/0", tmp_path / "run")
    (run / "log.csv").write_text((run / "log.csv").read_text()[:-25])
    assert len(analysis.load(run).log) == 29


def test_an_operator_against_itself_on_other_seeds_shows_no_difference(study):
    (test,) = cli_json("compare", study / "annealing", study / "again")["comparisons"]
    assert (test["pairs"], test["better"]) == (8, None)
    assert test["ci"][0] < 0 < test["ci"][1]
    assert "cannot tell" in test["conclusion"]


def test_annealing_against_no_local_search_shows_one(study):
    """Eight wins of eight: two of the 2^8 patterns of signs are as extreme."""
    (test,) = cli_json("compare", study / "annealing", study / "plain")["comparisons"]
    assert (test["better"], test["effect_size"], test["p_value"]) == ("annealing", -1, 2 / 256)
    assert (
        "annealing is better than plain"
        in cli("compare", study / "plain", study / "annealing").stdout
    )


def test_an_infeasible_run_loses_whatever_its_soft_cost_and_other_budgets_are_flagged(
    study, tmp_path
):
    def spoil(record):
        record["result"].update(feasible=False, unplaced=1, soft=0)
        record["params"].update(generations=60)

    for run in shutil.copytree(study / "annealing", tmp_path / "spoilt").iterdir():
        edit_record(run, spoil)
    found = cli_json("compare", tmp_path / "spoilt", study / "plain")
    assert found["comparisons"][0]["better"] == "plain"
    assert "The budgets differ: spoilt had 60 generations" in found["warnings"][0]


def test_one_setup_is_nothing_to_compare(study):
    assert "nothing to compare" in refusal("compare", study / "annealing")


def test_holm():
    """Sorted, they are multiplied by 3, 2 and 1; 0.04 is then raised to the one before."""
    assert holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])


def test_inheritance_is_measured_where_the_parents_differ(tmp_path, medium):
    def paternal(mother, father, problem, rng):
        return father

    evott.solve(medium, generations=20, effort=0.1, seed=1, crossover=paternal, out=tmp_path)
    row = operator_table(analysis.load(tmp_path)).loc["paternal", "paternal"]
    assert row.filter(like="from ").tolist() == [0, 1, 0, 0]
    assert 0 < row["followed"] < 1 < row["guide_moves"]


def test_a_plot_from_python_saves_for_a_paper(study, tmp_path):
    figure = analysis.plot_convergence(analysis.load(study / "annealing", study / "plain"))
    figure.savefig(tmp_path / "plot.pdf")
    assert len(figure.axes[0].lines) == len(figure.axes[0].collections) == 2


def test_the_report_draws_every_chart_offline_and_names_stay_text(study, tmp_path, open_page):
    for run in shutil.copytree(study / "plain", tmp_path / "<img src=x>").iterdir():
        edit_record(run, lambda record: record["instance"].update(name=HOSTILE))
        births = pd.read_csv(run / "births.csv")
        births.assign(operator=HOSTILE).to_csv(run / "births.csv", index=False)
    cli("report", tmp_path / "<img src=x>", study / "annealing", "--out", tmp_path / "report.html")
    page = open_page(tmp_path / "report.html")
    charts = page.locator("figure").all()
    assert len(charts) == 14
    for chart in charts:
        assert chart.locator("svg").bounding_box()["height"] > 100
        assert chart.locator("svg [clip-path]").count() > 0  # only data is clipped to the axes
    assert HOSTILE in page.locator("h2").all_inner_texts()
    assert HOSTILE in charts[3].text_content()
    assert page.locator("script, img").count() == 0
