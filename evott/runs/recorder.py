"""Keeping a run folder up to date as the run goes."""

import os
from contextlib import ExitStack, closing, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from evott.evolution.evolution import Evolution
from evott.formats.archive import pack, unpack
from evott.formats.atomic import FileHeld, patiently, write_bytes
from evott.formats.registry import write_solution
from evott.model.checker import Verdict
from evott.model.errors import InputError
from evott.model.timetable import Timetable
from evott.runs.folder import RunFolder, write_json
from evott.runs.logs import BIRTH_COLUMNS, Log, add_columns, complete_text, cut_after, read_log
from evott.runs.migration import upgraded_checkpoint
from evott.runs.rows import Row, snapshot_rows

CHECKPOINT_FORMAT = 3
SNAPSHOTS, FEWEST_SNAPSHOTS = 20, 4


class Recorder:
    """The logs always reach at least as far as the checkpoint, and `run.json` is written last."""

    def __init__(self, folder: RunFolder, record: dict[str, Any], evolution: Evolution) -> None:
        self._folder, self._record, self._evolution = folder, record, evolution
        self._files = ExitStack()
        self._log, self._births, self._snapshots = (
            self._files.enter_context(closing(Log(path)))
            for path in (folder.log, folder.births, folder.snapshots)
        )
        self._birth_columns = dict.fromkeys(_header_of(folder.births))
        self._snapshot_at = self._snapshot_step = -1
        self._snapshot_every = evolution.context.params.snapshots

    def close(self) -> None:
        self._files.close()

    def log(self, generation: Row, birth: Row) -> None:
        if not birth.keys() <= self._birth_columns.keys():
            self._widen_births(birth)
        self._births.append([self._birth_columns | birth])
        self._log.append([generation])
        if self._snapshot_every:
            if generation["generation"] % self._snapshot_every == 0:
                self.snapshot()
        elif (step := int(generation["progress"] * self._snapshot_steps)) > self._snapshot_step:
            self._snapshot_step = step
            self.snapshot()

    def _widen_births(self, birth: Row) -> None:
        """A plug-in may log a new column at any birth. The file is then replaced by a wider one."""
        if self._birth_columns:
            self._births.close()
            add_columns(self._folder.births, list(birth))
            self._births = self._files.enter_context(closing(Log(self._folder.births)))
        self._birth_columns |= dict.fromkeys(birth)

    @cached_property
    def _snapshot_steps(self) -> int:
        """Members that hold rooms and sections are stored less often, to take the same space."""
        slots, _, *parts = self._evolution.best_individual().solution
        share = len(slots) / (len(slots) + sum(map(len, parts)))
        return max(round(SNAPSHOTS * share), FEWEST_SNAPSHOTS)

    def snapshot(self) -> None:
        is_due = self._snapshot_every != 0 and self._snapshot_at < self._evolution.generation
        if is_due and self._evolution.population:
            self._snapshot_at = self._evolution.generation
            self._snapshots.append(snapshot_rows(self._evolution))

    def checkpoint(self) -> None:
        """Only between births."""
        for log in (self._log, self._births, self._snapshots):
            log.sync()
        facts, arrays = self._evolution.state()
        facts["run"] = _identity(self._record)
        write_bytes(self._folder.checkpoint, pack(CHECKPOINT_FORMAT, facts, arrays))

    def save(
        self,
        timetable: Timetable,
        verdict: Verdict,
        status: str,
        stopped_by: str | None,
        cpu_seconds: float,
    ) -> None:
        problem = self._evolution.context.problem
        write_solution(self._folder.best_of(problem), timetable, problem, cpu_seconds)
        ending = {"generations": self._evolution.generation, "stopped_by": stopped_by}
        self._record.update(
            status=status, cpu_seconds=round(cpu_seconds, 3), result={**verdict.as_dict(), **ending}
        )
        write_json(self._folder.record, self._record)
        if status == "finished":
            with suppress(FileNotFoundError, FileHeld):  # a finished run never reads it
                patiently(os.unlink, self._folder.checkpoint)


def _header_of(log: Path) -> list[str]:
    header = complete_text(log).partition("\n")[0].strip()
    return header.split(",") if header else []


def rewind(folder: RunFolder, record: dict[str, Any], evolution: Evolution) -> float:
    """Bring a new evolution, and the logs, to the checkpoint. Returns the CPU time spent so far,
    which includes what was lost after it."""
    rows = read_log(folder.log, "generation", "cpu_seconds", "progress")
    if folder.checkpoint.exists():
        _restore(folder, record, evolution)
    if len(rows) < evolution.generation:
        raise InputError(
            f"{folder.log}: ends before the checkpoint's generation {evolution.generation}"
        )
    for row in rows[: evolution.generation]:
        evolution.logbook.record(**row)
    for path in (folder.log, folder.births, folder.snapshots):
        cut_after(path, evolution.generation)
    add_columns(folder.births, BIRTH_COLUMNS)
    if evolution.population:
        add_columns(folder.snapshots, list(snapshot_rows(evolution)[0]))
    return float(max(record["cpu_seconds"], rows[-1]["cpu_seconds"] if rows else 0))


def _restore(folder: RunFolder, record: dict[str, Any], evolution: Evolution) -> None:
    advice = "delete it to start this run again from its seed"
    try:
        facts, arrays = unpack(folder.checkpoint, CHECKPOINT_FORMAT)
    except InputError as error:
        raise InputError(f"{error}; {advice}" if "damaged" in str(error) else str(error)) from error
    try:
        stretches = [record, *({**record, **earlier} for earlier in record.get("earlier", ()))]
        if facts["run"] not in map(_identity, stretches):
            raise ValueError("it belongs to another run")
        evolution.restore(*upgraded_checkpoint(facts, arrays))
    except (KeyError, TypeError, ValueError, IndexError) as error:
        raise InputError(f"{folder.checkpoint}: damaged: {error}; {advice}") from error


def _identity(record: dict[str, Any]) -> list[Any]:
    return [record["seed"], record["instance"]["digest"], record["params"]]
