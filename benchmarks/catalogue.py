"""The instances that the manual's figures are of, each with the digest of its problem."""

import csv
import warnings
from pathlib import Path
from typing import NamedTuple

import evott
from evott.formats.stored_problem import problem_digest
from evott.model.errors import InputNote

CATALOGUE = Path(__file__).with_name("catalogue.csv")


class Entry(NamedTuple):
    name: str  # as the public repositories and the published figures have it
    family: str
    other_name: str  # as its competition had it, where that differs
    digest: str


def read_catalogue() -> dict[str, Entry]:
    with open(CATALOGUE, newline="", encoding="utf-8") as file:
        return {row["name"]: Entry(**row) for row in csv.DictReader(file)}


def digest_of(path: Path) -> str:
    """Line ends, the 2002 or 2007 form, and what `.ectt` adds to `.ctt` do not change it."""
    with warnings.catch_warnings(action="ignore", category=InputNote):
        return problem_digest(evott.read(path))
