"""Runs as pandas data frames."""

import io
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from evott.analysis.members import stored_timetable
from evott.model.errors import InputError
from evott.model.labels import counted, listing
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.runs.logs import BIRTH_COLUMNS, complete_text
from evott.runs.result import Result
from evott.runs.setups import StoredRun, gather_runs

KEYS = ("run", "setup", "instance", "seed")
_TEXT_COLUMNS = {"phase": str, "checksum": str, "operator": str, "parents": str}
_RESULT = ("feasible", "soft", "unplaced", "distance", "same_day", "generations", "stopped_by")
_TAKEN = (*_RESULT, *KEYS, "status", "cpu_seconds", "preset")


class Runs:
    """Four data frames, each led by the columns `run`, `setup`, `instance` and `seed`.

    `results` has a row for each run; the others hold the logs of the same names.
    """

    def __init__(self, stored: Sequence[StoredRun], loaded_setups: Sequence[str] = ()) -> None:
        self.stored = list(stored)
        self.loaded_setups = list(loaded_setups or dict.fromkeys(run.setup for run in stored))

    def __repr__(self) -> str:
        setups, instances = ({getattr(r, key) for r in self.stored} for key in KEYS[1:3])
        counts = {"run": len(self), "set-up": len(setups), "instance": len(instances)}
        return f"<Runs: {', '.join(counted(count, noun) for noun, count in counts.items())}>"

    def __len__(self) -> int:
        return len(self.stored)

    def only(
        self,
        *,
        instance: str | Iterable[str] | None = None,
        setup: str | Iterable[str] | None = None,
        seed: int | Iterable[int] | None = None,
    ) -> "Runs":
        """Each takes one value, or a list of them. A value that no run has is refused."""
        given: dict[str, Any] = {"instance": instance, "setup": setup, "seed": seed}
        wanted = {name: value for name, value in given.items() if value is not None}
        kept = self.stored
        for name, value in wanted.items():
            is_one = isinstance(value, str) or not isinstance(value, Iterable)
            values = [value] if is_one else list(value)
            known = list(dict.fromkeys(_keys(run)[name] for run in self.stored))
            for lacking in (one for one in values if one not in known):
                there = listing(map(repr, known))
                raise InputError(f"no run has the {name} {lacking!r}; there is {there}")
            kept = [run for run in kept if _keys(run)[name] in values]
        if not kept:
            raise InputError(f"no run has {wanted}")
        return Runs(kept, self.loaded_setups)

    def best(self) -> "Runs":
        """The one run with the best timetable."""
        order = ["distance", "unplaced", "same_day", "soft"]
        first = self.results.sort_values(order, kind="stable").index[0]
        return self.each()[first]

    def each(self) -> list["Runs"]:
        """Every run by itself."""
        return [self] if len(self) == 1 else [Runs([r], self.loaded_setups) for r in self.stored]

    def with_progress(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Rows of these runs' logs, each with its generation's `progress`."""
        return rows.merge(self.log[["run", "generation", "progress"]])

    @cached_property
    def results(self) -> pd.DataFrame:
        rows = []
        for run in self.stored:
            record, result = run.record, run.record["result"] or {}
            params = record["params"]
            rows.append(
                {
                    **_keys(run),
                    "status": record["status"],
                    **{name: result.get(name) for name in _RESULT},
                    **{
                        f"{kind}_cost" if kind in _TAKEN or kind in params else kind: cost
                        for kind, cost in result.get("soft_by_kind", {}).items()
                    },
                    "cpu_seconds": record["cpu_seconds"],
                    "preset": run.preset,
                    **{
                        f"max_{k}" if k in ("time", "generations") else k: v
                        for k, v in params.items()
                    },
                }
            )
        return pd.DataFrame(rows)

    @cached_property
    def log(self) -> pd.DataFrame:
        return self._read(
            "log", ["generation", "cpu_seconds", "progress", "best_soft", "diversity"]
        )

    @cached_property
    def births(self) -> pd.DataFrame:
        return self._read("births", ["generation", "operator", "mother", "father", "survived"])

    @property
    def plugin_columns(self) -> list[str]:
        """The columns of `births` that plug-ins logged."""
        return [name for name in self.births if name not in (*KEYS, *BIRTH_COLUMNS)]

    @cached_property
    def snapshots(self) -> pd.DataFrame:
        return self._read("snapshots", ["generation", "individual"])

    @cached_property
    def problem(self) -> Problem:
        """The one instance of these runs."""
        if len({run.instance for run in self.stored}) > 1:
            raise InputError("these runs have several instances; choose with only(instance=...)")
        return self.stored[0].folder.read_problem()

    def timetable(self, member: pd.Series) -> Timetable:
        """The timetable in a row of `snapshots`."""
        return stored_timetable(member, self._by_instance[member["instance"]].problem)

    @cached_property
    def _by_instance(self) -> dict[str, "Runs"]:
        return {name: self.only(instance=name) for name in {run.instance for run in self.stored}}

    def _read(self, name: str, needed: list[str]) -> pd.DataFrame:
        frames = []
        for run in self.stored:
            path = getattr(run.folder, name)
            if (text := complete_text(path)).count("\n") < 2:
                continue
            try:
                frame = pd.read_csv(
                    io.StringIO(text),
                    dtype=_TEXT_COLUMNS,
                    keep_default_na=False,
                    na_values=[""],
                    low_memory=False,
                )
            except ValueError as error:
                raise InputError(f"{path}: damaged: {str(error).strip()}") from error
            words = set(frame.select_dtypes(exclude="number")) - _TEXT_COLUMNS.keys()
            if name == "births":  # a plug-in may log any text, under any name
                words.intersection_update(BIRTH_COLUMNS)
                frame = frame.rename(columns={key: f"{key}_logged" for key in KEYS})
            for column in [*(column for column in needed if column not in frame), *words]:
                raise InputError(f"{path}: damaged: column {column!r} is missing or not numbers")
            frames.append(pd.concat([pd.DataFrame(_keys(run), index=frame.index), frame], axis=1))
        if not frames:
            return pd.DataFrame(columns=[*_keys(self.stored[0]), *needed])
        return pd.concat(frames, ignore_index=True)


def _keys(run: StoredRun) -> dict[str, object]:
    return {
        "run": str(run.folder.path),
        "setup": run.setup,
        "instance": run.instance,
        "seed": run.record["seed"],
    }


def load(*paths: str | Path | Result) -> Runs:
    """Load run folders and batches. A `Result` stands for its run folder."""
    if not paths:
        raise InputError("give at least one run folder or batch")
    return Runs(gather_runs([_folder_of(path) for path in paths]))


def _folder_of(given: str | Path | Result) -> Path:
    if not isinstance(given, Result):
        return Path(given)
    if given.run is None:
        raise InputError("this run kept no logs; give solve a folder for them, as out=...")
    return given.run
