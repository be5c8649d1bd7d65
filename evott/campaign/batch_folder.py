"""A batch's folder: `batch.json`, `results.csv`, and a run folder for each run."""

import os
import shutil
from pathlib import Path
from typing import Any, NamedTuple

from evott.formats.atomic import write_bytes, write_text
from evott.formats.file_names import safe_file_name
from evott.formats.formulas import csv_text
from evott.model.errors import InputError
from evott.runs.folder import RECORD, RunFolder, make_folder, read_json, write_json

FORMAT = 1
_RESULT = ("feasible", "soft", "unplaced", "distance", "generations")
COLUMNS = ("instance", "crossover", "seed", "status", *_RESULT, "cpu_seconds", "run", "error")


class RunKey(NamedTuple):
    instance: str
    crossover: str
    seed: int


class BatchFolder:
    """A run folder appears in it whole or not at all, so one that is there is done."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.manifest, self.results = path / "batch.json", path / "results.csv"
        self._rows: dict[RunKey, dict[str, Any]] = {}

    def open(self, wanted: dict[str, dict[str, Any]]) -> None:
        """Join the batch that is here, if `wanted` agrees with it wherever both say something.

        `wanted` has the `settings`, and a hash for each name of the `instances` and `crossovers`.
        """
        for record in sorted(self.path.glob(f"*/*/seed-*/{RECORD}")):
            self._note(RunFolder(record.parent))
        if self.manifest.exists():
            wanted = self._merged(read_json(self.manifest, FORMAT), wanted)
        elif (self.path / RECORD).exists() or self.results.exists():
            raise InputError(f"{self.path}: holds other results, and no {self.manifest.name}")
        write_json(self.manifest, {"format": FORMAT, **wanted})

    def instances(self) -> list[str]:
        """Those that the batch was asked for and could read, whether or not they have runs yet."""
        return (
            list(read_json(self.manifest, FORMAT).get("instances", ()))
            if self.manifest.exists()
            else []
        )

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
        make_folder(path.parent)
        try:
            os.rename(scratch, path)
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from error
        self._note(RunFolder(path))

    def add_failure(self, key: RunKey, error: str) -> None:
        self._rows.setdefault(key, {**key._asdict(), "status": "failed", "error": error})

    def write_results(self) -> None:
        rows = ([self._rows[key].get(column) for column in COLUMNS] for key in sorted(self._rows))
        write_text(self.results, csv_text([COLUMNS, *rows]))

    def rows(self) -> list[dict[str, Any]]:
        return list(self._rows.values())

    def _run_path(self, key: RunKey) -> Path:
        return (
            self.path
            / safe_file_name(key.instance)
            / safe_file_name(key.crossover)
            / f"seed-{key.seed}"
        )

    def _note(self, folder: RunFolder) -> None:
        record = folder.read_record()
        key = RunKey(record["instance"]["name"], record["params"]["crossover"], record["seed"])
        self._rows[key] = {
            **key._asdict(),
            "status": record["status"],
            **{name: (record["result"] or {}).get(name) for name in _RESULT},
            "cpu_seconds": record["cpu_seconds"],
            "run": folder.path.relative_to(self.path).as_posix(),
        }

    def _merged(
        self, stored: dict[str, Any], wanted: dict[str, dict[str, Any]]
    ) -> dict[str, dict[str, Any]]:
        if not all(isinstance(stored.get(part), dict) for part in wanted):
            raise InputError(f"{self.manifest}: damaged: it must have {', '.join(wanted)}")
        # What never gave a run binds nothing: a plug-in that failed may be mended.
        binding = {
            "settings": set(stored["settings"]) if self._rows else set(),
            "instances": {key.instance for key in self._rows},
            "crossovers": {key.crossover for key in self._rows},
        }
        for part, entries in wanted.items():
            for name, value in entries.items():
                if name in binding[part] and (before := stored[part].get(name, value)) != value:
                    change = (
                        f"{name} = {before}, not {value}"
                        if part == "settings"
                        else f"another {name!r}"
                    )
                    raise InputError(
                        f"{self.path}: its runs were made with {change}; use a new folder"
                    )
        return {part: {**stored[part], **entries} for part, entries in wanted.items()}
