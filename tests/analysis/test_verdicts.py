import pytest

from evott import analysis
from tests.analysis.studies import write_study
from tests.support import cli, cli_json, edit_record, refusal


def compared(folder, costs, **options):
    return analysis.compare(analysis.load(write_study(folder, costs)), **options)


def ladder(setups, instances, seeds):
    """Each set-up beats the next on every run."""
    return {
        f"s{level}": {
            f"i{n}": [10 * level + seed for seed in range(seeds)] for n in range(instances)
        }
        for level in range(setups)
    }


@pytest.mark.parametrize(("seeds", "large_seeds"), [(5, 5), (10, 10), (6, 30)])
def test_an_instance_with_large_costs_or_more_runs_has_only_one_vote(tmp_path, seeds, large_seeds):
    small = [20 + 2 * seed for seed in range(seeds)]
    large = [100_000 + 100 * seed for seed in range(large_seeds)]
    old = {**dict.fromkeys("abc", small), "large": large}
    new = {
        **{key: [c // 2 for c in small] for key in "abc"},
        "large": [c + c // 100 for c in large],
    }
    write_study(tmp_path, {"old": old, "new": new})
    (test,) = cli_json("compare", tmp_path)["comparisons"]
    assert (test["better"], test["scope"], test["effect_size"]) == (
        "new",
        "these instances",
        pytest.approx(0.5, abs=0.01),
    )
    assert "new is better than old on these 4 instances" in test["conclusion"]
    assert "not shown for instances like them (that takes 6 or more)" in test["conclusion"]


def test_a_lead_on_six_instances_holds_for_instances_like_them(tmp_path):
    (test,) = compared(tmp_path, ladder(2, 6, 2)).comparisons
    assert (test["scope"], test["p_instances"]) == ("instances like these", 2 / 2**6)
    assert "also holds for instances like them" in test["conclusion"]


def test_the_keys_of_the_first_release_stay(tmp_path):
    found = cli_json("compare", write_study(tmp_path, ladder(2, 1, 2)))
    assert found["setups"][0].keys() >= {"name", "runs", "feasible", "mean", "ci"}
    keys = "a b pairs wins losses mean_difference ci effect_size p_value p_corrected better"
    assert found["comparisons"][0].keys() >= {*keys.split(), "conclusion"}


def test_too_few_runs_are_named_with_the_number_that_does_give_a_verdict(tmp_path):
    """Six comparisons need 2 / 2^n < 0.05 / 6, so 8 pairs."""
    found = compared(tmp_path / "few", ladder(4, 2, 3))
    assert {(test["better"], test["pairs_needed"]) for test in found.comparisons} == {(None, 8)}
    assert "at least 8 pairs that differ: 4 seeds on 2 instances" in found.warnings[0]
    found = compared(tmp_path / "enough", ladder(4, 2, 4))
    assert all(test["better"] == test["a"] for test in found.comparisons)
    assert found.warnings == []


def test_against_one_setup_fewer_runs_will_do(tmp_path):
    assert not any(test["better"] for test in compared(tmp_path, ladder(4, 1, 7)).comparisons)
    tests = cli_json("compare", tmp_path, "--against=s1")["comparisons"]
    assert [(test["b"], test["better"]) for test in tests] == [
        ("s0", "s0"),
        ("s2", "s1"),
        ("s3", "s1"),
    ]
    assert "there are 's0', 's1'" in refusal("compare", tmp_path, "--against=s9")


def test_ranks_put_feasibility_first_and_leave_out_an_instance_that_a_setup_lacks(tmp_path):
    costs = {
        "risky": {"x": [0, None], "y": [0, 0], "z": [1, 1]},
        "sound": {"x": [5, 5], "y": [3, 4], "z": [1, 1]},
        "poor": {"x": [9, 9], "y": [4, 3]},
    }
    found = compared(tmp_path, costs)
    assert found.friedman["mean_ranks"] == {"sound": 1.75, "risky": 2, "poor": 2.25}
    assert "The ranks leave out 1 instance that a set-up lacks." in found.warnings
    assert "at least 3 instances to tell two mean ranks apart" in cli("compare", tmp_path).stdout


def test_setups_that_always_tie_or_share_no_instance_give_no_verdict(tmp_path):
    write_study(tmp_path / "tied", {key: {"x": [0] * 8, "y": [0] * 8} for key in "abc"})
    found = cli_json("compare", tmp_path / "tied")
    assert found["friedman"]["p_value"] == 1
    assert "0 differ, and it takes 7" in found["comparisons"][0]["conclusion"]
    write_study(tmp_path / "apart", {"a": {"x": [1]}, "b": {"y": [2]}})
    (test,) = cli_json("compare", tmp_path / "apart")["comparisons"]
    assert (test["pairs"], test["better"]) == (0, None)


def test_a_comparison_without_pairs_raises_the_bar_for_no_other(tmp_path):
    found = compared(tmp_path, {**ladder(2, 6, 1), "apart": {"elsewhere": [1]}})
    (test,) = (test for test in found.comparisons if test["pairs"])
    assert test["p_corrected"] == test["p_instances_corrected"] == 2 / 2**6
    assert [test["better"] for test in found.comparisons].count(None) == 2


def test_equal_generations_in_unequal_time_are_flagged_once(tmp_path):
    write_study(tmp_path, ladder(3, 1, 1))
    edit_record(tmp_path / "0/1/seed-1", lambda run: run.update(cpu_seconds=2))
    said = cli("compare", tmp_path).stderr
    assert said.count("CPU time") == said.count("s0 used 0.9 s of CPU time a run and s1 2.0 s") == 1


def test_runs_that_overran_or_stopped_at_a_target_are_flagged(tmp_path):
    write_study(tmp_path, {0.5: {"x": [1]}, 1.0: {"x": [1]}}, "time")
    edit_record(tmp_path / "0/1/seed-1", lambda run: run["result"].update(stopped_by="target"))
    said = cli("compare", tmp_path).stderr
    assert "1 run overran the budget" in said
    assert "1 run stopped at a target" in said
