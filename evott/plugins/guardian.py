"""Ending the process of a plug-in that hangs in compiled code.

Such code holds the interpreter, so no thread and no signal handler of Python's can run. A forked
process sleeps beside the run instead. It is told of each call, and of signals and the end of the
budget by the interpreter's C handler. At a hang it saves the run, and sends a signal whose handler
is machine code.
"""

import ctypes
import mmap
import os
import pickle
import select
import signal
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any, NamedTuple

from evott.plugins.watchdog import LONGEST_TICK

POLL_SECONDS = 0.05
# Python code is broken off well within these, so what outlasts them is compiled.
CPU_GRACE, WALL_GRACE = 0.08, 1.5
EXIT_STATUS = 2


class Call(NamedTuple):
    place: str
    patience: float  # a call that has lasted less merely came late
    generation: int
    cpu_seconds: float


class Hang(NamedTuple):
    call: Call
    seconds: float
    at_signal: bool
    best: Any


def can_guard() -> bool:
    return hasattr(os, "fork") and threading.current_thread() is threading.main_thread()


class Guardian:
    def __init__(self) -> None:
        self._began = memoryview(mmap.mmap(-1, 8)).cast("d")  # of the present call, or 0
        self._call = mmap.mmap(-1, 1 << 16)
        self._best: Any = None

    def call_begins(self, call: Call, best: Any) -> None:
        """The pickles go only from this process to its own fork."""
        if best is not self._best:
            os.pwrite(self._file.fileno(), pickle.dumps(best), 0)
            self._best = best
        message = pickle.dumps(tuple(call))
        self._call[: len(message)] = message
        self._began[0] = time.monotonic()

    def call_ends(self) -> None:
        self._began[0] = 0.0

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Within a call: the block is no part of it, nor of the budget."""
        lasted, self._began[0] = time.monotonic() - self._began[0], 0.0
        cpu_left, _ = signal.setitimer(signal.ITIMER_PROF, 0)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_PROF, cpu_left)
            self._began[0] = time.monotonic() - lasted

    @contextmanager
    def watching(
        self, cpu_left: float | None, longest_call: float, on_hang: Callable[[Hang], None]
    ) -> Iterator[None]:
        """`on_hang` runs in the fork, on the state of things as the block began."""
        with ExitStack() as undo:
            self._file = undo.enter_context(tempfile.TemporaryFile())
            os.pwrite(self._file.fileno(), pickle.dumps(self._best), 0)
            (signals, wake_up), ward = os.pipe(), os.getpid()
            if (guardian := os.fork()) == 0:
                try:
                    os.close(wake_up)
                    self._guard(ward, signals, longest_call, on_hang)
                finally:
                    os._exit(0)
            os.close(signals)
            undo.callback(os.waitpid, guardian, 0)
            undo.callback(os.kill, guardian, signal.SIGKILL)
            undo.callback(os.close, wake_up)
            os.set_blocking(wake_up, False)
            undo.callback(signal.set_wakeup_fd, signal.set_wakeup_fd(wake_up))
            for number in (signal.SIGPROF, signal.SIGUSR2):
                undo.callback(signal.signal, number, signal.signal(number, lambda *_: None))
            ctypes.CDLL(None).signal(signal.SIGUSR2, ctypes.c_void_p(_exit_handler()[0]))
            if cpu_left is not None:
                signal.setitimer(signal.ITIMER_PROF, max(cpu_left, 0) + CPU_GRACE)
                undo.callback(signal.setitimer, signal.ITIMER_PROF, 0)
            yield

    def _guard(
        self, ward: int, signals: int, longest_call: float, on_hang: Callable[[Hang], None]
    ) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_IGN)
        signalled, out_of_time = None, False
        now = awake_since = time.monotonic()
        while os.getppid() == ward:
            if select.select([signals], [], [], POLL_SECONDS)[0]:
                if not (numbers := os.read(signals, 4096)):
                    return
                out_of_time |= signal.SIGPROF in numbers
                if signal.SIGINT in numbers or signal.SIGTERM in numbers:
                    signalled = signalled or time.monotonic()
            before, now = now, time.monotonic()
            awake_since = now if now - before > LONGEST_TICK else awake_since
            if not (stamp := self._began[0]):
                continue
            began = max(stamp, awake_since)
            at_signal = signalled is not None and now - max(began, signalled) > WALL_GRACE
            if at_signal or out_of_time or now - began > longest_call + WALL_GRACE:
                message = self._call[:]
                if self._began[0] != stamp:  # the call has ended, and the message may be torn
                    continue
                call = Call(*pickle.loads(message))
                if at_signal or now - began > call.patience:
                    try:
                        self._file.seek(0)
                        on_hang(Hang(call, now - began, at_signal, pickle.load(self._file)))
                    finally:
                        os.kill(ward, signal.SIGUSR2)
                    return


@cache
def _exit_handler() -> tuple[int, Any]:
    """The address of a signal handler that calls `_exit`, and the engine that keeps it alive."""
    from llvmlite import binding, ir

    void, number = ir.VoidType(), ir.IntType(32)
    module, handler_type = ir.Module(), ir.FunctionType(void, [number])
    builder = ir.IRBuilder(ir.Function(module, handler_type, "leave").append_basic_block())
    builder.call(ir.Function(module, handler_type, "_exit"), [number(EXIT_STATUS)])
    builder.ret_void()
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    machine = binding.Target.from_default_triple().create_target_machine()
    engine = binding.create_mcjit_compiler(binding.parse_assembly(str(module)), machine)
    engine.finalize_object()
    return engine.get_function_address("leave"), engine
