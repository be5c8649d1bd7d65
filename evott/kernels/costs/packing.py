"""How costs and prices are held in whole numbers."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
AnyBoard = Any  # pinned, with the fields that a function names

TICKS = 64  # of price to a unit of soft cost
HARD_SHIFT = 40  # a packed cost has the soft cost below this bit, and the broken rules from it on
SOFT_BITS = (1 << HARD_SHIFT) - 1
