"""One suite as it is to be run: the suite's own terms, with the command's options applied."""

from dataclasses import dataclass, field
from pathlib import Path

PUBLISHED = Path(__file__).with_name("published")


@dataclass(frozen=True)
class Plan:
    folder: Path
    instances: dict[str, Path]
    seconds: float
    seeds: list[int]
    presets: tuple[str, ...]  # the default first
    jobs: int
    published: Path
    failures: list[str] = field(default_factory=list)  # runs that gave no result

    @property
    def preset_flags(self) -> list[str]:
        return [f"--preset={name}" for name in self.presets]
