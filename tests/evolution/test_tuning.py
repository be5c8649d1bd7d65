"""The tuned numbers are data."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evott
from evott import analysis
from evott.evolution.tuning import DEFAULTS, GROUPS
from tests import pin, tuning_page
from tests.support import MEDIUM, ROOT, SMALL, cli, cli_json, record_of, refusal, rows_of

NUMBERS = {name: number for tuning in GROUPS.values() for name, number in tuning.numbers().items()}


def test_the_manuals_table_is_the_codes():
    written = tuning_page.PAGE.read_text().partition(tuning_page.MARK)[2]
    assert written == tuning_page.tables(), "run `python -m tests.tuning_page`"


def test_every_tuned_number_that_the_manual_names_exists():
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    named = set(re.findall(rf"(?<![\w/.-])(?:{'|'.join(GROUPS)})\.[a-z_]+\b", manual))
    assert len(named) > 50
    assert {name for name in named if not name.endswith((".md", ".csv", ".xlsx", ".png"))} <= {
        *DEFAULTS
    }


def test_a_run_takes_them_records_those_that_differ_and_replays(tmp_path):
    config, run = tmp_path / "own.toml", tmp_path / "run"
    config.write_text("[prices]\nroom = 5\npair = 0.625\n[lengths]\nmembers = 3")
    options = ("solve", MEDIUM, "--generations", 8, "--seed", 1)
    said = cli(*options, "--config", config, "--set", "tabu.sample=5", "--out", run).stderr
    assert "does not use lengths.members" in said
    tuned = {name: value for name, value in record_of(run)["params"].items() if "." in name}
    assert tuned == {"lengths.members": 3, "prices.room": 5, "tabu.sample": 5}
    assert cli_json("replay", run)["identical"]
    cli(*options, "--out", tmp_path / "plain")
    assert (run / "best.sln").read_text() != (tmp_path / "plain/best.sln").read_text()


def test_a_batch_sweeps_one_through_its_default(tmp_path):
    command = ("batch", SMALL, "--generations", 2, "--seeds", 1, "--out", tmp_path)
    cli(*command, "--set", "prices.room=2,3.5")
    assert [row["prices.room"] for row in rows_of(tmp_path / "results.csv")] == ["2.0", "3.5"]
    results = analysis.load(tmp_path).results
    assert results["setup"].tolist() == ["prices.room=2", "prices.room=3.5"]
    assert results["prices.room"].tolist() == [2, 3.5]
    assert "1 already there" in cli(*command).stdout


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("polish.pul=1", "did you mean 'polish.pull'?"),
        ("polish.x=1", "there are polish.few_flaws"),
        ("polish.stretches=2.5", "polish.stretches must be a whole number from 2 to 100"),
        ("phases.most_skipped=1", "from 0 to 0.99, not 1"),
    ],
)
def test_a_wrong_name_or_value_is_refused(setting, cause):
    assert cause in refusal("solve", SMALL, "--set", setting)


def test_in_python_they_go_by_name_or_in_tuning():
    by_name = evott.Params().updated(**{"polish.pull": 1})
    assert by_name == evott.Params(tuning={"polish.pull": 1.0, "polish.push": 6})
    assert by_name.updated(tuning={"polish.pull": 0.4}) == evott.Params()


@settings(max_examples=40)
@given(
    st.sampled_from(["polish", "orders and courses", "curriculum", "lengths", "keep", "restarts"]),
    st.fixed_dictionaries({name: st.sampled_from([0, 1, None]) for name in NUMBERS}),
)
def test_any_numbers_within_their_ranges_give_a_timetable_that_the_checker_confirms(case, ends):
    chosen = {n: NUMBERS[n].metadata["range"][end] for n, end in ends.items() if end is not None}
    trace = pin.trace(case, generations=12, effort=0.002, population=3, tuning=chosen)
    assert trace["result"].startswith("12 births")


def test_a_rescue_that_is_due_as_a_cooling_begins_waits_for_its_first_founder():
    tuning = {"phases.expected_from": 0, "phases.rescue_births": 1000}
    tuning |= {"phases.fewest_cooling_births": 0, "post_enrolment.first_cooling": 0.2}
    trace = pin.trace("orders and courses", generations=20, population=3, tuning=tuning)
    assert trace["phases"].endswith("priced rescue")
