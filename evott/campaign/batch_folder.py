"""A batch's folder: `batch.json`, `results.csv`, and a run folder for each run."""

import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from evott.campaign.extending import require_same_instances, stored_name
from evott.campaign.setups import LoadedSetup
from evott.evolution.tuning import DEFAULTS
from evott.formats.atomic import move_folder, write_bytes, write_text
from evott.formats.file_names import safe_file_name
from evott.formats.spreadsheets.formulas import csv_text
from evott.model.errors import InputError
from evott.runs.batch_record import (
    BATCH_RECORD,
    RESULTS,
    BatchRecord,
    read_batch_record,
    write_batch_record,
)
from evott.runs.folder import RECORD, RunFolder, make_folder

_RESULT = ("feasible", "soft", "unplaced", "distance", "generations")
COLUMNS = ("instance", "crossover", "seed", "status", *_RESULT, "cpu_seconds", "run", "error")


class RunKey(NamedTuple):
    instance: str
    setup: str
    seed: int


class BatchFolder:
    """A run folder appears in it whole or not at all, so one that is there is done."""

    def __init__(self, path: Path) -> None:
        self.path, self.results = path, path / RESULTS
        self._record = BatchRecord({}, {})
        self._rows: dict[RunKey, dict[str, Any]] = {}

    def join(self, setups: Sequence[LoadedSetup], digests: dict[str, str]) -> list[str]:
        """The name that each set-up has here; equal ones share it. Nothing is written yet."""
        if not (self.path / BATCH_RECORD).exists() and (
            (self.path / RECORD).exists() or self.results.exists()
        ):
            raise InputError(f"{self.path}: holds other results, and no {BATCH_RECORD}")
        for record in sorted(self.path.glob(f"*/*/seed-*/{RECORD}")):
            self._note(RunFolder(record.parent))
        stored = read_batch_record(self.path)
        # What never gave a run binds nothing: a plug-in that failed may be mended.
        instances, names = {key.instance for key in self._rows}, {key.setup for key in self._rows}
        binding = {name: setup for name, setup in stored.setups.items() if name in names}
        joined = dict(binding)
        try:
            require_same_instances(digests, stored.instances, instances)
            found = [stored_name(setup, binding, joined) for setup in setups]
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from error
        self._record = BatchRecord({**stored.instances, **digests}, joined)
        return found

    def write_record(self) -> None:
        write_batch_record(self.path, self._record)

    def instances(self) -> list[str]:
        """Those that the batch was asked for and could read, whether or not they have runs yet."""
        return list(read_batch_record(self.path).instances)

    def has(self, key: RunKey) -> bool:
        return self._run_path(key).exists()

    def add(self, key: RunKey, files: dict[str, bytes]) -> None:
        scratch, path = self.path / ".incoming", self._run_path(key)
        shutil.rmtree(scratch, ignore_errors=True)
        for name, content in files.items():
            if not (scratch / name).resolve().is_relative_to(scratch.resolve()):
                raise InputError(f"a worker sent a file outside its run folder: {name!r}")
            make_folder((scratch / name).parent)
            write_bytes(scratch / name, content)
        move_folder(scratch, path)
        self._note(RunFolder(path))

    def add_failure(self, key: RunKey, params: dict[str, Any], error: str) -> None:
        self._rows.setdefault(key, {**_row(key, params), "status": "failed", "error": error})

    def write_results(self) -> None:
        """Each swept parameter has a column. A budget is `max_time` or `max_generations`."""
        setups = self._record.setups
        swept = (_column(name) for setup in setups.values() for name in setup.swept)
        columns = list(dict.fromkeys([*COLUMNS, "setup", "preset", *swept]))
        presets = {name: setup.preset for name, setup in setups.items()}
        rows = ({**self._rows[key], "preset": presets.get(key.setup)} for key in sorted(self._rows))
        write_text(self.results, csv_text([columns, *(list(map(r.get, columns)) for r in rows)]))

    def rows(self) -> list[dict[str, Any]]:
        return list(self._rows.values())

    def _run_path(self, key: RunKey) -> Path:
        return self.path / safe_file_name(key.instance) / key.setup / f"seed-{key.seed}"

    def _note(self, folder: RunFolder) -> None:
        record = folder.read_record()
        key = RunKey(record["instance"]["name"], folder.path.parent.name, record["seed"])
        self._rows[key] = {
            **_row(key, record["params"]),
            "status": record["status"],
            **{name: (record["result"] or {}).get(name) for name in _RESULT},
            "cpu_seconds": record["cpu_seconds"],
            "run": folder.path.relative_to(self.path).as_posix(),
        }


def _row(key: RunKey, params: dict[str, Any]) -> dict[str, Any]:
    return {
        **{_column(name): value for name, value in (DEFAULTS | params).items()},
        **key._asdict(),
    }


def _column(parameter: str) -> str:
    return f"max_{parameter}" if parameter in ("time", "generations") else parameter
