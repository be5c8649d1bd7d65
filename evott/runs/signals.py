"""Turning SIGINT and SIGTERM into a request to stop after the present birth."""

import signal
import threading
from types import FrameType
from typing import Any


class Signals:
    """While `urgent`, there is nothing to save yet, and a signal raises KeyboardInterrupt."""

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

    def _receive(self, number: int, frame: FrameType | None) -> None:
        self.received = signal.Signals(number)
        if self.urgent:
            raise KeyboardInterrupt(self.received)
