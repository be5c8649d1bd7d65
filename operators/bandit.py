"""A bandit that learns which of several crossovers pays, by adaptive pursuit.

An arm is rewarded if its child gained more than children lately have. The arm with the best record
is drawn ever more often, and each of the others at the rate `least`.
"""

from typing import Any

import numpy as np

import evott


def majority(parents: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    votes = (parents[1:, None] == parents[1:]).sum(axis=1)
    return np.take_along_axis(parents[1:], votes.argmax(axis=0)[None], axis=0)[0]


def scanning(parents: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    givers = rng.integers(len(parents), size=(1, parents.shape[1]))
    return np.take_along_axis(parents, givers, axis=0)[0]


def father(parents: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return parents[1]


ARMS = {"majority": majority, "scanning": scanning, "father": father}


def crossover(
    parents: np.ndarray,
    problem: evott.Problem,
    rng: np.random.Generator,
    context: Any,
    rate: float = 0.05,
    least: float = 0.05,
) -> np.ndarray:
    state, last, names = context.state, context.last, list(ARMS)
    if last is None:
        state.update(worth=np.full(len(ARMS), 0.5), odds=np.full(len(ARMS), 1 / len(ARMS)), usual=0)
    else:
        arm, worth = names.index(last.arm), state["worth"]
        worth[arm] += rate * ((last.gain > state["usual"]) - worth[arm])
        state["usual"] += rate * (last.gain - state["usual"])
        aim = least + (1 - least * len(ARMS)) * (np.arange(len(ARMS)) == worth.argmax())
        state["odds"] += rate * (aim - state["odds"])
    name = names[rng.choice(len(ARMS), p=state["odds"])]
    odds = {f"odds_{arm}": round(p, 3) for arm, p in zip(names, state["odds"], strict=True)}
    context.log(arm=name, **odds)
    return ARMS[name](parents, rng)
