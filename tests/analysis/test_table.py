import csv
import io
import re

import pytest
from markdown_it import MarkdownIt

from evott import InputError
from evott.analysis.published import parse_figure, read_published
from tests.analysis.latex import typeset
from tests.analysis.studies import write_study
from tests.support import SHARED, cli, edit_record, needs_shared, refusal

COSTS = {
    "a": {"i10": [1, 2, 6], "i2": [7, None, None], "i3": [None]},
    "b": {"i10": [2, 3, 4], "i2": [8, 9, 10]},
}
NAMES = [r"[x] \input{y} 50% a_b & #1 $2 ^~", "*<b>|`c`*</b> _d_ --", "=1+1", "Zu\u0308rich\nOst"]


@pytest.fixture
def study(tmp_path):
    return write_study(tmp_path / "study", COSTS)


@pytest.fixture
def published(tmp_path):
    (path := tmp_path / "published.csv").write_text(
        "Instance;best_mean;source\nI2.tim;8,50;a paper\ni10;;none\nother;1;a book\n"
    )
    return path


def test_a_table_worked_out_by_hand(study, published):
    """1, 2 and 6 deviate by the root of 7. On i2 the lower mean is of one run in three."""
    said = cli("table", study, "--published", published, "--format=markdown")
    assert said.stdout.splitlines() == [
        "| instance | a best | a mean | a sd | a feasible "
        "| b best | b mean | b sd | b feasible | best_mean |",
        "| --- |" + " ---: |" * 9,
        "| i2 | **7** | 7.0 | - | 1/3 | 8 | **9.0** | 1.0 | 3/3 | 8.50 |",
        "| i3 | - | - | - | 0/1 | - | - | - | - | - |",
        "| i10 | **1** | **3.0** | 2.6 | 3/3 | 2 | **3.0** | 1.0 | 3/3 | - |",
    ]
    for unused in ("costs: 'source'", "no runs: other", "No published figures for i3"):
        assert unused in said.stderr


def test_csv_has_plain_unrounded_numbers(study, published, tmp_path):
    cli("table", study, "--published", published, "--out", tmp_path / "new/table.csv")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "new/table.csv").read_text())))
    assert float(rows[2]["a sd"]) == pytest.approx(7**0.5)
    assert [rows[0][column] for column in ("a feasible", "a runs", "best_mean")] == [
        "1",
        "3",
        "8.5",
    ]


def test_medians_and_quartiles_are_of_the_feasible_runs(tmp_path):
    costs = {"a": {"x": [1, 2, 4, 90, None]}, "b": {"x": [5, 5, 5, 6, None]}}
    table = cli("table", write_study(tmp_path, costs), "--columns=q1,median,q3", "--sum").stdout
    assert table.splitlines()[2:] == [
        "| x | 1.75 | **3.0** | 25.50 | 5.00 | 5.0 | 5.25 |",
        "| sum | - | **3.0** | - | - | 5.0 | - |",
    ]


def test_marks_say_where_a_setup_beats_the_reference(tmp_path):
    """Seven wins of seven have p = 2/128, which Holm's correction for two set-ups doubles."""
    costs = {
        "a": {"x": [5] * 7, "y": [5] * 7, "z": [5] * 6},
        "b": {"x": [4] * 7, "y": [None] * 7, "z": [4] * 6},
        "c": {"x": [4] * 4 + [6] * 3, "z": [4] * 6},
    }
    options = write_study(tmp_path / "s", costs), "--columns=best", "--sum", "--against=a"
    said = cli("table", *options)
    lines = said.stdout.replace("*", "").replace("\N{MINUS SIGN}", "w").splitlines()
    assert lines[0] == "| instance | a best | b best | b test | c best | c test |"
    assert lines[2:] == [
        "| x | 5 | 4 | + | 4 | ≈ |",
        "| y | 5 | - | w | - | - |",
        "| z | 5 | 4 | ≈ | 4 | ≈ |",
        "| sum | 15 | - | 1+ 1w 1≈ | - | 0+ 0w 2≈ |",
    ]
    assert "on 1 instance: it takes at least 7 seeds" in said.stderr
    first = next(csv.DictReader(io.StringIO(cli("table", *options, "--format=csv").stdout)))
    assert (first["b test"], float(first["b p"])) == ("better", 4 / 128)
    assert "no set-up is called 'd'" in refusal("table", options[0], "--against=d")
    assert "≈" in typeset(cli("table", *options, "--format=latex").stdout, tmp_path)


def test_one_problem_under_two_names_has_two_rows_only_if_one_setup_ran_both(tmp_path):
    both = write_study(tmp_path / "both", {"a": {"x": [1], "y": [2]}})
    each = write_study(tmp_path / "each", {"a": {"x": [1]}, "b": {"y": [2]}})
    for record in tmp_path.rglob("run.json"):
        edit_record(record.parent, lambda record: record["instance"].update(digest="same"))
    rows = cli("table", both, "--columns=best", "--sum").stdout.splitlines()[2:]
    assert rows == ["| x | 1 |", "| y | 2 |", "| sum | 3 |"]
    assert cli("table", each, "--columns=best").stdout.splitlines()[2:] == ["| x | **1** | 2 |"]


def test_a_sum_has_no_gaps(tmp_path):
    write_study(tmp_path / "s", {"a": {"x": [1, 2], "y": [5, 5]}, "b": {"x": [0], "y": [None]}})
    (tmp_path / "x.csv").write_text("instance,p,q\nx,0.1,1\n")
    (tmp_path / "y.csv").write_text("instance,p\ny,0.2\n")
    files = [f"--published={tmp_path / name}" for name in ("x.csv", "y.csv")]
    table = cli("table", tmp_path / "s", "--sum", "--columns=mean,feasible", *files).stdout
    assert table.splitlines()[-1] == "| sum | **6.5** | 4/4 | - | 1/2 | 0.3 | - |"


def test_latex_compiles_and_names_stay_text_in_every_format(tmp_path):
    study = write_study(tmp_path / "s", {n: dict.fromkeys(NAMES, (1,)) for n in ("$_", "b")})
    shown = {*NAMES[:3], "Zürich Ost"}
    page = MarkdownIt("commonmark").enable("table").parse(cli("table", study).stdout)
    cells = [token.children for token in page if token.type == "inline"]
    assert shown <= {parts[0].content for parts in cells if len(parts) == 1}
    assert "\n'=1+1," in cli("table", study, "--format=csv").stdout
    latex = cli("table", study, "--format=latex", "--sum", "--columns=best").stdout
    assert r"\textbf{1}" in latex
    text = re.sub(r"\s", "", typeset(latex, tmp_path))
    for part in (r"[x]\input{y}50%", "&#1$2", "*<b>|", "--"):
        assert part in text


def test_what_cannot_be_tabulated_is_refused(study, published, tmp_path):
    assert "--columns mode" in refusal("table", study, "--columns=mode")
    assert "is an input" in refusal("table", study, "--published", published, "--out", published)
    (other := tmp_path / "other.csv").write_text("instance,best_mean\ni2,9\n")
    assert "a second 'best_mean' for 'i2'" in refusal(
        "table", study, "--published", published, "--published", other
    )
    other.write_text("instance;p;q\ni2;4.680;6.568,42\n")
    assert "row 2, column p: '4.680' has a point" in refusal("table", study, "--published", other)
    edit_record(run := study / "0/0/seed-1", lambda record: record.update(status="running"))
    assert "no run has finished" in refusal("table", run)
    assert "1 run that did not finish" in cli("table", study).stderr


def test_a_figure_is_read_only_where_its_spelling_leaves_no_doubt():
    cells = ("6,568.42", "6.568,42", "6\xa0568,42", "6 568", "6.568", "1e3", "NaN")
    texts = ["6568.42", "6568.42", "6568.42", "6568", "6.568", "1000", ""]
    assert [parse_figure(cell, "here").text for cell in cells] == texts
    for cell in ("6,568", "6,568,42", "-1"):
        with pytest.raises(InputError, match=f"here: '{cell}' is not a cost"):
            parse_figure(cell, "here")


@needs_shared
def test_the_published_results_are_read_to_the_digit():
    for path in (SHARED / "published").glob("*.csv"):
        rows = list(csv.DictReader(io.StringIO(path.read_text())))
        assert {
            column.name: [figure.text for figure in column.figures.values()]
            for column in read_published(path).columns
        } == {name: [row[name] for row in rows] for name in list(rows[0])[1:]}
