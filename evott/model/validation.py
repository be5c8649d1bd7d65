"""Turning a problem's arguments into read-only arrays, or saying what is wrong with them."""

from collections.abc import Mapping, Sequence
from datetime import time
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from evott.model.arrays import BoolArray, IntArray, frozen, whole
from evott.model.errors import InputError
from evott.model.limits import MAX_PENALTY
from evott.model.names import Names
from evott.model.week import WHOLE_DAY, Week, as_end, clock_text


def count(what: str, number: int, least: int, most: int) -> int:
    if not isinstance(number, Real) or number % 1:
        raise InputError(f"a problem has a whole number of {what}, not {number!r}")
    if not least <= number <= most:
        raise InputError(f"a problem has {least} to {most:,} {what}, not {number:,}")
    return int(number)


def pairs(what: str, given: ArrayLike, firsts: int, seconds: int) -> IntArray:
    """Sorted, and without repeats."""
    rows = whole(what, given)
    if rows.size == 0:
        return frozen(np.zeros((0, 2)))
    if rows.ndim != 2 or rows.shape[1] != 2:
        raise InputError(f"{what} must be rows of two numbers")
    outside = ((rows < 0) | (rows >= (firsts, seconds))).any(axis=1)
    if outside.any():
        raise InputError(f"{what}: {rows[outside][0].tolist()} is out of range")
    keys = np.sort(rows[:, 0] * seconds + rows[:, 1])
    keys = keys[np.diff(keys, prepend=-1) > 0]
    return frozen(np.column_stack(np.divmod(keys, seconds)))


def triples(what: str, given: ArrayLike, least: Sequence[int], ends: Sequence[int]) -> IntArray:
    rows = whole(what, given)
    if rows.size and (rows.ndim != 2 or rows.shape[1] != 3):
        raise InputError(f"{what} must be rows of three numbers")
    rows = rows.reshape(-1, 3)
    if (outside := ((rows < least) | (rows >= ends)).any(axis=1)).any():
        raise InputError(f"{what}: {rows[outside][0].tolist()} is out of range")
    return frozen(rows)


def penalties(what: str, given: ArrayLike, events: int, places: int) -> IntArray:
    """Rows of (event, slot or room, penalty): sorted, summed and without zeros."""
    rows = triples(what, given, (0, 0, 0), (events, places, MAX_PENALTY + 1))
    keys, of_row = np.unique(rows[:, 0] * places + rows[:, 1], return_inverse=True)
    sums = np.bincount(of_row, rows[:, 2], len(keys))
    return frozen(np.column_stack([*np.divmod(keys, places), sums])[sums > 0])


def travel_minutes(given: ArrayLike | None, rooms: int) -> IntArray:
    """The same both ways; a time that is given for one way holds for both."""
    minutes = whole("travel", np.zeros((rooms, rooms), np.int64) if given is None else given)
    if minutes.shape != (rooms, rooms) or ((minutes < 0) | (minutes > WHOLE_DAY)).any():
        raise InputError(f"travel must hold minutes from 0 to {WHOLE_DAY} for each two rooms")
    return frozen(np.maximum(minutes, minutes.T) * ~np.eye(rooms, dtype=bool))


def seat_counts(given: ArrayLike) -> IntArray:
    seats = whole("seats", given)
    if seats.ndim != 1 or (seats < 0).any():
        raise InputError("seats must hold one number of 0 or more for each room")
    return seats


def table_shape(what: str, given: ArrayLike | None) -> tuple[int, ...]:
    """Of flags that themselves tell how many teachers or features there are."""
    shape = (0, 0) if given is None else _truths(what, given).shape
    if len(shape) != 2:
        raise InputError(f"{what} must have rows and columns, not the shape {shape}")
    return shape


def flags(what: str, given: ArrayLike | None, shape: tuple[int, ...], default: bool) -> BoolArray:
    values = frozen(np.full(shape, default), bool) if given is None else _truths(what, given)
    if values.shape != shape:
        raise InputError(f"{what} must have shape {shape}, not {values.shape}")
    return values


def _truths(what: str, given: ArrayLike) -> BoolArray:
    """NumPy by itself would take "no", -1 and NaN for true."""
    if isinstance(given, np.ndarray) and given.dtype == bool:
        return frozen(given, bool)
    values = whole(what, given)
    if (values < 0).any():
        raise InputError(f"{what} must hold True or False, not {values.min()}")
    return frozen(values, bool)


def numbers(
    what: str,
    given: ArrayLike | None,
    each: tuple[str, int],
    least: int,
    most: int,
    default: int | None = None,
) -> IntArray:
    """One number for each event, room or student. The default is `least` unless it is given."""
    noun, length = each
    default = least if default is None else default
    values = whole(what, np.full(length, default) if given is None else given)
    if values.shape != (length,) or ((values < least) | (values > most)).any():
        raise InputError(f"{what} must hold one number from {least} to {most} for each {noun}")
    return values


def require_names(names: Names | None, counts: Mapping[str, int]) -> None:
    """Only events, rooms and students need any. A teacher who teaches nothing may have one too."""
    if names is None:
        return
    if not isinstance(names, Names):
        raise InputError(f"names must be a Names, not a {type(names).__name__}")
    for kind, needed in {**counts, "part_of": len(names.groups)}.items():
        found = len(getattr(names, kind))
        is_optional = kind not in ("events", "rooms", "students")
        has_spares = kind in ("teachers", "buildings") and found > needed
        if found != needed and not has_spares and (found or not is_optional):
            raise InputError(f"names.{kind} must hold {needed:,} names, not {found:,}")
    if strangers := set(names.groups).difference(names.students):
        raise InputError(f"names.groups: {min(strangers)!r} is not among names.students")


def checked_week(week: Week | None) -> Week:
    """On a grid clashes go by slots, so two that overlap would let a room be booked twice."""
    week = Week() if week is None else week
    if not isinstance(week, Week):
        raise InputError(f"week must be a Week, not a {type(week).__name__}")
    if week.patterns:
        checked_week(week.grid)
        return Week.of_patterns(week.patterns, week.day_names, week.n_weeks, week.periods)
    free_from = time(0)
    for slot, times in enumerate(week.times):
        if (
            not isinstance(times, tuple | list)
            or [isinstance(t, time) for t in times] != [True] * 2
        ):
            raise InputError(f"week: slot {slot} needs a start and an end time, not {times!r}")
        start, end = times[0], as_end(times[1], times[0])
        if end <= start or (week.period_of[slot] and start < free_from):
            cause = (
                "does not end after it starts" if end <= start else "starts before the last ends"
            )
            raise InputError(f"week: slot {slot}, {clock_text(start)}-{clock_text(end)}, {cause}")
        free_from = end
    return week
