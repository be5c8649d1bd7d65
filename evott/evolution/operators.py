"""Turning the operator names and functions in the parameters into what a birth calls."""

from dataclasses import dataclass

from evott.evolution.crossovers import Crossover
from evott.evolution.mutations import Mutation
from evott.evolution.replacements import Replacement
from evott.evolution.selections import Selection


@dataclass(frozen=True)
class Operators:
    crossover: Crossover
    mutation: Mutation
    selection: Selection
    replacement: Replacement
    local_search: str | Mutation
    names: dict[str, str]
