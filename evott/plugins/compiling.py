"""Telling a watchdog when numba works for a plug-in, whichever of its functions that is."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

from evott.plugins.watchdog import Watchdog


class _Outermost(event.Listener):
    """numba's events nest, and come from every thread."""

    def __init__(self, begins: Callable[[], None], ends: Callable[[], None]) -> None:
        self._begins, self._ends = begins, ends
        self._thread, self._depth = threading.get_ident(), 0

    def on_start(self, event: Any) -> None:
        if threading.get_ident() == self._thread:
            self._depth += 1
            if self._depth == 1:
                self._begins()

    def on_end(self, event: Any) -> None:
        if threading.get_ident() == self._thread:
            self._depth -= 1
            if self._depth == 0:
                self._ends()


@contextmanager
def watching_compiler(watchdog: Watchdog, say: Callable[[str], None]) -> Iterator[None]:
    """The compiler's lock is also held while code comes from the cache, which is left out too."""
    messages = ["Compiling the plug-in; this is outside the budget."]

    def announce() -> None:
        if watchdog.is_compiling and messages:
            say(messages.pop())

    locking = _Outermost(watchdog.compiling_begins, watchdog.compiling_ends)
    with (
        event.install_listener("numba:compiler_lock", locking),
        event.install_listener("numba:compile", _Outermost(announce, lambda: None)),
    ):
        yield
