"""Array types, and the read-only copies that keep a problem and a timetable fixed."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from evott.model.errors import InputError

IntArray = NDArray[np.int64]
FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]


def frozen(values: ArrayLike, dtype: DTypeLike = np.int64) -> NDArray[Any]:
    array = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array


def whole(what: str, values: ArrayLike) -> IntArray:
    """Frozen. NumPy by itself would take 2.9 for 2."""
    try:
        given = np.asarray(values)
        with np.errstate(invalid="ignore"):
            array = frozen(given)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must hold whole numbers, in rows of one length") from error
    if given.dtype.kind in "fO" and len(others := given[given != array]):
        raise InputError(f"{what} must hold whole numbers, not {others[0]}")
    return array
