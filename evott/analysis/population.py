"""What the snapshots tell: where the members lie, and which events cost them something."""

import numpy as np
import pandas as pd

from evott.analysis.loading import KEYS, Runs
from evott.analysis.members import loaded_search, stored_slots, stored_solutions
from evott.model.edition import course_title
from evott.model.errors import InputError
from evott.model.labels import names_of
from evott.model.problem import Problem
from evott.model.twins import twins_of

_WHEN = [*KEYS, "generation", "progress"]
_MOST_DENSE = 500  # members; for more, only the two leading axes are solved for


def population_map(runs: Runs) -> pd.DataFrame:
    """Each stored member at `x` and `y`, by classical scaling of the distances within its run.

    `x_share` and `y_share` are the shares of the run's variance along those axes.
    """
    maps = []
    for run, members in _snapshots_by_run(runs):
        distinct = members.drop_duplicates("individual")
        places = twins_of(run.problem).places(stored_slots(distinct, run.problem))
        points, shares = _leading_axes(places)
        where = pd.DataFrame(points, distinct["individual"], ["x", "y"])
        own = members[[*_WHEN, "individual", "hard", "soft"]].join(where, on="individual")
        maps.append(own.assign(x_share=shares[0], y_share=shares[1]))
    return pd.concat(maps, ignore_index=True)


def _leading_axes(places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """With a flag for each place, the squared distance of two members is twice the meetings in
    which they differ. So classical scaling is the principal components of those flags."""
    from scipy import sparse
    from scipy.sparse.linalg import LinearOperator, eigsh

    count, meetings = places.shape
    columns = np.unique(places.ravel(), return_inverse=True)[1]
    starts = np.arange(count + 1) * meetings
    flags = sparse.csr_array((np.ones(places.size), columns, starts))
    variance = (places.size - (flags.sum(axis=0) ** 2).sum() / count) / 2
    if variance < 1e-9:
        return np.zeros((count, 2)), np.zeros(2)
    if count <= _MOST_DENSE:
        centring = np.eye(count) - 1 / count
        values, vectors = np.linalg.eigh(centring @ (flags @ flags.T).toarray() @ centring / 2)
    else:

        def times(vector: np.ndarray) -> np.ndarray:
            product = flags @ (flags.T @ (vector - vector.mean()))
            return np.asarray((product - product.mean()) / 2)

        products = LinearOperator((count, count), times, dtype=float)
        values, vectors = eigsh(products, 2, v0=np.sqrt(np.arange(count)))
    values, vectors = values[:-3:-1].clip(0), vectors[:, :-3:-1]
    # An axis has no direction of its own, so the last member is put on its positive side.
    return vectors * np.where(vectors[-1] < 0, -1, 1) * np.sqrt(values), values / variance


def costly_events(runs: Runs) -> pd.DataFrame:
    """For each snapshot and event, the members' mean `soft` cost and broken rules (`hard`) that
    it takes part in, and the share of the members in which it is `paying` either."""
    frames = []
    for run, members in _snapshots_by_run(runs):
        search, distinct = loaded_search(run.problem), members.drop_duplicates("individual")
        event_of, names = pd.factorize(pd.Index(_event_names(run.problem)))
        solutions = zip(distinct["individual"], stored_solutions(distinct, search), strict=True)
        costs = {
            individual: [np.bincount(event_of, part) for part in search.event_costs(solution)]
            for individual, solution in solutions
            if solution
        }
        for when, ids in members[members["individual"].isin(costs)].groupby(_WHEN)["individual"]:
            hard, soft = np.array([costs[individual] for individual in ids]).swapaxes(0, 1)
            parts = {"soft": soft, "hard": hard, "paying": hard + soft > 0}
            means = {name: part.mean(axis=0) for name, part in parts.items()}
            frames.append(
                pd.DataFrame({**dict(zip(_WHEN, when, strict=True)), "event": names, **means})
            )
    if not frames:
        raise InputError("an earlier release stored these runs' members without their rooms")
    return pd.concat(frames, ignore_index=True)


def _event_names(problem: Problem) -> list[str]:
    """For each meeting."""
    names = names_of(problem)
    return list(map(course_title, names.events, names.sections or [""] * problem.n_events))


def _snapshots_by_run(runs: Runs) -> list[tuple[Runs, pd.DataFrame]]:
    found = [(run, run.with_progress(run.snapshots)) for run in runs.each()]
    if not (found := [(run, members) for run, members in found if len(members)]):
        raise InputError("these runs stored no members; see the parameter `snapshots`")
    return found
