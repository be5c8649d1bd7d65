"""The benchmark command, on generated instances under the public ones' names."""

import csv
import os
import shutil
import signal
import subprocess
import sys

import psutil
import pytest
from click.testing import CliRunner

import evott
from benchmarks import catalogue, data
from benchmarks.command import benchmarks
from benchmarks.plan import PUBLISHED
from benchmarks.processes import Process
from benchmarks.suites import SUITES
from benchmarks.tables import crossovers, vectors
from benchmarks.tables.early import cost_held
from benchmarks.tables.planted import clashing_share
from evott.analysis.published import read_published
from evott.formats.tim import write_tim
from tests.support import (
    MEDIUM,
    ROOT,
    SAMPLE,
    SHARED,
    SMALL,
    TERM,
    needs_shared,
    record_of,
    wait_for,
    write_plugin,
)

STAND_INS = [
    ("o04", "itc2002", "competition04", MEDIUM, "PostEnrollment/instances/o04.tim"),
    ("o12", "itc2002", "competition12", SMALL, "PostEnrollment/instances/o12.tim"),
    ("big_7", "lewis", "", SMALL, "PostEnrollment/instances/big_7.tim"),
    ("comp12", "curriculum", "", TERM, "teaspoon/bench/ITC-2007_ectt/comp12.ctt"),
    ("DDS1", "large", "", TERM, "teaspoon/bench/DDS-2008_ectt/DDS1.ctt"),
    ("amsterdam", "samples", "", SAMPLE, "samples/amsterdam"),
]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    rows = [catalogue.Entry._fields]
    for *names, source, place in STAND_INS:
        (path := tmp_path / "data" / place).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if source.is_dir() else shutil.copyfile)(source, path)
        rows.append((*names, catalogue.digest_of(source)))
    with open(tmp_path / "catalogue.csv", "w", newline="") as file:
        csv.writer(file).writerows(rows)
    monkeypatch.setattr(catalogue, "CATALOGUE", tmp_path / "catalogue.csv")
    return tmp_path / "data"


def run(folder, *args, status=0):
    """Every budget is shorter than start-up, so a run has one generation."""
    flags = ["--data", folder, "--out", folder.parent / "out", "--time-factor=0.001", "--jobs=1"]
    result = CliRunner().invoke(benchmarks, list(map(str, [*flags, *args])), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def table_in(text):
    header, _, *rows = (line[2:-2].split(" | ") for line in text.splitlines() if line[:1] == "|")
    return [dict(zip(header, row, strict=True)) for row in rows]


def records_in(folder):
    return {path: path.stat().st_mtime_ns for path in (folder.parent / "out").rglob("run.json")}


def test_every_suites_instances_are_in_the_catalogue_with_published_figures():
    entries = catalogue.read_catalogue()
    for suite in SUITES.values():
        assert set(suite.instances) <= {*entries, *data.GENERATED}
        own = {name for name, entry in entries.items() if entry.family == suite.family}
        assert own or suite.instances
        for column in read_published(PUBLISHED / f"{suite.family}.csv").columns if own else ():
            assert own - column.figures.keys() <= {"UUMCAS_A131"}


@needs_shared
def test_the_catalogue_has_the_digests_of_the_real_files(tmp_path):
    found = data.Data([SHARED], tmp_path)
    names = ("o04", "i03", "easy01", "small_1", "comp01", "DDS2", "amsterdam", "haverford")
    names += ("muni-fi-spr16",)
    assert [found.fault(name) for name in names] == [None] * len(names)


def test_a_file_may_have_its_other_name_the_2007_form_and_other_line_ends(folder, tmp_path):
    (folder / "PostEnrollment/instances/o12.tim").unlink()
    all_open_and_no_order = b"1\n" * 100 * 45 + b"0\n" * 100 * 100
    content = (SMALL.read_bytes() + all_open_and_no_order).replace(b"\n", b"\r\n")
    (folder / "Competition12.tim").write_bytes(content)
    found = data.Data([folder], tmp_path / "out")
    assert (found.fault("o12"), found.unknown) == (None, [])
    assert found.path("o12") == tmp_path / "out/instances/o12.tim"
    assert found.path("o12").read_bytes() == content


def test_missing_different_damaged_and_unknown_files_are_named(folder):
    instances = folder / "PostEnrollment/instances"
    write_tim(instances / "o12.tim", evott.generate(100, 5, 40, seed=2)[0])
    (instances / "big_7.tim").write_text("100 5 5 40\n")
    shutil.rmtree(folder / "samples")
    for number in range(17, 25):
        (instances / f"i{number}.tim").touch()
    said = run(folder, "itc2002-19", "--dry-run").stderr
    assert "digest: i17.tim, i18.tim, i19.tim, i20.tim, i21.tim, i22.tim, i23.tim and i24" in said
    assert f"1 of 2 instances.\n  Left out o12: {instances / 'o12.tim'} holds another" in said
    assert "the file ends in the room sizes" in run(folder, "lewis", status=2).stderr
    said = run(folder, "itc2002-19", "samples", status=2).stderr
    assert "Left out amsterdam: not found.\nError: samples has no instance" in said
    assert not (folder.parent / "out").exists()


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["itc2002-19", "--only", "o99"], "no instance 'o99'"),
        (["itc2002-19", "--seeds", "x"], "--seeds x: expected"),
        (["itc2002-19", "--time-factor", "nan"], "--time-factor must be"),
    ],
)
def test_bad_options_are_refused(folder, args, message):
    assert message in run(folder, *args, status=2).stderr


def test_a_folder_with_no_instance_is_refused(tmp_path):
    (tmp_path / "empty").mkdir()
    assert "says where to get the data" in run(tmp_path / "empty", status=2).stderr


def test_a_suite_has_its_baseline_published_figures_and_gaps_and_makes_no_run_twice(folder):
    (folder / "PostEnrollment/instances/o12.tim").unlink()
    said = run(folder, "itc2002-19", "--seeds=1", "--preset=chain").stdout
    row, total = table_in(said)
    assert (row["instance"], row["best_known"], total["instance"]) == ("o04", "34", "sum")
    for preset in ("default", "chain"):
        record = record_of(folder.parent / f"out/itc2002-19-x0.001/o04/{preset}/seed-1")
        assert row[f"{preset} best"].strip("*") == str(record["result"]["soft"])
    assert "Left out o12: not found." in said
    assert (folder.parent / "out/itc2002-19-x0.001.md").read_text() + "\n" == said
    made = records_in(folder)
    assert "chain" not in run(folder, "itc2002-19", "--seeds=1").stdout
    assert records_in(folder) == made


def test_a_run_for_feasibility_ends_once_it_is_feasible(folder):
    [row] = table_in(run(folder, "lewis", "--time-factor=1").stdout)
    assert (row["unplaced"], row["published mean_unplaced"]) == ("0", "29.55")
    result = record_of(folder.parent / "out/lewis/big_7/default/seed-1")["result"]
    assert result["stopped_by"] in ("target", "optimum")
    assert result["generations"] == 1


def test_the_cost_held_is_of_a_feasible_timetable_that_was_there_in_time(folder):
    names = "cpu_seconds", "best_unplaced", "best_soft"
    log = [dict(zip(names, row, strict=True)) for row in [(1, 2, 5), (2, 0, 90), (3.1, 0, 7)]]
    assert [cost_held(log, seconds) for seconds in (1.5, 3, 30)] == [None, 90, 7]
    [row] = table_in(run(folder, "early", "--seeds=1").stdout)
    soft = record_of(folder.parent / "out/early-x0.001/o04/default/seed-1")["result"]["soft"]
    assert (row["after 0.003 s"], row["at the end"]) == ("-", str(soft))


def test_a_planted_instance_is_described_beside_its_costs(folder):
    enrolments = [(0, 0), (1, 0), (1, 1), (2, 1)]
    chain = evott.Problem(n_events=4, n_students=2, enrolments=enrolments, seats=[2])
    assert clashing_share(chain) == pytest.approx(2 / 6)
    [row] = table_in(run(folder, "planted", "--only=planted-400-10-150", "--seeds=1-2").stdout)
    runs = folder.parent / "out/planted-x0.001/planted-400-10-150/default"
    costs = [record_of(runs / f"seed-{seed}")["result"]["soft"] for seed in (1, 2)]
    assert (row["students"], row["soft costs"]) == ("150", "{}, {}".format(*costs))


def test_crossovers_are_ranked_by_their_sums(folder, monkeypatch):
    assert crossovers.summary([[1, 3], [10, 10]], 2) == pytest.approx((12, 1))
    assert crossovers.summary([[1], [10, 10]], 2) == (None, None)
    monkeypatch.setitem(SUITES, "crossovers", SUITES["crossovers"]._replace(instances=("o04",)))
    monkeypatch.setattr(crossovers, "SWEEPS", (["--crossover=days"], ["--preset=genetic"]))
    rows = table_in(run(folder, "crossovers", "--seeds=1").stdout)
    assert {row["set-up"] for row in rows} == {"days", "genetic"}
    assert float(rows[0]["itc2002"]) <= float(rows[1]["itc2002"])


def test_a_run_that_fails_is_named_and_stops_neither_its_suite_nor_the_next(folder, monkeypatch):
    """A plug-in is loaded in the checkout first, and then in each run's own folder."""
    header = "import os\nassert not os.path.exists('job.json')\ndef crossover(a, b):"
    plugin = write_plugin(folder, "return a, b", header=header)
    monkeypatch.setitem(SUITES, "crossovers", SUITES["crossovers"]._replace(instances=("o04",)))
    monkeypatch.setattr(crossovers, "SWEEPS", ([f"--crossover={plugin}", "--crossover=days"],))
    said = run(folder, "crossovers", "lewis", "--seeds=1", status=2).stdout
    first, _, second = said.partition("## lewis")
    assert [row["set-up"] for row in table_in(first)] == ["days"]
    assert "Incomplete: 1 run made, 0 already there, 1 failed." in first
    assert table_in(second)[0]["instance"] == "big_7"


def test_the_logs_of_two_instruction_sets_must_agree_in_all_but_the_clock(folder, monkeypatch):
    log = [{"cpu_seconds": 1, "checksum": "x1"}, {"cpu_seconds": 2, "checksum": "x2"}]
    assert vectors.first_difference(log, [{**row, "cpu_seconds": 9} for row in log]) is None
    assert vectors.first_difference(log, [log[0], log[0]]) == 2
    assert vectors.first_difference(log[:1], log) == 2
    if not vectors.binding.get_host_cpu_features().get("avx2"):
        pytest.skip("this processor has no AVX2")
    monkeypatch.setattr(vectors, "AVX2", {})  # spares a compilation
    [row] = table_in(run(folder, "avx2", "--seeds=1", "--time-factor=0.01").stdout)
    assert row["births"] == "4"


def test_the_stopwatch_fits_both_families_of_kernels(folder):
    [row] = table_in(run(folder, "speed", "--only=o04").stdout)
    assert row["instance"] == "o04"
    assert 0 <= int(row["in kernels"].rstrip("%")) <= 100
    [row] = table_in(run(folder, "tries", "--only=comp12").stdout)
    assert float(row["million tries a second"]) + 0.05 >= float(row["million moves made"])


def test_the_large_terms_have_their_peak_memory(folder):
    said = run(folder, "large-60").stdout
    assert table_in(said)[0]["bellio_best"] == "85"
    assert float(said.partition("more than ")[2].split()[0]) > 30


def test_peak_memory_is_the_childs_own_and_not_its_parents():
    """The process of these tests holds numba, which alone takes over 50 MB."""
    idle, hungry = (Process(["-c", f"b'x' * {size}"]).finish() for size in (1, 100 << 20))
    assert idle.megabytes < 50 < 100 < hungry.megabytes


def test_a_stopped_suite_leaves_no_process_and_goes_on(tmp_path):
    command = [sys.executable, "-m", "benchmarks", "scale", "--only=generated-400", "--jobs=1"]
    command += ["--seeds=1-2", "--time-factor=0.03", f"--out={tmp_path}"]
    first, second = (tmp_path / f"scale-x0.03/generated-400/seed-{seed}" for seed in (1, 2))
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
        wait_for((first / "measured.json").exists)
        children = wait_for(lambda: psutil.Process(process.pid).children(recursive=True)[1:])
        os.kill(process.pid, signal.SIGTERM)
        assert "The same command goes on" in process.communicate()[1]
    assert not any(child.is_running() for child in children)
    assert not (second / "measured.json").exists()
    made = (first / "run.json").stat().st_mtime_ns
    rows = table_in(subprocess.check_output(command, cwd=ROOT, text=True))
    assert [(row["events"], row["seed"]) for row in rows] == [("400", "1"), ("400", "2")]
    assert rows[1]["soft cost"] == str(record_of(second)["result"]["soft"])
    assert (first / "run.json").stat().st_mtime_ns == made
