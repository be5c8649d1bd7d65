import io
import shutil
import zipfile

import pypdf
import pytest

import evott
from evott.campaign import calibration
from tests.support import MEDIUM, ROOT, SMALL, cli, cli_json, edit_record, record_of, refusal

WHO = ("--name", "Timetabling Group", "--email", "group@example.org")


@pytest.fixture(scope="module")
def finished_batch(tmp_path_factory):
    folder = tmp_path_factory.mktemp("entry") / "batch"
    for path in (SMALL, MEDIUM):
        for seed in (1, 2):
            evott.solve(evott.read(path), time=0.4, seed=seed, out=folder / f"{path.stem}-{seed}")
    return folder


@pytest.fixture
def batch(finished_batch, tmp_path):
    return shutil.copytree(finished_batch, tmp_path / "batch")


def test_an_entry_has_the_best_runs_and_repeats_them(batch, tmp_path):
    cli("entry", batch, *WHO, "--out", tmp_path / "entry.zip")
    with zipfile.ZipFile(tmp_path / "entry.zip") as archive:
        archive.extractall(unpacked := tmp_path / "unpacked")
    best = [
        min(record_of(run)["result"]["soft"] for run in batch.glob(f"{name}-*"))
        for name in ("medium", "small")
    ]
    assert (unpacked / "details.txt").read_text().splitlines() == [*WHO[1::2], *map(str, best)]
    assert [
        cli_json("check", path, unpacked / f"{path.stem}.sln")["soft"] for path in (MEDIUM, SMALL)
    ] == best
    assert cli_json("replay", unpacked / "runs/medium")["identical"]
    pages = pypdf.PdfReader(io.BytesIO((unpacked / "description.pdf").read_bytes())).pages
    assert "annealing" in " ".join(page.extract_text() for page in pages)
    ranking = cli_json("score", tmp_path / "entry.zip", batch)["ranking"]
    assert [(entrant["rank"], entrant["total_cost"]) for entrant in ranking] == [(1, sum(best))] * 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda record: record.update(cpu_seconds=0.41), "rule 14"),
        (lambda record: record["params"].update(population=9), "differ in population"),
        (lambda record: record["versions"].update(evott="0.0"), "differ in evott"),
        (lambda record: record.update(start={"sha256": "0"}), "rule 7 allows no knowledge"),
        (lambda record: record.update(earlier=[{"params": {}, "versions": {}}]), "rule 11"),
        (lambda record: record["result"].update(soft=-1), "but run.json says"),
    ],
)
def test_an_entry_refuses_what_the_rules_forbid(batch, tmp_path, change, message):
    edit_record(batch / "medium-2", change)
    assert message in refusal("entry", batch, *WHO, "--out", tmp_path / "entry.zip")
    assert not (tmp_path / "entry.zip").exists()


def test_an_instance_with_no_feasible_run_excludes_the_entry(batch, tmp_path):
    for run in batch.glob("small-*"):
        edit_record(run, lambda record: record["result"].update(feasible=False))
    assert "rule 12" in cli("entry", batch, *WHO, "--out", tmp_path / "entry.zip", status=1).stderr


def test_scores_worked_out_by_hand(tmp_path):
    """D has no timetable for y, so it is out, and its 0 on x is not the best.

    x spans 10 to 30: A 0, B 1/2, C 1. y spans 0 to 8: A 1/2, B 0, C 1. On z all tie, so all get 0.
    """
    (tmp_path / "costs.csv").write_text("instance,A,B,C,D\nx,10,20,30,0\ny,4,0,8,\nz,7,7,7,7\n")
    found = cli_json("score", tmp_path / "costs.csv")
    assert [(e["rank"], e["name"], e["score"]) for e in found["ranking"]] == [
        (1, "A", 0.5),
        (1, "B", 0.5),
        (3, "C", 2),
    ]
    assert found["excluded"] == [{"name": "D", "reason": "no feasible timetable for y", "rule": 12}]


def test_a_run_that_overran_does_not_score(batch, tmp_path):
    def overrun(record):
        record.update(cpu_seconds=0.41)
        record["result"].update(soft=0)

    cli("entry", batch, *WHO, "--out", tmp_path / "entry.zip")
    edit_record(batch / "medium-1", overrun)
    found = cli_json("score", batch)
    small = min(record_of(run)["result"]["soft"] for run in batch.glob("small-*"))
    in_time = record_of(batch / "medium-2")["result"]["soft"]
    assert found["ranking"][0]["total_cost"] == small + in_time > small
    assert found["overruns"] == [{"name": "batch", "runs": [str(batch / "medium-1")]}]

    edit_record(batch / "medium-2", overrun)
    with (
        zipfile.ZipFile(tmp_path / "entry.zip") as entry,
        zipfile.ZipFile(tmp_path / "late.zip", "w") as late,
    ):
        for name in set(entry.namelist()) - {"runs/medium/run.json"}:
            late.writestr(name, entry.read(name))
        late.write(batch / "medium-2/run.json", "runs/medium/run.json")
    said = cli("score", batch, tmp_path / "late.zip").stdout
    assert said.count("Excluded by rule 14") == said.count("in time for medium") == 2


@pytest.mark.parametrize("instance", ["small.tim", "term.ctt"])
def test_the_description_is_of_the_kernels_that_ran(instance, tmp_path):
    problem = evott.read(ROOT / "instances" / instance)
    evott.solve(problem, generations=5, seed=1, out=tmp_path / "batch" / "run")
    cli("entry", tmp_path / "batch", *WHO, "--out", tmp_path / "entry.zip")
    with zipfile.ZipFile(tmp_path / "entry.zip") as archive:
        pages = pypdf.PdfReader(io.BytesIO(archive.read("description.pdf"))).pages
    text = " ".join(page.extract_text() for page in pages)
    assert ("Individuals\nThe genes" in text) == instance.endswith(".ctt")
    assert text.startswith("The algorithm")
    assert "first_tenure" in text.partition("Tuned numbers")[2]
    assert "Kiefer" not in text


def test_the_description_needs_no_symbolic_link():
    """A checkout without links, as on Windows, has the link's target as the file's text."""
    shipped = [path for folder in ("evott", "docs") for path in (ROOT / folder).rglob("*")]
    assert [path for path in shipped if path.is_symlink()] == []
    assert [path.parent.name for path in shipped if path.name == "algorithm.md"] == ["docs"]


def test_a_cost_that_is_no_number_is_refused(tmp_path):
    (tmp_path / "costs.csv").write_text("instance;A\nx;1,5\ny;few\n")
    assert "row 3, column A: 'few'" in refusal("score", tmp_path / "costs.csv")


def test_calibration_runs_its_fixed_workload_and_states_its_reference(monkeypatch):
    """It raises if the workload's checksum has changed."""
    monkeypatch.setattr(calibration, "REPEATS", 1)
    found = cli_json("calibrate")
    ratio = found["workload_seconds"] / found["reference"]["workload_seconds"]
    assert found["budget_seconds"] == pytest.approx(190 * ratio, rel=0.01)
    assert "not the competition's official" in found["notice"]


@pytest.mark.parametrize(
    ("cpu", "wall", "load", "busy"),
    [
        ([1, 1, 1], [1, 1, 1], 0, False),
        ([1, 1, 1], [2, 2, 2], 0, True),
        ([1, 2, 2], [1, 2, 2], 0, True),
        ([1], [1], 0.9, True),
    ],
)
def test_calibration_warns_of_a_busy_machine(cpu, wall, load, busy):
    assert calibration.judge(cpu, wall, load)["busy"] == busy
