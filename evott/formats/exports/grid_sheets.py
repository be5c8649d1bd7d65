"""Worksheets that show meetings as blocks: in a grid of days, or day by day along each room."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

from openpyxl import Workbook

from evott.formats.exports import sheets
from evott.formats.exports.grids import Axes, Block, blocks_by_day, in_lanes, share_of, steps_of
from evott.formats.exports.handout import Handout, Span
from evott.formats.exports.views import View

LABEL_WIDTH, DAY_WIDTH, LEAST_LANE_WIDTH = 14, 28, 15
WIDTH_OF_DAY, LEAST_WIDTH_OF_HOUR = 140, 13
HEIGHT_OF_HOUR, HEIGHT_OF_CLOCK_HOUR = 15, 36  # in points, before rows grow to hold their text
ROOMS_UNDER_A_HEADER = 10  # so that each printed page has the day and the hours


def add_weeks(book: Workbook, title: str, views: Sequence[View], handout: Handout) -> None:
    """A grid for each view, one below the other."""
    axes = Axes(handout)
    weeks = [[in_lanes(day, axes.bands) for day in blocks_by_day(handout, v.events)] for v in views]
    lanes = [
        max((block.lanes for week in weeks for block in week[day]), default=1)
        for day in range(len(axes.days))
    ]
    widths = [max(DAY_WIDTH / n, LEAST_LANE_WIDTH) for n in lanes for _ in range(n)]
    lefts = list(accumulate(lanes, initial=2))
    canvas, top = sheets.Canvas(book, title, [LABEL_WIDTH, *widths], lefts), 1
    hour = HEIGHT_OF_CLOCK_HOUR if axes.are_hours else HEIGHT_OF_HOUR
    for view, week in zip(views, weeks, strict=True):
        spans = [block.span for day in week for block in day]
        bands = axes.bands_around(spans)
        steps = steps_of([*bands, *spans])
        canvas.start_grid(top)
        canvas.put(_one(top), _one(1), view.name, sheets.HEADING)
        for row, (start, end) in enumerate(pairwise(steps), top + 1):
            canvas.least_heights[row] = hour * (end - start) / 60
        for edge in steps_of(bands):
            canvas.rule_above(top + 1 + steps[edge])
        for band in bands:
            canvas.put(_along(band, steps, top + 1), _one(1), axes.label(band))
        for day, day_name in enumerate(axes.days):
            canvas.put(_one(top), range(*lefts[day : day + 2]), day_name, sheets.HEADING)
            for block in week[day]:
                rows = _along(block.span, steps, top + 1)
                columns = _shifted(share_of(block, lanes[day]), lefts[day])
                _put_block(canvas, rows, columns, block, handout, axes, view.kind != "room")
        top = _put_remarks(canvas, top + max(len(steps), 1), view, handout) + 1
    canvas.finish()


def add_days(book: Workbook, title: str, view: View, handout: Handout) -> None:
    """A table for each day, with a row for each room."""
    axes, spans = Axes(handout), list(handout.spans.values())
    bands = axes.bands_around(spans)
    steps = steps_of([*bands, *spans])
    minute = max(WIDTH_OF_DAY / (max(steps) - min(steps)), LEAST_WIDTH_OF_HOUR / 60)
    widths = [minute * (end - start) for start, end in pairwise(steps)]
    ruled = {2 + steps[edge] for edge in steps_of(bands)}
    canvas, top = sheets.Canvas(book, title, [LABEL_WIDTH, *widths], ruled), 1
    canvas.sheet.freeze_panes = "B1"
    for day_name, held in zip(axes.days, blocks_by_day(handout, view.events), strict=False):
        by_room = defaultdict(list)
        for block in held:
            room = handout.rooms[event := block.classes[0][0]]
            by_room[room < 0, room, handout.place_of(event)].append(block)
        for number, ((*_, name), own) in enumerate(sorted(by_room.items())):
            if number % ROOMS_UNDER_A_HEADER == 0:
                canvas.start_grid(top)
                canvas.put(_one(top), _one(1), day_name, sheets.HEADING)
                for band in bands:
                    label = axes.label(band, is_short=band.end - band.start < 60)
                    canvas.put(_one(top), _along(band, steps, 2), label, sheets.HEADING)
                top += 1
            blocks = in_lanes(own)
            lanes = max(block.lanes for block in blocks)
            canvas.put(range(top, top + lanes), _one(1), name)
            for block in blocks:
                rows, columns = _shifted(share_of(block, lanes), top), _along(block.span, steps, 2)
                _put_block(canvas, rows, columns, block, handout, axes, with_room=False)
            top += lanes
            canvas.rule_above(top)
        top += bool(by_room)
    _put_remarks(canvas, top, view, handout)
    canvas.finish()


def _one(line: int) -> range:
    return range(line, line + 1)


def _shifted(lines: range, first: int) -> range:
    return range(first + lines.start, first + lines.stop)


def _along(span: Span, steps: dict[int, int], first: int) -> range:
    return range(first + steps[span.start], first + steps[span.end])


def _put_block(
    canvas: sheets.Canvas,
    rows: range,
    columns: range,
    block: Block,
    handout: Handout,
    axes: Axes,
    with_room: bool,
) -> None:
    is_changed = any(event in handout.marks for events in block.classes for event in events)
    time = "" if axes.tell(block.span) else str(block.span)
    texts = [_text(handout, events, time, with_room) for events in block.classes]
    between = "\n\n" if any("\n" in text for text in texts) else "\n"
    canvas.put(rows, columns, between.join(texts), sheets.CHANGED if is_changed else sheets.MEETING)


def _text(handout: Handout, events: list[int], time: str, with_room: bool) -> str:
    """Of one class, under all its names."""
    first = events[0]
    events = events + [event for event in handout.classes[first] if event not in events]
    room = f" ({handout.place_of(first)})" * with_room
    notes = (
        *(f"section {handout.sections[event]}" for event in events if handout.sections[event]),
        *map(handout.groups_of, events),
        handout.weeks_in_words(first),
    )
    lines = (
        " / ".join(handout.names.events[event] for event in events) + room,
        *(handout.titles[event] for event in events),
        ", ".join(filter(None, dict.fromkeys(notes))),
        time,
        *map(handout.marks.get, events),
    )
    return "\n".join(filter(None, dict.fromkeys(lines)))


def _put_remarks(canvas: sheets.Canvas, row: int, view: View, handout: Handout) -> int:
    """Returns the row after them."""
    unplaced = (f"Not placed: {handout.label_of(e)}" for e in view.events if e not in handout.spans)
    for text in filter(None, [*unplaced, *(note.text for note in view.notes), view.remark]):
        canvas.put(_one(row), range(1, len(canvas.widths) + 1), text)
        row += 1
    return row
