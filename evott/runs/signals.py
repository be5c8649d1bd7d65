"""Turning SIGINT and SIGTERM into a request to stop after the present birth."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any


class Signals:
    """While `urgent`, no birth is about to end, and a signal raises KeyboardInterrupt."""

    def __init__(self) -> None:
        self.received: signal.Signals | None = None
        self.urgent = False
        self._before: dict[signal.Signals, Any] = {}

    def __enter__(self) -> "Signals":
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                self._before[number] = signal.signal(number, self._receive)
        return self

    def __exit__(self, *error: object) -> None:
        for number, handler in self._before.items():
            signal.signal(number, handler)

    @contextmanager
    def deferred(self) -> Iterator[None]:
        """An urgent signal that comes within the block is raised after it."""
        was_urgent, self.urgent = self.urgent, False
        try:
            yield
        finally:
            self.urgent = was_urgent
        if was_urgent and self.received:
            raise KeyboardInterrupt(self.received)

    def _receive(self, number: int, frame: FrameType | None) -> None:
        self.received = signal.Signals(number)
        if self.urgent:
            raise KeyboardInterrupt(self.received)
