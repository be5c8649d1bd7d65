"""Finding the instances in the user's folders, and making sure that they are the right ones."""

import os
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

import evott
from benchmarks.catalogue import Entry, digest_of, read_catalogue
from evott.formats.atomic import replacing
from evott.formats.tim import write_tim
from evott.model.errors import InputError
from evott.runs.folder import make_folder

SUFFIXES = (".tim", ".ctt", ".ectt", ".xml")
FACULTIES = "samples"  # the family whose instances are folders of tables
# Events, rooms and students: 1, 3 and 10 times the competition's size.
SCALED = {
    f"generated-{400 * times}": (400 * times, 10 * times, 300 * times) for times in (1, 3, 10)
}
# From small events to large ones, with few rooms and with many.
PLANTED = {
    f"planted-{events}-{rooms}-{students}": (events, rooms, students)
    for events, rooms, counts in (
        (200, 5, (300,)),
        (400, 10, (150, 300, 450, 600, 1000)),
        (400, 20, (600, 1000)),
        (600, 20, (600, 1000)),
    )
    for students in counts
}
GENERATED = SCALED | PLANTED


class Data:
    """A file is found by its name at any depth, and read only if a suite asks for it."""

    def __init__(self, folders: Sequence[Path], out: Path) -> None:
        self.catalogue, self._own = read_catalogue(), out / "instances"
        self.unknown: list[str] = []
        self._candidates: dict[str, list[Path]] = {name: [] for name in self.catalogue}
        self._checked: dict[str, Path] = {}
        self._faults: dict[str, str] = {}
        entries = {
            name.casefold(): entry
            for entry in self.catalogue.values()
            for name in filter(None, (entry.name, entry.other_name))
        }
        for path in (path for folder in folders for path in _beneath(folder, out)):
            is_file = path.suffix.lower() in SUFFIXES
            entry = entries.get((path.stem if is_file else path.name).casefold())
            if entry and (path.is_dir() if entry.family == FACULTIES else is_file):
                self._candidates[entry.name].append(path)
            elif is_file:
                self.unknown.append(path.name)

    def family(self, family: str) -> list[str]:
        return [entry.name for entry in self.catalogue.values() if entry.family == family]

    def fault(self, name: str) -> str | None:
        """Why the instance cannot be used, if it cannot."""
        if name not in (*GENERATED, *self._checked, *self._faults):
            self._check(self.catalogue[name])
        return self._faults.get(name)

    def path(self, name: str) -> Path:
        """Of an instance without a fault. A run is named for its file, so it may be a copy."""
        found = self._checked.get(name)
        if found and (found.stem == name or found.is_dir()):
            return found
        make_folder(self._own)
        path = self._own / f"{name}{found.suffix if found else '.tim'}"
        if found:
            with replacing(path) as scratch:
                shutil.copyfile(found, scratch)
        elif not path.exists():
            write_tim(path, evott.generate(*GENERATED[name], seed=1)[0])
        return path

    def _check(self, entry: Entry) -> None:
        fault = "not found"
        for path in self._candidates[entry.name]:
            try:
                if digest_of(path) == entry.digest:
                    self._checked[entry.name] = path
                    return
                fault = f"{path} holds another problem"
            except InputError as error:
                fault = str(error)
        self._faults[entry.name] = fault


def _beneath(folder: Path, out: Path) -> Iterator[Path]:
    """The folder and all in it, but for hidden folders and our own results."""
    seen = {out.resolve()}
    for root, folders, files in os.walk(folder, followlinks=True):
        if (real := Path(root).resolve()) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield Path(os.path.abspath(root))
        yield from (Path(root, name) for name in sorted(files))
