"""Formats as registered objects, and what a problem carries of its own."""

import re
import subprocess
import sys

import pytest

import evott
from evott.formats.archive import pack, unpack
from evott.formats.registry import FORMATS, format_named, solution_text
from evott.formats.stored_problem import FORMAT, load_problem, problem_bytes
from evott.model.labels import Labels
from evott.model.names import Names
from tests.support import ROOT, SAMPLE, SMALL, TERM, cli_json, refusal

PLAIN = {"n_events": 2, "n_students": 1, "enrolments": [(0, 0)], "seats": [5]}
NAMES = Names(("A", "B"), ("Hall",), ("Ann",))


def stored_with(problem, path, without=(), **changed):
    path.write_bytes(problem_bytes(problem))
    facts, arrays = unpack(path, FORMAT)
    facts = {name: fact for name, fact in {**facts, **changed}.items() if name not in without}
    path.write_bytes(pack(FORMAT, facts, arrays))
    return load_problem(path)


@pytest.mark.parametrize(("name", "path"), [("tim", SMALL), ("ctt", TERM), ("tables", SAMPLE)])
def test_a_problem_keeps_its_format_when_it_is_copied_or_stored(name, path, tmp_path):
    assert [other for other in FORMATS if format_named(other).recognises(path)] == [name]
    problem, file = evott.read(path), tmp_path / "problem.npz"
    as_released = stored_with(problem, file, ["declared"], is_curriculum_based=name == "ctt")
    for same in (problem, problem.replaced(costs=[]), stored_with(problem, file), as_released):
        assert same.conventions == format_named(name).conventions
        assert same.conventions.format == name


@pytest.mark.parametrize(
    ("arguments", "is_benchmark", "is_finished"),
    [({}, True, False), ({"courses": [0, 0]}, True, True), ({"names": NAMES}, False, True)],
)
def test_a_problem_from_python_goes_by_its_data(arguments, is_benchmark, is_finished, tmp_path):
    built = evott.Problem(**PLAIN, **arguments)
    (tmp_path / "plain.tim").write_text("2 1 0 1\n5\n1\n0\n")
    changed = evott.read(tmp_path / "plain.tim").replaced(**arguments)
    for problem in (built, changed, stored_with(built, tmp_path / "problem.npz")):
        assert problem.conventions[1:3] == (is_benchmark, is_finished)


def test_a_stored_problem_of_a_later_format_asks_for_an_upgrade(tmp_path):
    with pytest.raises(evott.InputError, match="does not know the format 'later'; upgrade"):
        stored_with(evott.read(SMALL), tmp_path / "problem.npz", declared="later")


def test_reading_a_tim_file_imports_no_other_format():
    script = "import evott, sys; evott.read(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, SMALL], cwd=ROOT, text=True)
    assert not re.findall(r"evott\.(?:changes|formats\.(?:ctt|faculty|spreadsheets))", loaded)


def test_the_manuals_recipe_adds_a_format(tmp_path, monkeypatch):
    recipe = (ROOT / "docs/development.md").read_text().partition("## Adding a format")[2]
    (tmp_path / "toy_format.py").write_text(
        re.findall(r"```python\n(.*?)```", recipe, re.DOTALL)[0]
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(FORMATS, "toy", "toy_format")
    instance, run = tmp_path / "one.toy", tmp_path / "run"
    instance.write_text('{"n_events": 2, "n_students": 1, "enrolments": [[0, 0]], "seats": [5]}')
    problem = evott.read(instance)
    result = evott.solve(problem, generations=2, seed=1, out=run)
    assert (run / "best.sln").read_text() == solution_text(result.timetable, problem)
    assert (run / "best.sln").read_text().startswith("[[")
    assert Labels(problem).slot(10) == "day 1 period 1"
    assert cli_json("check", instance, run / "best.sln")["feasible"]
    assert cli_json("replay", run)["identical"]
    assert "is an input: an instance" in refusal("export", run, "--format=csv", "--out", instance)
