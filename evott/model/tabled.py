"""What a problem remembers of its tables. No rule depends on it, and a run does not store it."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple


class Present(NamedTuple):
    """The timetable that an export among them held: rows of text, each with its number."""

    source: str
    lines: Sequence[tuple[int, list[str]]]


class Tabled(NamedTuple):
    headings: tuple[tuple[str, str], ...] = ()  # under which an earlier export is read too
    present: Present | None = None
    path: Path = Path()
    stamps: tuple[tuple[Path, int], ...] = ()

    def present_at(self, path: Path) -> Present | None:
        """So that a large export is not read twice, unless it has changed."""
        is_ours = self.present and path.resolve() == self.path
        return self.present if is_ours and stamps_of(dict(self.stamps)) == self.stamps else None


def stamps_of(files: Iterable[Path]) -> tuple[tuple[Path, int], ...]:
    return tuple((file.resolve(), file.stat().st_mtime_ns) for file in files if file.exists())
