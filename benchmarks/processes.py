"""Running this checkout's evott in a process of its own, with the system's count of its cost."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from evott.environment import ONE_THREAD
from evott.model.errors import InputError

ROOT = Path(__file__).resolve().parents[1]
# One instance for each family of kernels.
POST_ENROLMENT, FACULTY = ROOT / "instances/small.tim", ROOT / "instances/term.ctt"

Arguments = Sequence[object]


class Finished(NamedTuple):
    status: int
    output: str
    cpu_seconds: float
    megabytes: float  # the peak of the largest process


class Process:
    """Python with these arguments. Its standard error is ours."""

    def __init__(self, arguments: Arguments, environment: Mapping[str, str] | None = None) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="evott-")
        self._usage = Path(self._scratch.name, "usage.json")
        # A batch's runs start in other folders, where they would find an installed evott.
        import_path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
        meter = [sys.executable, "-I", "-S", Path(__file__).with_name("meter.py"), self._usage]
        self._child = subprocess.Popen(
            list(map(str, [*meter, sys.executable, *arguments])),
            env={**os.environ, **ONE_THREAD, "PYTHONPATH": import_path, **(environment or {})},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            text=True,
        )

    def finish(self) -> Finished:
        with self._scratch, self._child:
            try:
                output, _ = self._child.communicate()
            except KeyboardInterrupt:
                self.stop()
                raise
            if (status := self._child.returncode) not in (0, 1, 2) or not self._usage.exists():
                raise InputError(f"a process ended with status {status}")
            return Finished(status, output, *json.loads(self._usage.read_text()))

    def stop(self) -> None:
        self._child.terminate()
        self._child.wait()


def output_of(finished: Finished) -> str:
    """A command that prints nothing has failed, and has said why."""
    if not finished.output:
        raise InputError(f"a command failed with status {finished.status}, as it says above")
    return finished.output


@cache
def compile_kernels(instance: Path, **environment: str) -> None:
    """A process that compiles is larger and slower than one that finds the cache."""
    script = "import evott, sys; print(evott.solve(evott.read(sys.argv[1]), generations=1))"
    output_of(Process(["-c", script, instance], environment).finish())
