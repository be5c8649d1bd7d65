"""The map, the descendants and the costly events, against the members that a callback saw."""

import shutil
from collections import Counter
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import evott
from evott import analysis
from evott.analysis import population
from tests import pin
from tests.analysis.studies import write_run
from tests.support import ROOT, TERM


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    seen, out = [], tmp_path_factory.mktemp("term")
    options = {"generations": 100, "effort": 0.05, "population": 4, "snapshots": 10, "seed": 1}
    evott.solve(pin.read(TERM), out=out, callback=seen.append, **options)
    return analysis.load(out), seen


def test_the_map_is_classical_scaling_of_the_distances(term, monkeypatch):
    runs, _ = term
    found = analysis.population_map(runs)
    assert len(found) == len(runs.snapshots)
    members = [
        runs.timetable(row) for _, row in runs.snapshots.drop_duplicates("individual").iterrows()
    ]
    apart = np.array([[evott.distance(a, b, runs.problem) for a in members] for b in members])
    centred = apart - apart.mean(axis=0) - apart.mean(axis=1)[:, None] + apart.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    points = found.drop_duplicates("individual")[["x", "y"]].to_numpy()
    expected = vectors[:, [-1, -2]] * np.sqrt(values[[-1, -2]])
    assert np.abs(points) == pytest.approx(np.abs(expected), abs=1e-6)
    assert found["x_share"][0] == pytest.approx(values[-1] / values.sum())
    monkeypatch.setattr(population, "_MOST_DENSE", 3)
    pd.testing.assert_frame_equal(analysis.population_map(runs), found, atol=1e-6)


def test_three_members_lie_as_far_apart_as_they_are(tmp_path):
    run = evott.solve(
        pin.read(TERM), generations=20, population=3, snapshots=20, seed=1, out=tmp_path
    )
    runs = analysis.load(run)
    points = analysis.population_map(runs)[["x", "y"]].to_numpy()
    slots = runs.snapshots.filter(like="event_").to_numpy()
    assert len(points) == 3
    for a, b in combinations(range(3), 2):
        assert ((points[a] - points[b]) ** 2).sum() == pytest.approx(
            evott.distance(slots[a], slots[b], runs.problem)
        )


def test_lines_of_mothers_are_those_of_the_true_population_through_restarts(medium, tmp_path):
    seen, options = [], {"generations": 400, "effort": 0.02, "population": 3, "seed": 1}
    runs = analysis.load(evott.solve(medium, out=tmp_path, callback=seen.append, **options))
    found, line_of, size = analysis.descendants(runs), {}, 0
    assert (runs.log["population"].diff() < 0).any()
    for step in seen:
        child, is_bred = step.birth["generation"], len(step.population) == size
        line_of[child] = line_of[step.birth["mother"]] if is_bred else child
        size = len(step.population)
        rows = found[found["generation"] == child].set_index("founder")
        if size == 3 and child % 2 == 0:
            assert rows["by_parents"].sum() == pytest.approx(1)
            lines = Counter(line_of[member.id] for member in step.population)
            assert (3 * rows["by_mothers"][lambda share: share > 0]).to_dict() == lines


def test_a_takeover_worked_out_by_hand(tmp_path):
    """Child 3 of 1 and 2 replaces its mother; child 4 is lost; child 5 of 3 and 2 replaces 2."""
    run = write_run(tmp_path / "run", "x", 1, 1)
    (run / "births.csv").write_text(
        "generation,operator,mother,father,survived,replaced\n"
        "1,a,,,1,\n2,a,,,1,\n3,a,1,2,1,1\n4,a,2,3,0,\n5,a,3,2,1,2\n"
    )
    rows = (f"{n},0,{n / 5},0,0,{min(n, 2)}\n" for n in range(1, 6))
    header = "generation,cpu_seconds,progress,best_soft,diversity,population\n"
    (run / "log.csv").write_text("".join([header, *rows]))
    runs = analysis.load(run)
    last = analysis.descendants(runs).query("generation == 5")
    assert last[["founder", "by_mothers", "by_parents"]].values.tolist() == [
        [1, 1, 3 / 8],
        [2, 0, 5 / 8],
    ]
    (ax,) = analysis.plot_descendants(runs).axes
    assert ax.collections[-1].get_segments()[0][0, 0] == 1
    assert [text.get_text() for text in ax.texts] == ["founder 1"]


def test_an_event_costs_what_its_meetings_take_part_in(term):
    runs, _ = term
    problem, found = runs.problem, analysis.costly_events(runs).query("generation == 50")
    members = [
        runs.timetable(row) for _, row in runs.snapshots.query("generation == 50").iterrows()
    ]
    costs = pd.DataFrame([evott.event_costs(member, problem).soft for member in members])
    expected = costs.mean().groupby(list(problem.names.events)).sum()
    assert expected.sum() > 0
    assert found.set_index("event")["soft"].to_dict() == pytest.approx(expected.to_dict())
    ax = analysis.plot_costly_events(runs, events=3).axes[0]
    assert len({label.get_text() for label in ax.get_yticklabels()} & set(expected.index)) == 3


def test_runs_without_whole_members_say_so(term, tmp_path):
    run = shutil.copytree(term[0].results["run"][0], tmp_path / "run")
    members = pd.read_csv(run / "snapshots.csv")
    members.assign(event_3=999).to_csv(run / "snapshots.csv", index=False)
    with pytest.raises(evott.InputError, match="damaged"):
        analysis.population_map(analysis.load(run))
    (run / "snapshots.csv").unlink()
    with pytest.raises(evott.InputError, match="stored no members"):
        analysis.plot_population_map(analysis.load(run))
    old = analysis.load(ROOT / "tests/stored/format-2/kept")
    assert len(analysis.population_map(old)) == len(old.snapshots)
    with pytest.raises(evott.InputError, match="without their rooms"):
        analysis.costly_events(old)
