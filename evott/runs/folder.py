"""A run folder's files, and its `run.json`. docs/formats.md describes them."""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from evott.formats.archive import require_format
from evott.formats.atomic import make_folders, write_bytes, write_text
from evott.formats.format import SOLUTION_SUFFIXES
from evott.formats.registry import format_of, read_solution
from evott.formats.stored_problem import load_problem, problem_digest
from evott.formats.text import read_bytes, read_text
from evott.model.checker import Verdict, check
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.timetable import Timetable

FORMAT = 3
RECORD = "run.json"
_RECORD_TYPES: dict[str, Any] = {
    "search_version": int,
    "status": str,
    "seed": int,
    "params": dict,
    "instance": dict,
    "plugins": dict,
    "versions": dict,
    "cpu_seconds": int | float,
    "result": dict | None,
}
_INSTANCE_KEYS = ("name", "sha256", "digest")
_RESULT_KEYS = ("feasible", "soft", "unplaced", "distance", "generations", "stopped_by")


def read_json(path: Path, newest_format: int) -> dict[str, Any]:
    try:
        content = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: damaged: {error.msg}") from error
    require_format(
        path, content.get("format") if isinstance(content, dict) else None, newest_format
    )
    return dict(content)


def write_json(path: Path, content: dict[str, Any]) -> None:
    write_text(path, json.dumps(content, indent=2) + "\n")


def make_folder(path: Path) -> None:
    try:
        make_folders(path)
    except OSError as error:
        cause = "it is a file" if path.is_file() else error.strerror
        raise InputError(f"{path}: cannot be made a folder: {cause}") from error


def write_copy(path: Path, content: bytes) -> None:
    """Keep a copy of an input. Another file in its place would be the user's, not a run's."""
    if path.is_file() and read_bytes(path) != content:
        raise InputError(f"{path}: a run would write over this file; choose another folder")
    make_folder(path.parent)
    write_bytes(path, content)


def _are_stretches(earlier: Any) -> bool:
    return isinstance(earlier, list) and all(
        isinstance(stretch, dict) and isinstance(stretch.get(key), dict)
        for stretch in earlier
        for key in ("params", "versions")
    )


class RunFolder:
    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        self.record = self.path / RECORD
        self.plugins = self.path / "plugins"
        self.problem = self.path / "problem.npz"
        self.checkpoint = self.path / "checkpoint.npz"
        self.log = self.path / "log.csv"
        self.births = self.path / "births.csv"
        self.snapshots = self.path / "snapshots.csv"

    @property
    def best(self) -> Path:
        """The one that is there. Its suffix goes by the problem's format."""
        paths = [self.path / f"best{suffix}" for suffix in SOLUTION_SUFFIXES]
        return next(filter(os.path.lexists, paths), paths[0])

    def best_of(self, problem: Problem) -> Path:
        return self.path / f"best{format_of(problem).solution_suffix}"

    def start_of(self, problem: Problem) -> Path:
        return self.best_of(problem).with_stem("start")

    def plugin(self, role: str) -> Path:
        return self.plugins / f"{role}.py"

    def helper(self, role: str, name: str) -> Path:
        return self.plugins / role / name

    def require_unused(self) -> None:
        for file in (
            self.record,
            self.best,
            self.log,
            self.births,
            self.snapshots,
            self.checkpoint,
        ):
            if os.path.lexists(file):
                raise InputError(
                    f"{self.path}: already holds a run ({file.name}); choose another folder"
                )

    def owns(self, path: Path) -> bool:
        """Whether a run keeps, or would keep, a file there. Some disks ignore case."""
        own = {file.name for file in vars(self).values() if file is not self.path}
        own |= {stem + suffix for stem in ("best", "start") for suffix in SOLUTION_SUFFIXES}
        return path.relative_to(self.path).parts[0].casefold() in own

    def read_record(self) -> dict[str, Any]:
        if not self.record.is_file():
            cause = f"it has no {RECORD}" if self.path.is_dir() else "there is no such folder"
            raise InputError(f"{self.path}: not a run folder: {cause}")
        record = read_json(self.record, FORMAT)
        faults = [
            key for key, kind in _RECORD_TYPES.items() if not isinstance(record.get(key, ()), kind)
        ]
        if not faults:
            faults += [key for key in _INSTANCE_KEYS if key not in record["instance"]]
            faults += [
                key for key in _RESULT_KEYS if record["result"] and key not in record["result"]
            ]
            faults += ["earlier"] * (not _are_stretches(record.get("earlier", [])))
            faults += ["result"] * (record["status"] == "finished" and not record["result"])
        if faults:
            raise InputError(
                f"{self.record}: damaged: {faults[0]!r} is missing or of the wrong type"
            )
        return record

    def read_problem(self) -> Problem:
        expected = self.read_record()["instance"]["digest"]
        problem = load_problem(self.problem)
        if problem_digest(problem) != expected:
            raise InputError(f"{self.problem}: not the problem that {RECORD} describes")
        return problem

    def read_best(self, problem: Problem) -> Timetable:
        return read_solution(self.best_of(problem), problem)

    def verdict_of(self, problem: Problem, best: Timetable) -> Verdict:
        """A user's cost is taken from the record, so that none of the folder's code runs."""
        verdict = check(problem, best)
        recorded = (self.read_record()["result"] or {}).get("soft_by_kind", {})
        own = {name: cost for name, cost in recorded.items() if name in problem.user_costs}
        return replace(verdict, soft_by_kind=verdict.soft_by_kind | own)


def find_runs(path: Path) -> list[RunFolder]:
    """The run folder itself, or all the run folders beneath it."""
    if not path.is_dir():
        raise InputError(f"{path}: not a run or a batch: there is no such folder")
    found = []
    for root, folders, files in os.walk(path):
        folders[:] = [] if RECORD in files else sorted(f for f in folders if not f.startswith("."))
        found += [RunFolder(root)] * (RECORD in files)
    if not found:
        raise InputError(f"{path}: holds no run")
    return found
