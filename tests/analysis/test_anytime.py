"""Many targets, the expected running time, and the export to IOHanalyzer."""

import json
import math

import pytest

import evott
from evott import analysis
from tests.analysis.studies import write_run
from tests.support import cli, edit_record, refusal

# Seconds, soft cost and unplaced meetings. Each run lasts 1 s.
LOGS = {
    ("a", "x", 1): [(0.1, 0, 2), (0.2, 8, 0), (0.4, 3, 0), (0.9, 3, 0)],
    ("a", "x", 2): [(0.1, 9, 0), (0.3, 5, 0)],
    ("a", "y/z", 1): [(0.5, 7, 0)],
    ("b", "x", 1): [(0.1, 0, 1)],
}


@pytest.fixture
def study(tmp_path):
    for number, ((setup, instance, seed), rows) in enumerate(LOGS.items()):
        cost = None if rows[-1][2] else rows[-1][1]
        run = write_run(tmp_path / f"study/{number}", instance, seed, cost, crossover=setup)
        edit_record(run, lambda record: record.update(cpu_seconds=1))
        lines = [f"{n},0,0,{time},{soft},{gaps}\n" for n, (time, soft, gaps) in enumerate(rows, 1)]
        header = "generation,progress,diversity,cpu_seconds,best_soft,best_unplaced\n"
        (run / "log.csv").write_text("".join([header, *lines]))
    return tmp_path / "study"


def test_a_run_that_misses_a_target_adds_all_its_time(study):
    runs = analysis.load(study).only(instance="x")
    table = analysis.expected_running_time(runs, [8, 3, 0])
    assert table["ert"].tolist() == pytest.approx([0.25, 1.4, *[math.inf] * 4])
    assert table["reached"].tolist() == [2, 1, 0, 0, 0, 0]
    assert analysis.expected_running_time(runs, {"x": 3}, "generation")["ert"][0] == 3 + 2
    (ax,) = analysis.plot_expected_running_time(runs, targets=[8, 3, 0]).axes
    assert ax.lines[1].get_xydata().tolist() == [[3, 1.4]]
    assert ax.get_legend().get_texts()[1].get_text() == "b: reaches none"
    for wrong in ({"targets": "8"}, {"targets": {"y": [1]}}, {"clock": "wall"}):
        with pytest.raises(evott.InputError):
            analysis.times_to_targets(runs, **wrong)


def test_targets_span_what_the_runs_held_and_instances_weigh_the_same(study):
    runs = analysis.load(study)
    targets = analysis.times_to_targets(runs).groupby("instance")["target"].unique()
    assert targets.map(list).to_dict() == {"x": [9, 8, 7, 6, 5, 4, 3], "y/z": [7]}
    a, b = analysis.plot_anytime(runs).axes[0].lines
    assert (a.get_ydata()[-1], b.get_ydata()[-1]) == pytest.approx(((12 / 14 + 1) / 2, 0))


def test_the_export_has_each_improvement(study, tmp_path):
    out = tmp_path / "ioh"
    said = cli("export", study, "--format=iohanalyzer", "--out", out, "--weeks=2").stderr
    assert "--weeks is not used" in said
    (scenario,) = json.loads((out / "a/IOHprofiler_f1_x.json").read_text())["scenarios"]
    assert [(run["seed"], run["evals"], run["best"]["y"]) for run in scenario["runs"]] == [
        (1, 4, 3),
        (2, 2, 5),
    ]
    header = "evaluations raw_y cpu_seconds"
    assert (out / "a" / scenario["path"]).read_text().splitlines() == [
        *(header, "1 2000000 0.1", "2 8 0.2", "3 3 0.4", "4 3 0.9"),
        *(header, "1 9 0.1", "2 5 0.3"),
    ]
    assert "is not empty" in refusal("export", study, "--format=iohanalyzer", "--out", out)
    (study / "0/log.csv").unlink()
    again = "--format=iohanalyzer", "--out", tmp_path / "again"
    assert "no finished run with a log" in refusal("export", study / "0", *again)
    assert "1 run with no log" in cli("export", study, *again).stderr


def test_iohanalyzers_own_reader_opens_the_export(study, tmp_path):
    reader = pytest.importorskip("iohinspector", reason="it is large, and so is not in [dev]")
    cli("export", study, "--format=iohanalyzer", "--out", tmp_path / "ioh")
    manager = reader.DataManager()
    manager.add_folder(str(tmp_path / "ioh"))
    assert {function.name for function in manager.functions} == {"x", "y/z"}
    rows = manager.select(function_ids=[1], algorithms=["a"]).load()
    assert rows["raw_y"].to_list() == [2_000_000, 8, 3, 9, 5]
    assert rows["run_id"].to_list() == [1, 1, 1, 2, 2]
