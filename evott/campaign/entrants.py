"""Entrants and their costs, from batches, entry files and tables of published results."""

import json
import re
import warnings
import zipfile
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from evott.analysis.published import parse_figure, read_published
from evott.formats.spreadsheets.files.decoding import decode_all
from evott.formats.text import unreadable
from evott.model.errors import InputError, InputNote
from evott.model.labels import listing
from evott.runs.folder import RECORD
from evott.runs.setups import gather_runs, overran

MAX_MEMBER_BYTES = 1 << 20


class Entrant(NamedTuple):
    name: str
    costs: dict[str, float | None]  # None where it found no feasible timetable in time
    overruns: Mapping[str, list[str]] = {}  # by instance, the runs that rule 14 disqualifies


def read_entrants(path: Path) -> list[Entrant]:
    if path.is_dir():
        return _from_batch(path)
    if path.suffix.lower() == ".zip":
        return [_from_entry(path)]
    columns, unused = read_published(path)
    if unused:
        warnings.warn(f"{path}: no entrant: {listing(unused)}", InputNote, stacklevel=2)
    return [
        Entrant(column.name, {name: figure.value for name, figure in column.figures.items()})
        for column in columns
    ]


def _from_batch(path: Path) -> list[Entrant]:
    """Each set-up enters with its best feasible run on each instance."""
    costs: dict[str, dict[str, float | None]] = {}
    overruns: dict[str, dict[str, list[str]]] = {}
    for run in gather_runs([path]):
        best, result = costs.setdefault(run.setup, {}), run.record["result"]
        so_far, late = best.setdefault(run.instance, None), overruns.setdefault(run.setup, {})
        if overran(run.record):
            late.setdefault(run.instance, []).append(str(run.folder.path))
        elif run.record["status"] == "finished" and result["feasible"]:
            best[run.instance] = result["soft"] if so_far is None else min(so_far, result["soft"])
    name = path.resolve().name
    return [
        Entrant(name if len(costs) == 1 else f"{name} {setup}", own, overruns[setup])
        for setup, own in costs.items()
    ]


def _from_entry(path: Path) -> Entrant:
    """`details.txt` gives the costs, in the order of the solutions' names."""
    try:
        with zipfile.ZipFile(path) as archive:
            content = _member(archive, "details.txt")
            solutions = sorted(
                n for n in archive.namelist() if re.fullmatch(r"[^/]+\.(sln|xml)", n)
            )
            instances = [PurePosixPath(name).stem for name in solutions]
            late = {name: [f"runs/{name}"] for name in instances if _overran_in(archive, name)}
    except OSError as error:
        raise unreadable(path, error) from error
    except Exception as error:  # zipfile raises many kinds
        raise InputError(
            f"{path}: not an entry, which is a zip file with details.txt: {error}"
        ) from error
    lines = [
        line.strip() for line in decode_all({path: content})[path].splitlines() if line.strip()
    ]
    costs = [
        parse_figure(cell, f"{path}, details.txt, item {n}").value
        for n, cell in enumerate(lines[2:], 3)
    ]
    if not costs or len(costs) != len(solutions):
        raise InputError(
            f"{path}: details.txt has {len(costs)} costs for {len(solutions)} solutions"
        )
    return Entrant(lines[0], dict(zip(instances, costs, strict=True)) | dict.fromkeys(late), late)


def _overran_in(archive: zipfile.ZipFile, instance: str) -> bool:
    """Only evott's own entries carry their runs."""
    record = f"runs/{instance}/{RECORD}"
    return record in archive.namelist() and overran(json.loads(_member(archive, record)))


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as member:
        return member.read(MAX_MEMBER_BYTES)
