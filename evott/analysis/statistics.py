"""The tests behind a comparison, on plain arrays. docs/analysis.md explains them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

ALPHA = 0.05
ALWAYS_EXACT_PAIRS = 100
_MOST_ADDITIONS = 500_000_000  # for an exact p of more pairs: about half a second
_LARGEST_STEPS = 1024  # to which the largest score is rounded where that would take longer
_WEIGHT_STEPS = 64  # a block's weight is rounded, by at most 1%, so that sums are whole numbers


class SignedRanks(NamedTuple):
    p_value: float
    effect_size: float
    votes: list[float]  # each block's, from -1 where all its differences are negative to 1


class Friedman(NamedTuple):
    statistic: float
    p_value: float


def blocked_signed_ranks(blocks: Sequence[ArrayLike]) -> SignedRanks:
    """Wilcoxon's two-sided signed-rank test, with differences ranked within their block.

    A block's vote is its rank-biserial correlation times the share of its differences that are
    not 0. So neither the size of its differences nor their number gives it more say. The
    statistic is the sum of the votes, and its distribution that under all flips of the signs.
    """
    from scipy import stats

    signed, divisors = [], []
    for block in map(np.asarray, blocks):
        untied = block[block != 0]
        signed.append((2 * stats.rankdata(np.abs(untied)) * np.sign(untied)).astype(np.int64))
        divisors.append(len(block) * (len(untied) + 1))
    votes = [int(ranks.sum()) / divisor for ranks, divisor in zip(signed, divisors, strict=True)]
    if not any(map(len, signed)):
        return SignedRanks(1.0, 0.0, votes)
    scale = _WEIGHT_STEPS * max(divisors)
    scores = np.concatenate([r * round(scale / d) for r, d in zip(signed, divisors, strict=True)])
    return SignedRanks(_sign_flip_p(scores), float(scores.sum() / np.abs(scores).sum()), votes)


def _sign_flip_p(scores: NDArray[np.int64]) -> float:
    scores = scores // np.gcd.reduce(scores)
    lesser = int(min(scores[scores > 0].sum(), -scores[scores < 0].sum()))
    if len(scores) > ALWAYS_EXACT_PAIRS and len(scores) * lesser > _MOST_ADDITIONS:
        return _nearly_exact_p(scores)
    return min(2 * float(_chances_of_sums(np.abs(scores), lesser).sum()), 1.0)


def _nearly_exact_p(scores: NDArray[np.int64]) -> float:
    """The largest scores are flipped exactly, as a few may dominate. The rest sum to a normal."""
    from scipy import stats

    by_size = scores[np.argsort(-np.abs(scores), kind="stable")]
    by_size = by_size * (_LARGEST_STEPS / abs(by_size[0]))
    large, small = (
        np.rint(by_size[:ALWAYS_EXACT_PAIRS]).astype(np.int64),
        by_size[ALWAYS_EXACT_PAIRS:],
    )
    # What the rounding took from a score is flipped along with the small ones.
    small = np.concatenate([small, by_size[:ALWAYS_EXACT_PAIRS] - large])
    total = int(np.abs(large).sum())
    sums = 2 * np.arange(total + 1) - total
    beyond = stats.norm.sf(abs(by_size.sum()) - sums, scale=math.sqrt((small**2).sum()))
    return min(2 * float(_chances_of_sums(np.abs(large), total) @ beyond), 1.0)


def _chances_of_sums(sizes: NDArray[np.int64], most: int) -> NDArray[np.float64]:
    """Of each sum up to `most`, if each size counts by the toss of a coin."""
    chances = np.zeros(most + 1)
    chances[0] = 1
    for size in sizes:
        chances[size:] += chances[: max(len(chances) - size, 0)]
        chances /= 2
    return chances


def holm(p_values: list[float]) -> list[float]:
    """Holm's step-down correction, which SciPy lacks."""
    order = np.argsort(p_values)
    scaled = np.array(p_values)[order] * np.arange(len(order), 0, -1)
    return list(np.minimum(np.maximum.accumulate(scaled), 1)[np.argsort(order)].tolist())


def fewest_pairs(tests: int) -> int:
    """With fewer that differ, not even a clean sweep's p of 2 / 2^n outlasts Holm's correction."""
    return math.floor(math.log2(2 * tests / ALPHA)) + 1


def friedman(ranks: NDArray[np.float64]) -> Friedman:
    """From a row of ranks for each block, with the correction for ties."""
    from scipy import stats

    if (ranks == ranks[:, :1]).all():
        return Friedman(0.0, 1.0)
    return Friedman(*map(float, stats.friedmanchisquare(*ranks.T)))


def critical_difference(setups: int, blocks: int) -> float:
    """Nemenyi's: two mean ranks that are further apart differ."""
    from scipy import stats

    quantile = stats.studentized_range.ppf(1 - ALPHA, setups, np.inf) / math.sqrt(2)
    return float(quantile * math.sqrt(setups * (setups + 1) / (6 * blocks)))


def mean_and_interval(sample: ArrayLike) -> tuple[float | None, list[float] | None]:
    """Student's 95% interval."""
    values = np.asarray(sample, float)
    if len(values) < 2:
        return (float(values[0]) if len(values) else None), None
    reach = interval_of_sum([values])
    return float(values.mean()), [float(values.mean() - reach), float(values.mean() + reach)]


def interval_of_sum(samples: Sequence[NDArray[np.float64]]) -> float:
    """Half the 95% interval of the sum of the samples' means, by Welch and Satterthwaite."""
    from scipy import stats

    sizes = np.array([len(sample) for sample in samples])
    if sizes.min() < 2:
        return math.nan
    variances = np.array([sample.var(ddof=1) for sample in samples]) / sizes
    if not variances.any():
        return 0.0
    freedom = variances.sum() ** 2 / (variances**2 / (sizes - 1)).sum()
    return float(stats.t.ppf(1 - ALPHA / 2, freedom) * math.sqrt(variances.sum()))
