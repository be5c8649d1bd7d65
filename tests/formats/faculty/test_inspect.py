"""`evott inspect`, its draft of headings, and the manual's way from an export to a page."""

import re
import shlex
import subprocess
import sys

import pytest

import evott
from evott.formats.stored_problem import problem_digest
from tests.formats.faculty.building import folder
from tests.formats.faculty.test_registries import REGISTRAR, STYLES
from tests.support import ROOT, SMALL, cli, cli_json, refusal, rows_of, write_tables

pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")


def drafted(instance, tmp_path):
    cli("inspect", instance, "--draft", tmp_path / "draft.csv")
    return {row["heading"]: row["means"] for row in rows_of(tmp_path / "draft.csv")}


def test_each_column_is_shown_with_its_meaning_and_values():
    facts = cli_json("inspect", REGISTRAR)
    columns = {column["heading"]: column for column in facts["files"][1]["columns"]}
    shown = {name: (c["means"], c["how"], c["suggestion"]) for name, c in columns.items()}
    assert shown["Days"] == ("days", "known", None)
    assert shown["Subj"] == ("event", "part", None)
    assert shown["Subj + Crse + Sec"] == ("event", "guessed", None)
    assert shown["Faculty"] == (None, "not used", "teacher")
    assert columns["Reg Status"]["values"] == ["RE", "DD"]
    assert any("1 event left out: 'HIST 490 001'" in note for note in facts["notes"])
    assert facts["missing"] == ["no teachers, so one of them may get two classes at once"]
    assert re.search(r"Faculty +not used; teacher\? +T08", cli("inspect", REGISTRAR).stdout)


def test_it_compiles_nothing():
    code = "import sys; from evott.cli.program import program; program(standalone_mode=False); "
    command = [
        sys.executable,
        "-c",
        code + "sys.exit('numba' in sys.modules)",
        "inspect",
        REGISTRAR,
    ]
    assert subprocess.run(command, capture_output=True).returncode == 0


def test_an_export_in_unknown_words_is_guessed_by_its_values(tmp_path):
    rows = [list(row.values()) for row in rows_of(REGISTRAR / "export.csv")]
    header = ["Wer", "Nummer", "Thema", "Stand", "Wann", "Ab", "Bis", "Ort", "Punkte"]
    table = [[r[0], "-".join(r[1:4]), *r[4:6], *r[7:10], r[10] + r[11], r[13]] for r in rows]
    export = write_tables(tmp_path, daten=[header, *table]) / "daten.csv"
    assert not cli_json("inspect", export, status=2)["readable"]
    meanings = ["student", "event", "title", "status", "days", "start", "end", "room", ""]
    statuses = {"Stand = RE": "enrolled", "Stand = DD": "dropped"}
    assert drafted(export, tmp_path) == dict(zip(header, meanings, strict=True)) | statuses
    problem = evott.read(export, headings=tmp_path / "draft.csv")
    assert problem.enrolments.tolist() == evott.read(REGISTRAR).enrolments.tolist()


@pytest.mark.parametrize("name", ["banner.csv", "peoplesoft.csv", "workday.csv"])
def test_a_draft_states_what_was_guessed_and_so_changes_nothing(tmp_path, name):
    drafted(STYLES / name, tmp_path)
    before, after = (evott.read(STYLES / name, headings=h) for h in (None, tmp_path / "draft.csv"))
    assert (problem_digest(after), after.names) == (problem_digest(before), before.names)
    files = cli_json("inspect", STYLES / name, "--headings", tmp_path / "draft.csv")["files"]
    assert "guessed" not in {column["how"] for column in files[0]["columns"]}


def test_a_draft_mends_an_unknown_file_and_a_missing_column(tmp_path):
    tables = folder(
        tmp_path, enrolments=None, spring="Course,Instructor\nA,T1\n", rooms="room,Plaatsen\nR,9\n"
    )
    assert len(cli_json("inspect", tables, status=2)["faults"]) == 2
    assert drafted(tables, tmp_path)["Plaatsen"] == "capacity"
    assert evott.read(tables, headings=tmp_path / "draft.csv").names.teachers == ("T1",)


def test_a_draft_keeps_the_rows_that_were_given_and_replaces_no_file(tmp_path):
    tables = folder(
        tmp_path, headings="heading,means\nVak,event\n", enrolments="student,Vak\ns,A\n"
    )
    assert drafted(tables, tmp_path) == {"Vak": "event"}
    assert "choose another name" in refusal("inspect", tables, "--draft", tables / "headings.csv")


def test_a_benchmark_has_only_its_figures():
    assert cli_json("inspect", SMALL)["counts"]["meetings"] == 100


def test_the_manual_goes_from_an_export_to_a_page(tmp_path, monkeypatch):
    page = (ROOT / "docs/registry-exports.md").read_text()
    commands = re.search(r"```sh\n(.*?)```", page, re.DOTALL)[1].replace(
        "--time 10", "--generations 3"
    )
    (tmp_path / "instances").symlink_to(ROOT / "instances")
    monkeypatch.chdir(tmp_path)
    said = [cli(*shlex.split(command)[1:]).stdout for command in commands.splitlines()]
    assert f"clash: {re.search(r'it has (.) student clashes', page)[1]} times" in said[1]
    assert "Linear Algebra" in (tmp_path / "spring.html").read_text()
