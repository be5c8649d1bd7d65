"""Showing how far work has come: a live bar on a terminal, and a few plain lines elsewhere."""

import sys
import time
from typing import Any

from evott.cli.common import say

PLAIN_LINES = 10


class Progress:
    """It draws from the caller's thread, and seldom, since drawing spends the run's budget."""

    def __init__(self, redraw_seconds: float = 0.25) -> None:
        self._redraw_seconds = redraw_seconds
        self._on_terminal = sys.stderr.isatty()
        self._bar: Any = None
        self._drawn = 0.0
        self._lines = 0

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar:
            self._bar.stop()

    def update(self, share: float, text: str) -> None:
        if not self._on_terminal:
            if share * PLAIN_LINES >= self._lines + 1:
                self._lines = int(share * PLAIN_LINES)
                say(f"{share:4.0%}  {text}")
        elif time.monotonic() - self._drawn >= self._redraw_seconds:
            self._bar = self._bar or _start_bar()
            self._bar.update(self._bar.task_ids[0], completed=share, description=text, refresh=True)
            self._drawn = time.monotonic()

    def generation(self, seen: Any) -> None:
        row = seen.log
        best = (
            f"{row['best_unplaced']} unplaced"
            if row["best_unplaced"]
            else f"soft {row['best_soft']}"
        )
        self.update(
            row["progress"],
            f"best {best}  generation {row['generation']}  "
            f"diversity {row['diversity']:.2f}  {row['cpu_seconds']:.0f} s",
        )


def _start_bar() -> Any:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.BarColumn(bar_width=20),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    bar.add_task("", total=1)
    bar.start()
    return bar
