"""When a run ends, and what its time counts. The clocks here move only when they are told to."""

import signal
from dataclasses import replace

import pytest

import evott
from evott.cli import ending
from evott.evolution.budget import CpuClock
from evott.evolution.schedules import settling
from evott.evolution.tuning import PHASES
from evott.runs import runner
from tests.support import MEDIUM, ROOT, TERM, cli, cli_json, record_of, search_columns, write_tables

pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")

ONE_TIMETABLE = ROOT / "tests/cases/never-stops"
ROOMS = "room,capacity\nR,30\n"
ONE_PERIOD = "day,start,end\nMon,09:00,10:00\n"
TWO_PERIODS = ONE_PERIOD + "Mon,10:00,11:00\n"
FACULTIES = {
    "one timetable": {"events": "event,size,pin\nX,5,Mon 09:00\n"},
    "an event too large": {"events": "event,size\nX,5\nY,500\n"},
    "an event too many": {"events": "event,size\nX,5\nY,5\nZ,5\n", "week": TWO_PERIODS},
}
LIGHT = {"seed": 1, "population": 2, "effort": 0.02}


class FakeTime:
    """Each birth takes `birth` seconds."""

    def __init__(self, monkeypatch):
        self.now, self.birth, self._monkeypatch = 0.0, 0.05, monkeypatch
        for name in ("of_process", "from_now"):
            monkeypatch.setattr(CpuClock, name, self._clock)
        self.charge(runner, "generation_row", lambda: self.birth)

    def _clock(self):
        return CpuClock(lambda: self.now, -self.now, exit_cost=0.0)

    def charge(self, owner, name, seconds):
        function = getattr(owner, name)

        def slowly(*args):
            self.now += seconds()
            return function(*args)

        self._monkeypatch.setattr(owner, name, slowly)


@pytest.fixture
def time(monkeypatch):
    monkeypatch.setattr(settling, "IDLE_BIRTHS", 50)
    monkeypatch.setattr("evott.evolution.phases.context.PHASES", replace(PHASES, patience=3))
    monkeypatch.setattr(runner, "CHECKPOINT_SECONDS", 20)
    return FakeTime(monkeypatch)


def faculty(folder, name):
    tables = {"rooms": ROOMS, "enrolments": "student,event\ns,X\n", **FACULTIES[name]}
    return evott.read(write_tables(folder, **tables))


def test_a_faculty_with_one_timetable_ends_early_and_says_why(tmp_path, time):
    done = cli("solve", ONE_TIMETABLE, "--out", tmp_path)
    assert "stopped by: settled" in done.stdout and "give --time" in done.stderr
    assert record_of(tmp_path)["open_ended"] and time.now < 19


@pytest.mark.parametrize("name", FACULTIES)
@pytest.mark.parametrize("way", ["plain", "start", "keep", "textbook"])
def test_any_run_on_tables_settles(tmp_path, time, name, way):
    problem = faculty(tmp_path, name)
    first = evott.solve(problem, generations=1, **LIGHT)
    options = {"plain": {}, "textbook": {"preset": way}}.get(way, {way: first})
    result = evott.solve(problem, **options, **LIGHT)
    assert result.stopped_by in ("settled", "optimum" if way == "keep" else "")
    assert result.cpu_seconds < 19 and result.unplaced == first.unplaced


@pytest.mark.parametrize("name", FACULTIES)
@pytest.mark.parametrize("preset", ["default", "textbook"])
def test_such_a_run_resumes_and_replays_to_the_same_end(tmp_path, time, name, preset):
    problem, run = faculty(tmp_path / "in", name), tmp_path / "run"
    whole = evott.solve(problem, preset=preset, **LIGHT)

    def interrupt(step):
        if step.log["generation"] == whole.generations - 5:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        evott.solve(problem, preset=preset, out=run, callback=interrupt, **LIGHT)
    resumed = evott.resume(run)
    assert resumed.stopped_by == "settled"
    assert resumed.generations == pytest.approx(whole.generations, abs=3)
    replayed = evott.replay(run, out=tmp_path / "copy")
    assert (replayed.identical, replayed.stopped_by) == (True, "settled")
    assert search_columns(tmp_path / "copy") == search_columns(run)


def test_a_given_time_is_spent_even_if_it_is_the_default(tmp_path, time):
    time.birth = 1
    options = ("--set=population=2", "--set=effort=0.02", "--out")
    assert cli_json("solve", ONE_TIMETABLE, *options, tmp_path / "none")["stopped_by"] == "settled"
    given = cli_json("solve", ONE_TIMETABLE, "--time=190", *options, tmp_path / "given")
    assert given["stopped_by"] == "time" and given["cpu_seconds"] > 185


@pytest.mark.parametrize(
    ("instance", "options"),
    [(MEDIUM, {}), (TERM, {}), (ONE_TIMETABLE, {"target": 0}), (ONE_TIMETABLE, {"stall": 10**6})],
)
def test_a_benchmark_or_another_rule_to_stop_keeps_the_whole_time(tmp_path, instance, options):
    evott.solve(evott.read(instance), out=tmp_path, callback=lambda _: True, **options)
    record = record_of(tmp_path)
    assert (record["open_ended"], record["params"]["time"]) == (False, 190)


def test_the_runs_of_a_batch_keep_the_whole_time(tmp_path):
    """This one ends at cost 0."""
    tables = write_tables(tmp_path / "in", events="event,size\nX,5\n", rooms=ROOMS)
    cli("batch", tables, "--seeds=1", "--jobs=1", "--out", tmp_path / "batch")
    (run,) = tmp_path.glob("batch/*/*/seed-1")
    assert (record_of(run)["open_ended"], record_of(run)["params"]["time"]) == (False, 190)


@pytest.fixture
def crowded(tmp_path):
    """Twelve events stay unplaced."""
    events = [("event", "size"), *((f"E{number}", 5) for number in range(13))]
    return write_tables(tmp_path / "in", events=events, rooms=ROOMS, week=ONE_PERIOD)


def test_the_printed_time_has_the_explanation_in_it(tmp_path, time, crowded):
    time.charge(ending, "explain_unplaced", lambda: 7)
    facts = cli_json("solve", crowded, "--generations=2", "--out", tmp_path / "run", status=1)
    assert facts["cpu_seconds"] == record_of(tmp_path / "run")["cpu_seconds"] == 7.1


def test_the_explanation_is_cut_short_where_the_time_ends(tmp_path, time, crowded, monkeypatch):
    def reasons(problem, timetable):
        for _ in range(12):
            time.now += 1
            yield "A reason."

    monkeypatch.setattr(ending, "explain_unplaced", reasons)
    for budget, count in [("--generations=2", 10), ("--time=1", 1)]:
        said = cli("solve", crowded, budget, "--out", tmp_path / str(count), status=1).stderr
        assert said.count("A reason.") == count
        assert "`evott check` explains all 12" in said


def test_a_slow_ending_is_foreseen_and_paid_from_the_budget(tmp_path, time, crowded):
    time.birth = 1
    time.charge(runner, "check", lambda: 4)
    time.charge(ending, "explain_unplaced", lambda: 4)
    facts = cli_json("solve", crowded, "--time=40", "--out", tmp_path / "run", status=1)
    assert 30 < facts["cpu_seconds"] == time.now <= 40
