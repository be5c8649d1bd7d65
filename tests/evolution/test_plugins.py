import json
import textwrap

import numba
import numpy as np
import pytest
from deap import tools

import evott
from tests.support import (
    MEDIUM,
    cli,
    cli_json,
    finish,
    record_of,
    refusal,
    rows_of,
    start,
    write_plugin,
)

UNIFORM = "return np.where(rng.random(len(mother)) < 0.5, mother, father)"
QUICK = {"generations": 20, "effort": 0.1, "seed": 1, "population": 3}
FAULTS = [
    ("x = 1\nreturn x / 0", "line 5: the crossover raised ZeroDivisionError"),
    ("return mother[1:]", "line 3: the crossover returned a child that is of length"),
    ("return mother / 2", "line 3: the crossover returned a child that is of type float64"),
    ("return mother + 45", "line 3: the crossover returned a child that is out of range"),
    ("return mother, father", "line 3: the crossover returned a pair; give one child, or"),
    ("return mother, [mother, -1 - father]", "line 3: the crossover returned a weight that is neg"),
    ("pass", "line 3: the crossover returned a child that is None"),
    (
        "mother[0] = 1",
        "line 4: the crossover raised ValueError: assignment destination is read-only",
    ),
    ("raise SystemExit", "line 4: the crossover raised SystemExit"),
]


def solve_flags(run, spec):
    return "solve", MEDIUM, "--generations", 20, "--seed", 1, "--crossover", spec, "--out", run


@pytest.mark.parametrize(("body", "message"), FAULTS)
def test_a_fault_names_its_line_and_the_best_timetable_is_saved(tmp_path, body, message):
    plugin, run = write_plugin(tmp_path, body), tmp_path / "run"
    assert f"{plugin}, {message}" in refusal(*solve_flags(run, plugin))
    assert cli_json("check", MEDIUM, run / "best.sln")["soft"] == record_of(run)["result"]["soft"]
    assert record_of(run)["status"] == "failed"
    assert f"{plugin}, {message}" in refusal("operators", "check", plugin)


def test_a_plug_in_that_cannot_load_leaves_no_folder(tmp_path):
    run = tmp_path / "run"
    for spec, message in (
        (
            write_plugin(tmp_path, "return (", "syntax.py"),
            "syntax.py, line 4: the plug-in raised SyntaxError",
        ),
        (write_plugin(tmp_path, "pass", "one.py", "def crossover(a):"), "takes (a), but must take"),
        (
            f"{write_plugin(tmp_path, UNIFORM)}:cross",
            "there is no function 'cross'; it has crossover",
        ),
        (tmp_path / "missing.py", "missing.py: cannot be read"),
        ("no_such_module:f", "No module named 'no_such_module'"),
        ("unifrom", "did you mean 'uniform'?"),
    ):
        assert message in refusal(*solve_flags(run, spec))
        assert not run.exists()


@pytest.mark.parametrize("hang", ["while True: pass", "time.sleep(600)"])
def test_a_hang_cannot_carry_the_run_past_its_budget(tmp_path, hang):
    plugin, run = (
        write_plugin(tmp_path, f"try:\n    {hang}\nexcept Exception: pass"),
        tmp_path / "run",
    )
    _, errors = finish(start("solve", MEDIUM, "--time", 4, "--crossover", plugin, "--out", run), 2)
    assert "line 5: the crossover had not returned" in errors
    assert record_of(run)["cpu_seconds"] < 4
    assert cli_json("check", MEDIUM, run / "best.sln")["feasible"]


def test_the_check_finds_hangs_and_unseeded_randomness(tmp_path, monkeypatch):
    monkeypatch.setattr("evott.campaign.checking.CALL_SECONDS", 0.2)
    assert "line 4: the crossover did not return" in refusal(
        "operators", "check", write_plugin(tmp_path, "while True: pass")
    )
    monkeypatch.undo()
    for header in (
        "def crossover(mother, father, problem, _):\n    rng = np.random.default_rng()",
        "rng = np.random.default_rng()\ndef crossover(mother, father, problem, _):",
    ):
        assert "different children from the same seed" in refusal(
            "operators", "check", write_plugin(tmp_path, UNIFORM, header=header)
        )
    assert "OK" in cli("operators", "check", write_plugin(tmp_path, UNIFORM)).stdout


def test_it_cannot_change_its_parents(medium):
    def vandal(mother, father, problem, rng):
        child = mother.copy()
        mother.flags.writeable = father.flags.writeable = True
        mother[:] = father[:] = 0
        return child

    def gentle(mother, father, problem, rng):
        return mother

    assert (
        evott.solve(medium, crossover=vandal, **QUICK).timetable
        == evott.solve(medium, crossover=gentle, **QUICK).timetable
    )


def test_deaps_slice_swap_gives_the_right_child(medium):
    """On NumPy's views the second child would stay the father, and lose the mother's genes."""

    def second_child(one, other):
        one[:150], other[:150] = other[:150], one[:150]
        return other, one

    def spelled_out(mother, father, problem, rng):
        return np.concatenate([mother[:150], father[150:]])

    runs = [evott.solve(medium, crossover=f, **QUICK) for f in (second_child, spelled_out)]
    assert runs[0].logbook.select("checksum") == runs[1].logbook.select("checksum")


def test_every_global_generator_replays_and_only_with_trust(tmp_path):
    header = textwrap.dedent("""\
        import numba
        AT_IMPORT = random.random()
        @numba.njit
        def compiled(n):
            return np.random.random(n) + random.random()
        def crossover(mother, father, problem, rng):""")
    body = (
        "draws = compiled(len(mother)) + np.random.rand(len(mother)) + random.random() "
        "+ AT_IMPORT\nreturn np.where(draws % 1 < 0.9, mother, father)"
    )
    plugin, run = write_plugin(tmp_path, body, header=header), tmp_path / "run"
    cli(*solve_flags(run, plugin))
    assert (run / "plugins/crossover.py").read_bytes() == plugin.read_bytes()
    plugin.unlink()
    assert "--trust" in refusal("replay", run)
    assert json.loads(finish(start("replay", run, "--trust", "--json"))[0])["identical"]
    (run / "plugins/crossover.py").write_text("raise SystemExit")
    assert "changed since the run" in refusal("replay", run, "--trust")


def test_neither_analysis_nor_an_untrusted_replay_runs_a_folders_code(tmp_path):
    mark = tmp_path / "ran"
    header = f"open({str(mark)!r}, 'w').close()\ndef crossover(mother, father, problem, rng):"
    cli(*solve_flags(tmp_path / "run", write_plugin(tmp_path, UNIFORM, header=header)))
    mark.unlink()
    refusal("replay", tmp_path / "run")
    cli("report", tmp_path / "run", "--out", tmp_path / "report.html")
    assert not mark.exists()


def test_a_function_from_python_replays_from_its_kept_source(tmp_path, medium):
    share = 0.9

    @numba.njit
    def mix(mother, father, problem, rng):
        return np.where(rng.random(problem.n_events) < share, mother, father)

    evott.solve(medium, crossover=mix, out=tmp_path / "run", **QUICK)
    assert evott.replay(tmp_path / "run", trust=True).identical
    assert not evott.replay(tmp_path / "run", crossover=tools.cxOnePoint).identical


def test_an_installed_package_can_register_a_crossover(tmp_path, monkeypatch):
    write_plugin(tmp_path, UNIFORM, "lab_operators.py")
    (info := tmp_path / "lab-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: lab\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[evott.crossovers]\ncoin = lab_operators:crossover\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert "coin" in cli("operators", "list").stdout
    for spec in ("coin", "lab_operators:crossover"):
        run = tmp_path / spec.replace(":", "-")
        cli(*solve_flags(run, spec))
        assert spec in {row["operator"] for row in rows_of(run / "births.csv")}
    assert cli_json("replay", tmp_path / "coin")["identical"]
    assert "--trust" in refusal("replay", run)


def test_a_config_file_replaces_the_rest_of_the_toolbox(tmp_path):
    (tmp_path / "own.py").write_text(
        textwrap.dedent("""\
            def mutation(individual):
                print("mutation")
                return (individual,)
            def local_search(slots, problem, rng):
                print("local_search")
                return slots
            def replacement(population, child):
                return min(population, key=lambda member: member.id)
            """)
    )
    (tmp_path / "own.toml").write_text(
        "generations = 6\npopulation = 2\nmutation_rate = 1\nselection = 'deap.tools:selBest'\n"
        + "".join(f"{role} = 'own.py'\n" for role in ("mutation", "local_search", "replacement"))
    )
    said = cli(
        "solve", MEDIUM, "--config", tmp_path / "own.toml", "--out", tmp_path / "run", "--json"
    )
    assert json.loads(said.stdout)["generations"] == 6
    assert (said.stderr.count("local_search"), said.stderr.count("mutation")) == (6, 4)
    assert [row["replaced"] for row in rows_of(tmp_path / "run/births.csv")] == [
        "",
        "",
        "1",
        "2",
        "3",
        "4",
    ]
    assert cli_json("replay", tmp_path / "run", "--trust")["identical"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("populaton = 3", "did you mean 'population'?"),
        ("population = 2.5", "population must be a whole number"),
        ("time = nan", "time must be a number"),
        ("time = 1\ngenerations = 1", "not both"),
        ("\ntime = ", "line 2"),
    ],
)
def test_a_faulty_config_is_refused(tmp_path, text, message):
    (tmp_path / "own.toml").write_text(text + "\n")
    said = refusal("solve", MEDIUM, "--config", tmp_path / "own.toml")
    assert "own.toml" in said
    assert message in said
