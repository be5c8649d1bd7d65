"""A batch's `batch.json`: its instances, and the set-up behind each folder of runs."""

from pathlib import Path
from typing import Any, NamedTuple

from evott.formats.file_names import safe_file_name
from evott.model.errors import InputError
from evott.runs.folder import read_json, write_json

FORMAT = 3
BATCH_RECORD, RESULTS = "batch.json", "results.csv"


class SetupRecord(NamedTuple):
    settings: dict[str, Any]  # the parameters, with each plug-in's hash, and the versions
    preset: str | None
    swept: list[str]


class BatchRecord(NamedTuple):
    instances: dict[str, str]  # each name's digest
    setups: dict[str, SetupRecord]  # by the name of its folders


def read_batch_record(batch: Path) -> BatchRecord:
    """An empty one where the folder has none."""
    path = batch / BATCH_RECORD
    if not path.exists():
        return BatchRecord({}, {})
    stored = read_json(path, FORMAT)
    try:
        setups = _setups_of_format_1(stored) if stored["format"] == 1 else stored["setups"]
        return BatchRecord(
            dict(stored["instances"]),
            {
                name: SetupRecord(
                    dict(setup["settings"]),
                    setup["preset"] and str(setup["preset"]),
                    [str(parameter) for parameter in setup["swept"]],
                )
                for name, setup in setups.items()
            },
        )
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        cause = (
            f"{error} is missing" if isinstance(error, KeyError) else "a part has the wrong type"
        )
        raise InputError(f"{path}: damaged: {cause}") from error


def write_batch_record(batch: Path, record: BatchRecord) -> None:
    setups = {name: setup._asdict() for name, setup in record.setups.items()}
    content = {"format": FORMAT, "instances": record.instances, "setups": setups}
    write_json(batch / BATCH_RECORD, content)


def _setups_of_format_1(stored: dict[str, Any]) -> dict[str, Any]:
    """There, set-ups differed only in their crossover."""
    return {
        safe_file_name(name): {
            "settings": {**stored["settings"], "crossover": identity},
            "preset": None,
            "swept": [],
        }
        for name, identity in stored["crossovers"].items()
    }
