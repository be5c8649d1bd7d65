"""Laying meetings out by the clock, as blocks that lie side by side where they overlap.

page_grids.js does the same in the browser, for the weeks that readers put together.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from evott.formats.exports.handout import Handout, Span
from evott.model.week import as_end, minutes_of

# With more classes at once than this, a week is shown day by day, with a line for each room.
MOST_AT_ONCE = 4
WORKING_DAYS = 5


class Block(NamedTuple):
    """Classes at the same time. A class is an event, or several that are cross-listed."""

    span: Span
    classes: list[list[int]]
    lane: int = 0
    lanes: int = 1  # that it shares with the blocks which overlap it, or each other


class Axes:
    """The days of a grid, and the `bands` of time that it labels.

    Those are the periods where all days agree on them, and otherwise hours.
    """

    def __init__(self, handout: Handout) -> None:
        week = handout.week
        self.days = week.day_names
        self.periods: list[list[Span]] = []  # of each day; there are none beside patterns
        if week.patterns:
            used = (day + 1 for event in handout.spans for day in handout.days_of(event))
            self.days = self.days[: max([WORKING_DAYS, *used])]
        else:
            spans = [Span(minutes_of(a), minutes_of(as_end(b, a))) for a, b in week.times]
            self.periods = [spans[first:end] for first, end in pairwise(week.day_starts)]
        self.bands = sorted({period for day in self.periods for period in day})
        self.are_hours = not self.bands or any(a.end > b.start for a, b in pairwise(self.bands))
        if self.are_hours:
            self.bands = [Span(60 * hour, 60 * hour + 60) for hour in range(24)]

    def bands_around(self, spans: Sequence[Span]) -> list[Span]:
        """All periods, but only the hours from the first of these to the last."""
        if not self.are_hours:
            return self.bands
        first, last = (
            min((s.start for s in spans), default=0),
            max((s.end for s in spans), default=0),
        )
        return [band for band in self.bands if first < band.end and band.start < last]

    def label(self, band: Span, is_short: bool = False) -> str:
        """An hour is no period, so it goes by its start."""
        return str(band)[:5] if self.are_hours or is_short else str(band)

    def tell(self, span: Span) -> bool:
        """Whether the periods' labels say when it starts and ends."""
        starts, ends = zip(*self.bands, strict=True)
        return not self.are_hours and span.start in starts and span.end in ends


def steps_of(spans: Iterable[Span]) -> dict[int, int]:
    """Each time at which one of them starts or ends, numbered in order."""
    return {at: step for step, at in enumerate(sorted({at for span in spans for at in span}))}


def blocks_by_day(handout: Handout, events: Iterable[int]) -> list[list[Block]]:
    """A block for each class, on each of its days."""
    classes: dict[int, list[int]] = {}
    for event in events:
        classes.setdefault(handout.classes[event][0], []).append(event)
    days: list[list[Block]] = [[] for _ in handout.week.day_names]
    for first, named in classes.items():
        for day in handout.days_of(first):
            days[day].append(Block(handout.spans[first], [named]))
    return days


def is_crowded(days: Iterable[list[Block]]) -> bool:
    return any(block.lanes > MOST_AT_ONCE for day in days for block in in_lanes(day))


def in_lanes(blocks: Iterable[Block], bands: Sequence[Span] = ()) -> list[Block]:
    """Those within one of the bands are stacked. Longer ones would seem to follow each other."""
    stacks: list[Block] = []
    for span, classes, *_ in sorted(blocks):
        has_room = stacks and stacks[-1].span == span and len(stacks[-1].classes) < MOST_AT_ONCE
        if has_room and any(band.start <= span.start and span.end <= band.end for band in bands):
            stacks[-1].classes.extend(classes)
        else:
            stacks.append(Block(span, list(classes)))
    clusters: list[tuple[list[int], list[Block]]] = []  # where each lane ends, and the blocks
    for block in stacks:
        if not clusters or block.span.start >= max(clusters[-1][0]):
            clusters.append(([], []))
        ends, placed = clusters[-1]
        lane = next((lane for lane, end in enumerate(ends) if end <= block.span.start), len(ends))
        ends[lane : lane + 1] = [block.span.end]
        placed.append(block._replace(lane=lane))
    return [block._replace(lanes=len(ends)) for ends, placed in clusters for block in placed]


def share_of(block: Block, lanes: int) -> range:
    """The lanes that it fills, of a track that has so many."""
    return range(block.lane * lanes // block.lanes, (block.lane + 1) * lanes // block.lanes)
