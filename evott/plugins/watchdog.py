"""Calling a user's code so that a fault names its line, and a hang can be broken off."""

import os
import re
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import (
    AbstractContextManager,
    ExitStack,
    contextmanager,
    nullcontext,
    redirect_stdout,
)
from types import FrameType
from typing import Any

from evott.model.errors import PluginError

TICK_SECONDS = 0.02
LOAD_SECONDS = 60
COMPILING_SECONDS = 300  # in all; any more counts as the time of its call, so that a run ends
LONGEST_TICK = 1.0  # a longer one may be a pause of the whole process, as when a laptop sleeps


class BrokenOff(BaseException):
    """Raised inside the user's code. It is no Exception, so that `except Exception` lets it by."""

    place = ""
    seconds = 0.0


class Watchdog:
    """`is_overdue` is asked, with the seconds that a call has lasted, whether to break it off.

    The time for which a call waits for numba's compiler is no part of that.
    """

    def __init__(self, is_overdue: Callable[[float], bool]) -> None:
        self.is_overdue = is_overdue
        self.longest_call = 0.0
        self.helper_files: set[str] = set()  # a fault in one of these is named there
        self.around_call: Callable[[str], AbstractContextManager[Any]] = nullcontext
        self.around_compiling: Callable[[], AbstractContextManager[Any]] = nullcontext
        self.is_compiling = False
        self._compiling = ExitStack()
        self._ticked = self._lasted = self._compiled = 0.0
        self._is_ticking = self._is_in_call = False

    def call(
        self, what: str, file: str, line: int, function: Callable[..., Any], *args: Any
    ) -> Any:
        """`line` is named where the fault shows in no line of `file`."""
        self._ticked, self._lasted = time.monotonic(), 0.0
        try:
            # Standard output belongs to --json, so a plug-in's prints go with the progress.
            with (
                redirect_stdout(sys.stderr),
                self.around_call(f"{_at(file, line)}: the {what}"),
                self._compiling,
                self._ticking(),
            ):
                self._is_in_call = True
                result = function(*args)
        except BrokenOff as stop:
            stop.place = f"{self._place(stop, file, line)}: the {what}"
            stop.seconds = self._count_time()
            raise
        except PluginError:  # it names its own place
            raise
        except (Exception, SystemExit) as error:
            raise PluginError(
                f"{self._place(error, file, line)}: the {what} {_cause(error)}"
            ) from error
        finally:
            self._is_in_call = self.is_compiling = False
        self.longest_call = max(self.longest_call, self._count_time())
        return result

    def compiling_begins(self) -> None:
        if self._is_in_call and not self.is_compiling and self._compiled < COMPILING_SECONDS:
            self._count_time()
            self._compiling.enter_context(self.around_compiling())
            self.is_compiling = True

    def compiling_ends(self) -> None:
        if self.is_compiling:
            self._count_time()
            self._compiling.close()
            self.is_compiling = False

    @contextmanager
    def _ticking(self) -> Iterator[None]:
        can_tick = (
            hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
        )
        if not can_tick:
            yield
            return
        handler = signal.signal(signal.SIGALRM, self._tick)
        timer = signal.setitimer(signal.ITIMER_REAL, TICK_SECONDS, TICK_SECONDS)
        self._is_ticking = True
        try:
            yield
        finally:
            self._is_ticking = False
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
            signal.setitimer(signal.ITIMER_REAL, *timer)

    def _tick(self, number: int, frame: FrameType | None) -> None:
        if self._compiled >= COMPILING_SECONDS:
            self.compiling_ends()
        if self._is_ticking and self.is_overdue(self._count_time()):
            raise BrokenOff

    def _count_time(self) -> float:
        before, self._ticked = self._ticked, time.monotonic()
        passed = min(self._ticked - before, LONGEST_TICK)
        self._compiled += passed * self.is_compiling
        self._lasted += passed * (not self.is_compiling)
        return self._lasted

    def _place(self, error: BaseException, file: str, line: int) -> str:
        own = {file, *self.helper_files}
        for frame in traceback.extract_tb(error.__traceback__):
            if frame.filename in own and frame.lineno:
                file, line = frame.filename, frame.lineno
        if isinstance(error, SyntaxError) and error.filename in own:
            file, line = str(error.filename), error.lineno or line
        # numba's compile errors name the line only in their text.
        elif found := re.search(rf'{re.escape(os.path.basename(file))}", line (\d+)', str(error)):
            line = int(found[1])
        return _at(file, line)


@contextmanager
def patient_watchdog() -> Iterator[Watchdog]:
    """For loading plug-ins where there is no budget to end a hang."""
    try:
        yield Watchdog(lambda lasted: lasted > LOAD_SECONDS)
    except BrokenOff as stop:
        raise PluginError(f"{stop.place} did not load within {LOAD_SECONDS} s") from None


def _at(file: str, line: int) -> str:
    return f"{file}, line {line}" if line else file


def _cause(error: BaseException) -> str:
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    lines = [line.strip() for line in re.sub(r"\x1b\[[0-9;]*m", "", text).splitlines()]
    gist = next((line for line in lines if line and not line.startswith("Failed in nopython")), "")
    hint = (
        "; its arguments are read-only, so change a copy"
        if "read-only" in text or "readonly" in text
        else ""
    )
    return f"raised {type(error).__name__}" + (f": {gist[:200]}" if gist else "") + hint
