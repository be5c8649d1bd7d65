import pandas as pd
import pytest

import evott
from evott import analysis
from tests.analysis.studies import write_run


def write_logs(run, **columns):
    """A hundred births, evenly spread."""
    generations = pd.DataFrame({"generation": range(1, 101)})
    known = dict.fromkeys(("cpu_seconds", "best_soft", "diversity"), 0)
    log = generations.assign(progress=generations.index / 100, **known)
    log.to_csv(run / "log.csv", index=False)
    births = generations.assign(operator="x", mother=1, father=2, survived=1, **columns)
    births.to_csv(run / "births.csv", index=False)


@pytest.fixture
def runs(tmp_path):
    for seed in (1, 2, 3):
        write_logs(
            write_run(tmp_path / f"own/{seed}", "x", seed, 1, crossover="own"),
            gained=[seed * n for n in range(100)],
            arm=["$a^$"] * 50 + ["b, c"] * 50,
            lucky=[None, True, False, True, True] * 20,
            seed=7,
        )
    write_logs(write_run(tmp_path / "built-in", "y", 1, 1))
    return analysis.load(tmp_path)


def test_a_plugins_numbers_are_averaged_and_the_seeds_give_the_median(runs):
    (line,) = analysis.plot_column(runs, "gained").axes[0].lines
    assert line.get_xydata()[[0, -1]].tolist() == [[0.05, 9], [0.95, 189]]
    assert analysis.plot_column(runs, "lucky").axes[0].lines[0].get_ydata().mean() > 0.7


def test_a_plugins_text_is_drawn_as_shares(runs, tmp_path):
    figure = analysis.plot_column(runs, "arm")
    figure.savefig(tmp_path / "arm.png")
    first, second = (line.get_ydata().tolist() for line in figure.axes[0].lines)
    assert first == second[::-1] == [1] * 5 + [0] * 5


def test_a_plugins_columns_are_known_and_never_hide_the_keys(runs):
    assert runs.plugin_columns == ["gained", "arm", "lucky", "seed_logged"]
    with pytest.raises(evott.InputError, match="did you mean 'gained'"):
        analysis.plot_column(runs, "gainde")
    with pytest.raises(evott.InputError, match="plug-ins logged gained, arm"):
        analysis.plot_column(runs, "width")


def test_a_setup_keeps_its_colour_among_fewer_runs(runs):
    both, one = (
        analysis.plot_column(some, "survived").axes[0].lines
        for some in (runs, runs.only(setup="own"))
    )
    assert one[0].get_color() == both[1].get_color() != both[0].get_color()


def test_only_takes_lists(runs):
    assert len(runs.only(seed=range(1, 3), instance=["x"])) == 2
    assert len(runs.only(instance=("x", "y"), seed=1)) == 2
    with pytest.raises(evott.InputError, match="no run has the instance 'z'"):
        runs.only(instance=["x", "z"])


def test_a_result_loads_if_it_has_a_folder(medium, tmp_path):
    assert len(analysis.load(evott.solve(medium, generations=2, out=tmp_path)).births) == 2
    with pytest.raises(evott.InputError, match="out="):
        analysis.load(evott.solve(medium, generations=1))
