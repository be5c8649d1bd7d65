"""A cost of the user's own, from a file or from Python."""

import json
import pickle
import signal
from datetime import time

import numpy as np
import pytest

import evott
from evott import analysis
from tests.support import (
    ROOT,
    SAMPLE,
    SMALL,
    TERM,
    cli,
    cli_json,
    record_of,
    refusal,
    rows_of,
    write_plugin,
    write_tables,
)

EXAMPLE = ROOT / "operators/costs/early_start.py"
SHORT = ("--generations", 30, "--set", "effort=0.2", "--seed", 1)


def write_cost(folder, body, name="mine.py"):
    return write_plugin(folder, body, name, header="def cost(busy, day):")


def first_period(busy, day):
    return int(busy[0])


def long_days(costs):
    """Days of 20 periods, which are too many for a table."""
    times = tuple(
        (time(8 + p // 2, 30 * (p % 2)), time(8 + p // 2, 30 * (p % 2) + 25)) for p in range(20)
    )
    week = evott.Week((20, 20), ("Mon", "Tue"), times * 2)
    enrolments = [(event, event % 3) for event in range(12)]
    return evott.Problem(
        n_events=12, n_students=3, enrolments=enrolments, seats=[9], week=week, costs=costs
    )


@pytest.mark.parametrize("instance", [SMALL, TERM, SAMPLE], ids=lambda path: path.name)
def test_it_steers_the_search_is_logged_and_replays_only_if_trusted(tmp_path, instance):
    cost, run, plain = f"{EXAMPLE}=20", tmp_path / "run", tmp_path / "plain"
    steered = cli_json("solve", instance, *SHORT, "--cost", cost, "--out", run)
    cli("solve", instance, *SHORT, "--out", plain)
    unsteered = cli_json("check", instance, plain / "best.sln", "--cost", cost)
    paid = steered["soft_by_kind"]["early_start"]
    assert paid < unsteered["soft_by_kind"]["early_start"] / 2
    assert cli_json("check", instance, run / "best.sln", "--cost", cost)["soft"] == steered["soft"]
    assert int(rows_of(run / "log.csv")[-1]["best_early_start"]) == paid
    assert (run / "plugins/cost-early_start.py").read_bytes() == EXAMPLE.read_bytes()
    assert "--trust" in refusal("replay", run)
    assert cli_json("replay", run, "--trust")["identical"]


def test_a_run_opens_without_its_code_being_run(tmp_path):
    file, run, mark = tmp_path / "late.py", tmp_path / "run", tmp_path / "ran"
    file.write_text(f"open({str(mark)!r}, 'w').close()\ndef cost(busy, day): return busy.sum()")
    solved = cli("solve", SAMPLE, *SHORT, "--cost", file, "--out", run)
    assert "late: " in solved.stdout
    mark.unlink()
    cli("export", run, "--format", "html", "--out", tmp_path / "page.html")
    cli("report", run, "--out", tmp_path / "report.html")
    stored = record_of(run)["result"]["soft_by_kind"]["late"]
    assert cli_json("resume", run)["soft_by_kind"]["late"] == stored > 0
    assert analysis.load(run).results["late"].tolist() == [stored]
    assert not mark.exists()


def test_a_table_cannot_name_code(tmp_path):
    tables = write_tables(
        tmp_path / "in",
        events="event,size\nA,1",
        rooms="room,capacity\nR,5",
        costs="cost,weight\nmine.py,1",
    )
    write_cost(tables, "return 0")
    assert "unknown cost 'mine.py'" in refusal("solve", tables, "--out", tmp_path / "run")


def test_a_batch_takes_it_and_refuses_to_mix_it_with_another(tmp_path):
    file, out = write_cost(tmp_path, "return busy.sum() > 1"), tmp_path / "batch"
    command = ("batch", SMALL, "--generations", 3, "--jobs", 1, "--cost", f"{file}=2", "--out", out)
    cli(*command, "--seeds", 1)
    (run,) = out.glob("*/*/seed-1")
    assert record_of(run)["result"]["soft_by_kind"]["mine"] > 0
    assert cli_json("replay", run, "--trust")["identical"]
    write_cost(tmp_path, "return busy.sum() > 2")
    assert "other costs" in refusal(*command, "--seeds", 2)


def test_in_python_the_function_stands_for_a_name_and_a_stopped_run_resumes(tmp_path):
    problem = evott.read(SMALL).replaced(costs=[(first_period, 3), ("gaps", 1)])
    options = {"generations": 12, "effort": 0.05, "seed": 1}
    whole = evott.solve(pickle.loads(pickle.dumps(problem)), **options)
    assert json.dumps(list(whole.verdict.soft_by_kind)) == '["first_period", "gaps"]'

    def interrupt(seen):
        if seen.log["generation"] == 5:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        evott.solve(problem, out=tmp_path, callback=interrupt, **options)
    assert evott.resume(tmp_path).timetable == whole.timetable
    assert evott.replay(tmp_path, costs=[lambda busy, day: busy[0]]).identical
    with pytest.raises(evott.InputError, match="no function here counts as its cost"):
        evott.replay(tmp_path, costs=[lambda busy, day: busy[1]])


def test_each_function_gets_a_name_of_its_own():
    def gaps(busy, day):
        return 0

    costs = [(lambda busy, day: 0, 1), (lambda busy, day: 1, 1), (gaps, 1), ("gaps", 1)]
    problem = long_days(costs)
    assert [rule.cost for rule in problem.costs] == ["cost", "cost_2", "own_gaps", "gaps"]
    assert problem.replaced(seats=[5]).costs == problem.costs


def test_a_free_day_counts_too_even_for_a_student_with_no_event():
    free = [(lambda busy, day: not busy.any(), 1)]
    problem = evott.Problem(
        n_events=2, n_students=2, enrolments=[(0, 0), (1, 0)], seats=[1], costs=free
    )
    assert evott.solve(problem, generations=3, seed=1).soft == 3 + 5


def test_on_long_days_it_is_compiled_with_its_helpers():
    result = evott.solve(long_days([(before_noon, 1)]), generations=5, seed=1)
    assert result.soft == 0
    assert (result.problem.week.period_of[result.timetable.slots] >= 8).all()


def before_noon(busy, day):
    return np.sum(morning_of(busy))


def morning_of(busy):
    return busy[:8]


def test_on_long_days_what_cannot_be_compiled_is_refused(tmp_path):
    problem = long_days([(lambda busy, day: len(json.dumps(busy.tolist())) % 2, 1)])
    with pytest.raises(evott.PluginError, match=r"line \d+: the cost must be compiled, since"):
        evott.solve(problem, generations=1, out=tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_a_fault_that_only_the_search_meets_is_named():
    def rare(busy, day):
        return busy[99] if busy.sum() == 2 and busy[0] and busy[19] else busy[1:19].sum()

    with pytest.raises(evott.PluginError, match="the cost raised IndexError"):
        evott.solve(long_days([(rare, 1)]), generations=20, seed=1)


@pytest.mark.parametrize(
    ("body", "weight", "cause"),
    [
        ("return busy[99]", "", "mine.py, line 4: the cost raised IndexError"),
        ("return -int(busy[2])", "", "line 3: the cost returned -1 on day 0 with busy = [0, 0, 1,"),
        ("return 0.5", "", "returned 0.5"),
        ("pass", "", "returned None"),
        ("return 1", "=hard", "counts on a free day, so it cannot be hard"),
        ("return 1", "=1.5", "a weight is 0 to"),
        ("return 1", ":other", "there is no function 'other'"),
    ],
)
def test_a_fault_is_named_before_anything_is_written(tmp_path, body, weight, cause):
    spec = f"{write_cost(tmp_path, body)}{weight}"
    assert cause in refusal("solve", SMALL, "--cost", spec, "--out", tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_a_hard_one_is_kept_and_named_where_it_is_broken(tmp_path):
    hard = f"{write_cost(tmp_path, 'print(day); return busy[0]')}=hard"
    assert cli_json("solve", SMALL, *SHORT, "--cost", hard, "--out", tmp_path / "a")["feasible"]
    cli("solve", SMALL, *SHORT, "--out", tmp_path / "b")
    verdict = cli_json("check", SMALL, tmp_path / "b/best.sln", "--cost", hard, status=1)
    assert "breaks the hard rule 'mine'" in verdict["violations"][0]
