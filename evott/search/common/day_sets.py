"""The ways to hold a course on one of its sets of days."""

import numpy as np

from evott.model.arrays import BoolArray, IntArray
from evott.model.orders import first_matching
from evott.model.week import Week


def day_set_options(week: Week, day_sets: list[int], is_open: BoolArray) -> tuple[IntArray, bool]:
    """Rows of slots, for meetings that have these open starts; and whether all are in order.

    Meetings take a set's days in order, unless a pin or a closed time asks for another.
    """
    starts, row = np.unique(week.start_of, return_inverse=True)
    slot_at = np.full((len(starts), week.n_days), -1)
    slot_at[row, week.day_of] = np.arange(week.n_slots)
    sets = [[day for day in range(week.n_days) if days >> day & 1] for days in day_sets]
    options, is_in_order = slot_at[:, sets].reshape(-1, len(is_open)), True
    fits = np.asarray(((options >= 0) & is_open[np.arange(len(is_open)), options]).all(axis=1))
    if (is_open != is_open[0]).any():
        for unfit in np.flatnonzero(~fits & (options >= 0).all(axis=1)).tolist():
            if order := first_matching(is_open[:, options[unfit]]):
                options[unfit], fits[unfit], is_in_order = options[unfit, order], True, False
    return options[fits], is_in_order
