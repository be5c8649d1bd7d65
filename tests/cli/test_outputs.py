"""A command writes over its own earlier output, but over no input and into no run."""

import shutil

import pytest

import evott
from tests.analysis.studies import write_study
from tests.support import ROOT, SMALL, cli, refusal, write_tables

pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")

SCIENCE = ROOT / "instances/science"
ROOMS, ENROLMENTS = "room,capacity\nR,9\n", "student,event,section\ns,X,\n"
GENERATE = ("generate", "--events=9", "--rooms=2", "--students=5")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    evott.solve(evott.read(SCIENCE), generations=1, seed=1, out=folder)
    return folder


def assert_spared(path, *command, because="is an input"):
    before = path.read_bytes()
    said = refusal(*command, "--out", path)
    assert because in said and "--force" in said
    assert path.read_bytes() == before


def test_a_workbook_of_tables_is_spared_unless_forced(tmp_path, run):
    book = tmp_path / "faculty.xlsx"
    cli("template", "--out", book)
    assert_spared(book, "export", run, "--format=xlsx")
    before = book.read_bytes()
    cli("export", run, "--format=xlsx", "--out", book, "--force")
    assert book.read_bytes() != before


@pytest.mark.parametrize("kind", ["csv", "sections", "html"])
def test_every_table_of_a_folder_is_spared(tmp_path, run, kind):
    for table in shutil.copytree(SCIENCE, tmp_path / "in").glob("*.csv"):
        assert_spared(table, "export", run, "--format", kind)


@pytest.mark.parametrize(
    ("name", "others"),
    [
        ("enrolments.csv", {}),
        ("enrolments.txt", {"rooms": ROOMS}),
        ("keuzes.csv", {"rooms": ROOMS, "headings": "heading,means\nkeuzes,enrolments\n"}),
    ],
)
def test_enrolments_with_the_headings_of_an_export_are_spared(tmp_path, run, name, others):
    (write_tables(tmp_path, **others) / name).write_text(ENROLMENTS)
    assert_spared(tmp_path / name, "export", run, "--format=sections")


def test_tables_that_do_not_yet_read_are_spared_too(tmp_path, run):
    headings = "heading,means\nkeuzes,enrolments\nlijst,enrolments\n"
    write_tables(tmp_path, headings=headings, keuzes=ENROLMENTS, lijst=ENROLMENTS)
    assert_spared(tmp_path / "keuzes.csv", "export", run, "--format=sections")


def test_an_input_is_spared_under_another_name(tmp_path, run):
    (link := tmp_path / "page.html").symlink_to(shutil.copy(SMALL, tmp_path))
    assert_spared(link, "export", run, "--format=html")


def test_the_edited_table_that_is_exported_is_spared(tmp_path, run):
    cli("export", run, "--format=xlsx", "--out", edited := tmp_path / "edited.xlsx")
    assert_spared(edited, "export", run, "--format=xlsx", "--timetable", edited)


def test_no_run_loses_a_file(tmp_path, run):
    other = shutil.copytree(run, tmp_path / "other")
    for file in other.iterdir():
        assert_spared(file, "export", run, "--format=csv", because="belongs to the run")
    for unwritten in ("checkpoint.npz", "plugins/crossover.py"):
        assert "belongs to" in refusal("export", run, "--format=csv", "--out", other / unwritten)
    cli("export", run, "--format=csv", "--out", other / "timetable.csv")


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("csv", "timetable.csv"),
        ("csv", "timetable.txt"),
        ("sections", "sections.csv"),
        ("sections", "who.csv"),
        ("xlsx", "timetable.xlsx"),
        ("html", "timetable.html"),
    ],
)
@pytest.mark.parametrize("beside_the_tables", [False, True])
def test_an_earlier_export_is_replaced(tmp_path, run, kind, name, beside_the_tables):
    if beside_the_tables:
        shutil.copytree(SCIENCE, tmp_path, dirs_exist_ok=True)
    for _ in range(2):
        cli("export", run, "--format", kind, "--out", tmp_path / name)


@pytest.mark.parametrize("command", ["table", "report", "generate", "entry"])
def test_the_other_commands_spare_inputs_and_runs_too(tmp_path, command):
    run = tmp_path / "batch/run"
    evott.solve(evott.read(SMALL), time=0.3, seed=1, out=run)
    words = {
        "generate": GENERATE,
        "entry": ("entry", run.parent, "--name=Group", "--email=group@example.org"),
    }.get(command, (command, run))
    table = write_tables(tmp_path, rooms=ROOMS) / "rooms.csv"
    assert_spared(table, *words)
    assert_spared(run / "log.csv", *words, because="belongs to the run")
    cli(*words, "--out", table, "--force")
    assert table.read_bytes() != ROOMS.encode()


@pytest.mark.parametrize("name", ["table.csv", "table.tex", "table.md", "table.txt"])
def test_an_earlier_table_of_results_is_replaced(tmp_path, name):
    study = write_study(tmp_path / "study", {"a": {"x": [1]}})
    for _ in range(2):
        cli("table", study, "--out", tmp_path / name)


def test_a_batch_keeps_its_own_files(tmp_path):
    batch = shutil.copytree(ROOT / "tests/stored/format-2/batch", tmp_path / "batch")
    for file in (batch / "results.csv", batch / "batch.json"):
        assert_spared(file, "table", batch, because="belongs to the batch")


def test_generate_replaces_its_own_kinds_of_file_outside_a_run(tmp_path, run):
    instance, solution = tmp_path / "new.tim", tmp_path / "new.sln"
    for _ in range(2):
        cli(*GENERATE, "--out", instance, "--solution", solution)
    for taken in (instance, run / "best.sln"):
        assert "--force" in refusal(*GENERATE, "--out", instance, "--solution", taken)


def test_a_run_does_not_put_its_start_in_the_place_of_another_file(tmp_path):
    problem, timetable = evott.generate(9, 2, 5)
    (mine := tmp_path / "start.sln").write_text("0 0\n" * 9)
    with pytest.raises(evott.InputError, match="would write over"):
        evott.solve(problem, generations=1, start=timetable, out=tmp_path)
    assert mine.read_text() == "0 0\n" * 9


def test_a_start_may_already_lie_in_the_run_folder(tmp_path):
    cli(*GENERATE, "--out", tmp_path / "in.tim", "--solution", start := tmp_path / "start.sln")
    evott.solve(evott.read(tmp_path / "in.tim"), generations=1, start=start, out=tmp_path)
    assert evott.replay(tmp_path).identical
