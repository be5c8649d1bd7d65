import signal

import pytest

import evott
from tests.support import search_columns

OPTIONS = {"generations": 600, "population": 2, "effort": 0.25, "seed": 2}
PROBLEM, _ = evott.generate(100, 3, 62, seed=1)


@pytest.fixture(scope="module")
def polished(tmp_path_factory):
    return evott.solve(PROBLEM, out=tmp_path_factory.mktemp("polished"), **OPTIONS)


def test_a_run_with_few_flaws_ends_in_a_polish_that_lowers_its_cost(polished):
    rows = [row for row in polished.logbook if row["phase"] == "polish"]
    assert rows[0]["progress"] == pytest.approx(0.88, abs=0.005)
    assert rows[-1] is polished.logbook[-1]
    assert all(row["population"] == 2 and row["min_cost"] <= row["best_soft"] for row in rows)
    assert polished.soft < polished.logbook[rows[0]["generation"] - 2]["best_soft"]


def test_a_run_with_many_flaws_cools_to_its_end():
    problem, _ = evott.generate(200, 5, 160, seed=1)
    result = evott.solve(problem, **{**OPTIONS, "effort": 0.01})
    assert (result.logbook[-1]["phase"], result.logbook[-1]["progress"] > 0.99) == ("priced", True)


def test_a_run_that_is_stopped_in_its_polish_resumes_as_if_undisturbed(tmp_path, polished):
    def interrupt(step):
        if step.log["phase"] == "polish":
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        evott.solve(PROBLEM, out=tmp_path, callback=interrupt, **OPTIONS)
    evott.resume(tmp_path)
    assert search_columns(tmp_path) == search_columns(polished.run)
