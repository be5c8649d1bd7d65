"""Against SciPy, and the worked example in Demšar, "Statistical comparisons of classifiers over
multiple data sets", JMLR 7 (2006)."""

import numpy as np
import pytest
from scipy import stats

from evott import analysis
from evott.analysis import statistics
from evott.analysis.plots.critical_difference import alike
from evott.analysis.statistics import blocked_signed_ranks, critical_difference, fewest_pairs, holm
from tests.analysis.studies import write_study

# His table 6: the ranks of four methods, a row each, on 14 data sets.
DEMSAR = {
    "C4.5": [4, 1, 4, 4, 4, 1, 3, 2.5, 4, 2.5, 4, 3, 4, 3],
    "m": [3, 2, 1, 1, 2, 2.5, 2, 2.5, 3, 2.5, 2.5, 2, 1, 1],
    "cf": [2, 3, 2, 3, 3, 4, 4, 4, 2, 2.5, 1, 4, 2, 4],
    "m+cf": [1, 4, 3, 2, 1, 2.5, 1, 1, 1, 2.5, 2.5, 1, 3, 2],
}


def test_friedmans_test_gives_demsars_figures(tmp_path):
    """His 9.28 has no correction for ties. Three rows have a tie of two, and one of all four:
    that divides it by 1 - (3 * 6 + 60) / (14 * 60)."""
    costs = {
        name: {f"set{n}": [int(2 * rank) * 3**n] for n, rank in enumerate(ranks)}
        for name, ranks in DEMSAR.items()
    }
    found = analysis.compare(analysis.load(write_study(tmp_path, costs))).friedman
    published = {"m+cf": 1.964, "m": 2.000, "cf": 2.893, "C4.5": 3.143}
    assert found["mean_ranks"] == pytest.approx(published, abs=5e-4)
    assert found["statistic"] * (1 - 78 / 840) == pytest.approx(9.28, abs=5e-3)
    assert found["p_value"] == pytest.approx(stats.chi2.sf(found["statistic"], 3))
    assert found["critical_difference"] == pytest.approx(1.25, abs=5e-3)


def test_nemenyis_quantiles_are_those_of_demsars_table_5():
    found = [critical_difference(k, 1) / np.sqrt(k * (k + 1) / 6) for k in (2, 3, 4, 10)]
    assert found == pytest.approx([1.960, 2.343, 2.569, 3.164], abs=1e-3)


def test_a_bar_joins_each_longest_stretch_of_close_ranks():
    assert alike([1, 1.5, 2, 2.9, 5], 1) == [(1, 2), (2, 2.9)]


@pytest.mark.parametrize("pairs", [1, 6, 30, 150])
def test_on_one_instance_the_test_is_wilcoxons(pairs):
    differences = np.random.default_rng(pairs).normal(0.2, 1, pairs)
    found = blocked_signed_ranks([[0, *differences, 0]])
    assert found.p_value == pytest.approx(stats.wilcoxon(differences, method="exact").pvalue)


def test_with_one_seed_it_is_the_sign_test():
    found = blocked_signed_ranks([[-1]] * 9 + [[1000]] * 2)
    assert found.p_value == pytest.approx(stats.binomtest(9, 11).pvalue)


@pytest.mark.parametrize("seed", range(5))
def test_its_p_is_that_of_all_flips_of_the_signs(seed):
    """With ties and zeros, in three blocks of four."""

    def sum_of_votes(differences):
        blocks = [block[block != 0] for block in differences.reshape(3, 4)]
        return sum(stats.rankdata(abs(b)) @ np.sign(b) / (len(b) + 1) for b in blocks)

    differences = np.random.default_rng(seed).choice([-4, -3, -2, -1, 1, 2], 12) * (
        [0, 1, 1, 1] * 3
    )
    untied = differences != 0

    def statistic(flipped):
        full = np.zeros(12)
        full[untied] = flipped
        return sum_of_votes(full)

    reference = stats.permutation_test(
        [differences[untied]], statistic, permutation_type="samples", n_resamples=np.inf
    )
    found = blocked_signed_ranks(differences.reshape(3, 4))
    assert found.p_value == pytest.approx(reference.pvalue)


def test_a_few_votes_that_dominate_many_pairs_keep_their_exact_p():
    """The 98 cancel out, and tip the sum either way: 2 * (1/2)^4 * 1/2."""
    blocks = [[*range(-49, 0), *range(1, 50)], [1], [1], [1], [1]]
    assert blocked_signed_ranks(blocks).p_value == pytest.approx(0.0625, abs=2e-4)


@pytest.mark.parametrize("sizes", [(60, 60, 40, 30), (150, 1, 1, 1, 1), (200,)])
def test_the_nearly_exact_p_takes_over_smoothly(monkeypatch, sizes):
    rng = np.random.default_rng(1)
    blocks = [rng.integers(-5, 6, size) + 0.1 if size > 1 else [1] for size in sizes]
    exact = blocked_signed_ranks(blocks).p_value
    monkeypatch.setattr(statistics, "_MOST_ADDITIONS", 0)
    assert exact != blocked_signed_ranks(blocks).p_value == pytest.approx(exact, rel=0.02)


@pytest.mark.parametrize("tests", [1, 2, 3, 4, 6, 7, 15, 190])
def test_the_fewest_pairs_are_just_enough(tests):
    def clean_sweeps(pairs):
        return holm([stats.wilcoxon(range(1, pairs + 1)).pvalue] * tests)[0]

    assert clean_sweeps(fewest_pairs(tests)) < 0.05 <= clean_sweeps(fewest_pairs(tests) - 1)


def test_the_interval_of_a_sum_is_welchs():
    a, b = np.array([1.0, 4, 6, 9]), np.array([10.0, 30, 35])
    low, high = stats.ttest_ind(a, -b, equal_var=False).confidence_interval()
    assert statistics.interval_of_sum([a, b]) == pytest.approx((high - low) / 2)
