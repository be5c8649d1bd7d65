import os

import evott
from evott import analysis
from evott.campaign import trial
from evott.formats import tim
from tests.support import MEDIUM, SMALL, cli, cli_json, refusal, write_plugin

QUICK = ("--generations", 40, "--set", "effort=0.05")


def test_a_crossover_that_knows_the_answer_wins_and_leaves_a_batch(tmp_path):
    header = (
        "import evott\nHIDDEN = evott.generate(300, 8, 200, seed=1)[1].slots\n"
        "def crossover(mother, father, problem, rng):"
    )
    plugin = write_plugin(tmp_path, "return HIDDEN[: len(mother)]", header=header)
    out = tmp_path / "trial"
    found = cli_json("operators", "trial", plugin, MEDIUM, *QUICK, "--seeds", "1-8", "--out", out)
    assert (found["ranking"][0]["name"], found["ranking"][0]["role"]) == ("mine.py", "on trial")
    assert found["verdict"].startswith("On this instance, mine.py is better than the ")
    assert all(
        word in found["verdict"]
        for word in ("default", "control none", "control mother", "control random")
    )
    assert ";" not in found["verdict"]
    assert "never takes from the father" in found["check"]["warnings"][0]
    assert (
        analysis.load(out).results.groupby("setup")["seed"].apply(sorted).tolist()
        == [list(range(1, 9))] * 5
    )


def test_with_no_instance_the_planted_ones_and_the_terms_each_get_a_verdict(tmp_path, monkeypatch):
    monkeypatch.setattr(trial, "SIZES", ((60, 2, 30),) * 2)
    monkeypatch.setattr(trial, "TERMS", 1)
    command = ("operators", "trial", "random", *QUICK, "--seeds", 1, "--out", tmp_path / "trial")
    found = cli_json(*command)
    results = analysis.load(tmp_path / "trial").results
    for part, kind in ((found, "trial-"), (found["terms"], "term-")):
        own = results[results["instance"].str.startswith(kind)]
        ranked = {one["name"]: one["mean"] for one in part["ranking"]}
        assert ranked == own.groupby("setup")["soft"].mean().to_dict()
    planted, terms = cli(*command).stdout.split("\nTerms\n")
    assert planted.startswith("Planted instances\n")
    assert (found["verdict"] in planted, found["terms"]["verdict"] in terms) == (True, True)


def test_the_trials_terms_are_feasible_and_not_easily_perfect(tmp_path):
    for path in trial.terms(tmp_path):
        result = evott.solve(evott.read(path), generations=100, effort=0.1, seed=1)
        assert result.feasible
        assert result.soft > 0


def test_a_slow_first_call_is_not_charged_to_a_short_time(tmp_path):
    header = "calls = []\ndef crossover(mother, father, problem, rng):"
    body = "time.sleep(0 if calls else 0.7)\ncalls.append(1)\nreturn father"
    plugin, out = write_plugin(tmp_path, body, header=header), tmp_path / "trial"
    said = cli("operators", "trial", plugin, SMALL, "--seeds", 1, "--out", out)
    assert "500 births in place of a time" in said.stderr
    assert analysis.load(out).results["max_generations"].tolist() == [500] * 5


def test_a_trial_reads_its_instance_and_loads_its_crossover_once(tmp_path, monkeypatch):
    """The check and the runs have processes of their own, so only this one's loads count."""
    loads, reads, read_tim = tmp_path / "loads.txt", [], tim.read_tim
    monkeypatch.setattr(tim, "read_tim", lambda path: reads.append(path) or read_tim(path))
    header = (
        f"import os\nwith open({str(loads)!r}, 'a') as file:\n    print(os.getpid(), file=file)\n"
        "def crossover(mother, father, problem, rng):"
    )
    plugin = write_plugin(tmp_path, "return father", header=header)
    cli("operators", "trial", plugin, SMALL, *QUICK, "--seeds", 1, "--out", tmp_path / "trial")
    assert reads == [SMALL]
    assert loads.read_text().split().count(str(os.getpid())) == 1


def test_a_faulty_crossover_or_instance_starts_no_run(tmp_path):
    plugin, out = write_plugin(tmp_path, "return 1 / 0"), tmp_path / "trial"
    assert "line 4" in refusal("operators", "trial", plugin, "--out", out)
    assert "cannot be read" in refusal("operators", "trial", "days", SMALL, "no.tim", "--out", out)
    assert not out.exists()


def test_the_check_finds_the_order_of_a_set_of_strings(tmp_path):
    body = 'first = list({"mother", "father"})[0]\nreturn mother if first == "mother" else father'
    said = refusal("operators", "check", write_plugin(tmp_path, body))
    assert "the order of a set of strings" in said


def test_the_check_warns_only_of_a_child_that_takes_nothing_from_the_father():
    warned = {name: cli("operators", "check", name).stderr for name in ("mother", "random", "days")}
    assert ["never takes" in text for text in warned.values()] == [True, True, False]
