"""What a format of instances must be able to do. `registry.py` lists those that there are."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from evott.model.checker import Verdict
from evott.model.conventions import Conventions
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.timetable import Timetable

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
TEXT_TABLES = (".csv", ".tsv")
SOLUTION_SUFFIXES = (".sln", ".xml")


class Instance(NamedTuple):
    problem: Problem
    files: Sequence[Path]  # that it was read from
    ignored: Sequence[str] = ()  # what in them was not used


class Format(ABC):
    conventions: Conventions
    suffixes: tuple[str, ...]  # of its instances, in lower case
    solution_suffix = ".sln"  # one of SOLUTION_SUFFIXES

    def recognises(self, path: Path) -> bool:
        return path.suffix.lower() in self.suffixes and not path.is_dir()

    @abstractmethod
    def read(self, path: Path, strict: bool) -> Instance:
        """With `strict`, what is not used is a fault."""

    def read_under(self, headings: Path, path: Path, strict: bool) -> Instance:
        """With a table that says what its headings mean."""
        raise InputError(f"{headings}: headings are for tables, and {path} holds none")

    @abstractmethod
    def parse_solution(self, text: str, problem: Problem, source: str) -> Timetable:
        """`source` is what messages call the text."""

    @abstractmethod
    def solution_text(self, timetable: Timetable, problem: Problem) -> str: ...

    def with_runtime(self, solution: str, cpu_seconds: float) -> str:
        """A solution's text with the time that it took, where the format has a place for it."""
        return solution

    def validator_counts(
        self, problem: Problem, timetable: Timetable, verdict: Verdict
    ) -> dict[str, int]:
        """Where its competition's validator counts otherwise than the checker."""
        return {}
