"""Scaling the budget to a machine by a fixed workload.

The workload shares no code with the solver, so a faster solver does not shrink its own budget.
It must never change: its checksum and the reference time belong together.
"""

import os
import statistics
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evott.evolution.params import DEFAULT_TIME
from evott.kernels.common.compiling import compiled

REFERENCE = {
    "machine": "one core of a virtual machine on an AMD EPYC (Zen 4)",
    "workload_seconds": 0.307,
    "budget_seconds": DEFAULT_TIME,
}
CHECKSUM = 375981
REPEATS = 7
BUSY = 1.1  # wall time over CPU time, or the median over the fastest repeat
NOTICE = "This is not the competition's official benchmark program, and gives no official time."

EVENTS, STUDENTS, SLOTS, EVENTS_A_STUDENT, STEPS = 400, 200, 45, 18, 6_000_000


@compiled
def _next(state: int) -> int:
    return (state * 1103515245 + 12345) & 0x7FFFFFFF


@compiled
def workload(attends: NDArray[np.int32], sizes: NDArray[np.int32], load: NDArray[np.int32]) -> int:
    """Threshold accepting on student clashes, a student at a time, as a textbook solver would."""
    state, slots = 1, np.arange(EVENTS) % SLOTS
    for student in range(STUDENTS):
        for _ in range(EVENTS_A_STUDENT):
            state = _next(state)
            event = (state >> 8) % EVENTS
            attends[event, sizes[event]] = student
            sizes[event] += 1
            load[student, slots[event]] += 1
    checksum = 0
    for step in range(STEPS):
        state = _next(state)
        event, target = (state >> 8) % EVENTS, (state >> 20) % SLOTS
        change = 0
        for index in range(sizes[event]):
            row = load[attends[event, index]]
            change += row[target] - row[slots[event]] + 1
        if change <= step % 3:
            for index in range(sizes[event]):
                load[attends[event, index], slots[event]] -= 1
                load[attends[event, index], target] += 1
            slots[event], checksum = target, (checksum * 31 + event) % 1_000_003
    return checksum


def _timed() -> tuple[float, float]:
    arrays = [
        np.zeros(shape, np.int32) for shape in ((EVENTS, STUDENTS), EVENTS, (STUDENTS, SLOTS))
    ]
    cpu, wall = time.thread_time(), time.monotonic()
    if (found := workload(*arrays)) != CHECKSUM:
        raise RuntimeError(f"the calibration workload gave {found}, not {CHECKSUM}")
    return time.thread_time() - cpu, time.monotonic() - wall


def calibrate() -> dict[str, Any]:
    _timed()  # compiles
    cpu, wall = zip(*(_timed() for _ in range(REPEATS)), strict=True)
    load = os.getloadavg()[0] if hasattr(os, "getloadavg") else 0.0
    return judge(list(cpu), list(wall), max(load - 1, 0) / (os.cpu_count() or 1))


def judge(cpu: list[float], wall: list[float], load_of_others: float) -> dict[str, Any]:
    """The fastest repeat counts, since other work can only slow one down."""
    signs = {
        "this process had to wait for a core": sum(wall) > BUSY * sum(cpu),
        "the repeats took different times": statistics.median(cpu) > BUSY * min(cpu),
        "other programs are running": load_of_others > 0.25,
    }
    seen = [sign for sign, shown in signs.items() if shown]
    factor = min(cpu) / float(REFERENCE["workload_seconds"])  # type: ignore[arg-type]
    return {
        "budget_seconds": round(DEFAULT_TIME * factor, 1),
        "factor": round(factor, 3),
        "workload_seconds": round(min(cpu), 4),
        "reference": REFERENCE,
        "busy": bool(seen),
        "warning": f"The machine seems busy: {'; '.join(seen)}. Calibrate when it is idle."
        if seen
        else None,
        "official": False,
        "notice": NOTICE,
    }
