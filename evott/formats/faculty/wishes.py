"""The times that meetings had better avoid, as the cost `avoided` counts them."""

from typing import Any

import numpy as np

from evott.formats.faculty.tables.meetings import Meeting
from evott.formats.faculty.values.openings import Grades
from evott.model.arrays import IntArray
from evott.model.clock import period_spans
from evott.model.limits import MAX_PENALTY
from evott.model.week import Week


def avoidance(
    meetings: list[Meeting], grades: list[Grades], week: Week, is_weighed: bool
) -> dict[str, Any]:
    """For `Problem`. Where flags say it all they are used, since the faster search reads them."""
    by_period = np.zeros((len(meetings), week.grid.n_slots), np.int64)
    for event, own in enumerate(grades):
        by_period[event, list(own)] = list(own.values())
    if not week.patterns and not (is_weighed and by_period.max() > 1):
        return {"avoided": by_period > 0}
    lengths = np.array([meeting.length for meeting in meetings])
    penalties = np.zeros((len(meetings), week.n_slots), np.int64)
    for length in set(lengths[by_period.any(axis=1)].tolist()):
        penalties[lengths == length] = by_period[lengths == length] @ _touched(length, week).T
    for event, meeting in enumerate(meetings):
        for slot, penalty in meeting.penalties.items():
            penalties[event, slot] += penalty
        penalties[event, list(meeting.closed)] = 0
    rows = np.column_stack([*penalties.nonzero(), penalties[penalties > 0].clip(max=MAX_PENALTY)])
    return {"time_penalties": rows}


def _touched(length: int, week: Week) -> IntArray:
    """Slots x periods."""
    spans = period_spans(week, np.arange(week.n_slots), np.full(week.n_slots, length))
    return spans[:, week.grid.day_of] >> week.grid.period_of & 1
