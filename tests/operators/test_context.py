import re
import signal

import numpy as np
import pytest

import evott
from evott import analysis
from tests.support import (
    MEDIUM,
    ROOT,
    SAMPLE,
    cli,
    cli_json,
    finish,
    record_of,
    refusal,
    rows_of,
    start,
    wait_for,
    write_plugin,
)

QUICK = {"generations": 20, "effort": 0.1, "seed": 1, "population": 3}
WITH_CONTEXT = "def crossover(mother, father, problem, rng, context):"
BANDIT = ROOT / "operators/bandit.py"


def births_in(run):
    return [{**row, "cpu_seconds": None} for row in rows_of(run / "births.csv")]


def test_the_context_agrees_with_the_logs_and_the_checker():
    problem, calls, seen = evott.read(SAMPLE), [], {}

    def crossover(parents, problem, rng, context):
        calls.append((context, context.last, context.parents, len(context.population)))
        for parent, slots in zip(context.parents, parents, strict=True):
            assert np.array_equal(parent.timetable.slots, slots)
            assert evott.check(problem, parent.timetable).soft == parent.cost.soft
        context.log(calls=len(calls))
        return parents[1]

    def note(generation):
        seen[generation.log["generation"]] = generation

    evott.solve(problem, crossover=crossover, callback=note, **QUICK)
    assert len(calls) > 5
    before = None
    for count, (context, last, parents, members) in enumerate(calls, 1):
        log, birth = seen[context.generation].log, seen[context.generation].birth
        assert (context.progress, context.heat, members) == (log["progress"], log["heat"], 3)
        assert " ".join(str(parent.id) for parent in parents) == birth["parents"]
        assert (birth["calls"], last and vars(last)) == (count, before)
        before = birth


def test_every_role_and_form_gets_it_and_one_file_is_loaded_once(tmp_path):
    (own := tmp_path / "own.py").write_text(
        "CALLS = []\n"
        "def note(context, role):\n"
        "    CALLS.append(role)\n"
        "    context.state['calls'] = context.state.get('calls', 0) + 1\n"
        "    context.log(**{role: context.state['calls'] - len(CALLS)})\n"
        "def crossover(one, other, context):\n"
        "    note(context, 'crossover')\n"
        "    return other, one\n"
        "def mutation(context, slots, problem, rng):\n"
        "    note(context, 'mutation')\n"
        "    return slots\n"
        "def selection(individuals, k, *, context):\n"
        "    note(context, 'selection')\n"
        "    return individuals[:k]\n"
        "def replacement(population, child, context):\n"
        "    note(context, 'replacement')\n"
    )
    roles, run = ("crossover", "mutation", "selection", "replacement"), tmp_path / "run"
    operators = dict.fromkeys(roles, str(own))
    evott.solve(evott.read(MEDIUM), out=run, mutation_rate=1, **operators, **QUICK)
    assert {role: births_in(run)[-1][role] for role in roles} == dict.fromkeys(roles, "0")
    assert evott.replay(run, trust=True, out=tmp_path / "again").identical
    assert births_in(tmp_path / "again") == births_in(run)


def test_the_bandit_runs_in_a_batch_and_a_killed_run_goes_on_as_if_whole(tmp_path):
    batch, killed = tmp_path / "batch", tmp_path / "killed"
    flags = "--generations", 400, "--set", "effort=0.1", "--crossover", BANDIT
    cli("batch", MEDIUM, *flags, "--seeds", 1, "--out", batch)
    (whole,) = (path.parent for path in batch.rglob("run.json"))
    assert set(analysis.load(batch).births["arm"].dropna()) == {"majority", "scanning", "father"}

    # The signal leaves a checkpoint in the midst of the run, and the kill comes after it.
    def interrupt(generation):
        if generation.log["generation"] == 100:
            signal.raise_signal(signal.SIGINT)

    options = {"generations": 400, "effort": 0.1, "seed": 1, "crossover": str(BANDIT)}
    with pytest.raises(KeyboardInterrupt):
        evott.solve(evott.read(MEDIUM), out=killed, callback=interrupt, **options)
    process = start("resume", killed, "--trust")
    wait_for(lambda: len(rows_of(killed / "log.csv")) > 120)
    process.kill()
    process.communicate()
    cli("resume", killed, "--trust")
    assert births_in(killed) == births_in(whole)
    assert cli_json("replay", killed, "--trust")["identical"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("context.log(gain=1)", "logged 'gain', a column of evott's"),
        ("context.log(all=[1])", "logged a list as 'all'"),
        ("context.log(text='a\\nb')", "give one line of text"),
        ("context.state['seen'] = {1}", "context.state['seen'] is of type set"),
    ],
)
def test_what_cannot_be_logged_or_kept_is_refused(tmp_path, medium, body, message):
    plugin = write_plugin(tmp_path, f"{body}\nreturn father", header=WITH_CONTEXT)
    with pytest.raises(evott.PluginError, match=f"mine.py, line 3: .*{re.escape(message)}"):
        evott.solve(medium, crossover=str(plugin), **QUICK)


def test_a_batch_sweeps_an_argument_of_deaps_own_crossover(tmp_path):
    flags = "batch", MEDIUM, "--generations", 15, "--seeds", 1, "--set", "effort=0.1"
    flags += "--crossover", "deap.tools:cxUniform", "--out", tmp_path / "batch"
    assert "--set crossover.indpb=VALUE" in refusal(*flags)
    sweep = "--set", "crossover.indpb=0.1,0.9"
    assert "no argument 'width'" in refusal(*flags, *sweep, "--set", "crossover.width=1")
    cli(*flags, *sweep)
    runs = analysis.load(tmp_path / "batch")
    assert runs.results["crossover.indpb"].tolist() == [0.1, 0.9]
    taken = runs.births.groupby("setup")[["from_father", "parent_distance"]].sum()
    assert (taken["from_father"] / taken["parent_distance"]).round(1).tolist() == [0.1, 0.9]
    assert cli_json("replay", runs.results["run"][0])["identical"]


def test_the_check_says_that_slots_are_no_permutation():
    said = cli("operators", "check", "deap.tools:cxPartialyMatched")
    assert "slots are no permutation" in said.stderr
    assert "OK" not in said.stdout


def test_a_compiled_one_compiles_once_outside_the_budget_and_still_imports(tmp_path):
    mark = np.random.default_rng().integers(1 << 60)  # so that no earlier test run has cached it
    header = f"import numba\n@numba.njit(cache=True)\n{WITH_CONTEXT}"
    body = f"return father if context.generation + len(problem.courses) < {mark} else mother"
    plugin = write_plugin(tmp_path, body, header=header)
    flags = "solve", MEDIUM, "--generations", 12, "--crossover", plugin, "--out"
    assert "Compiling the plug-in" in cli(*flags, tmp_path / "first").stderr
    assert record_of(tmp_path / "first")["compile_seconds"] > 0
    assert "Compiling the plug-in" not in finish(start(*flags, tmp_path / "second"))[1]
    assert not list(tmp_path.rglob("*.nb?"))


def test_an_interrupted_solve_without_a_folder_hands_over_its_best(medium):
    def interrupt(generation):
        if generation.log["generation"] == 5:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt) as stop:
        evott.solve(medium, callback=interrupt, **QUICK)
    result = stop.value.result
    assert (result.generations, evott.check(medium, result.timetable).soft) == (5, result.soft)
    assert repr(result).startswith(f"Result(feasible=True, soft={result.soft}, seed=1,")
