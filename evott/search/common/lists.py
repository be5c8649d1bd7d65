"""Lists of lists, flattened as the kernels take them."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from evott.model.arrays import IntArray


class Lists(NamedTuple):
    """List `n` is `items[start[n] : start[n + 1]]`."""

    start: IntArray
    items: IntArray

    @classmethod
    def by_owner(cls, owners: IntArray, items: IntArray, n_lists: int) -> "Lists":
        """Each item goes into its owner's list, in the order given."""
        start = np.concatenate([[0], np.cumsum(np.bincount(owners, minlength=n_lists))])
        return cls(start, items[np.argsort(owners, kind="stable")])

    @classmethod
    def of_pairs(cls, pairs: IntArray, n_lists: int) -> "Lists":
        return cls.by_owner(pairs[:, 0], pairs[:, 1], n_lists)

    @classmethod
    def of_members(cls, owners: IntArray) -> "Lists":
        """The inverse of an array that gives each index its owner."""
        return cls.by_owner(owners, np.arange(len(owners)), int(owners.max(initial=-1)) + 1)

    def of(self, owner: int) -> IntArray:
        return self.items[self.start[owner] : self.start[owner + 1]]

    def keys(self) -> list[bytes]:
        """Equal for equal lists."""
        return [self.of(owner).tobytes() for owner in range(len(self.start) - 1)]

    def with_space(self, extra: IntArray) -> tuple[IntArray, IntArray, IntArray]:
        """Starts, ends and items, where each list has room for so many more."""
        lengths = np.diff(self.start)
        start = self.start + np.concatenate([[0], np.cumsum(extra)])
        items = np.zeros(start[-1], np.int64)
        items[np.arange(len(self.items)) + np.repeat((start - self.start)[:-1], lengths)] = (
            self.items
        )
        return start[:-1], start[:-1] + lengths, items


def numbered(keys: Iterable[Hashable]) -> IntArray:
    """Equal keys get equal numbers, from 0 in the order in which they first appear."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)
