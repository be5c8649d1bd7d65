"""A cost of one's own, for `--cost operators/costs/early_start.py=2`."""

import numpy as np
from numpy.typing import NDArray


def cost(busy: NDArray[np.bool_], day: int) -> int:
    """A student who must come for the first period; on a Monday that counts twice."""
    return int(busy[0]) * (2 if day == 0 else 1)
