"""A grid on which a length in minutes takes more periods at one start than at another.

A meeting of a grid has one number of periods, so each start and end becomes a pattern instead.
"""

from collections import defaultdict

from evott.formats.faculty.tables.events import Activity
from evott.formats.faculty.tables.meetings import Meeting
from evott.formats.faculty.values.lengths import Length, minutes_of_run, runs_for
from evott.model.week import Pattern, Week


def put_on_patterns(activities: list[Activity], grid: Week) -> Week:
    """The week of those patterns, for which it changes the activities; or else the grid."""
    uneven = [own for own in activities if any(meeting.runs for meeting in own.meetings)]
    if not uneven:
        return grid
    if misfit := next((own for own in activities if _has_two_lengths_at_one_start(own)), None):
        assert misfit.row
        misfit.row.at("length").note(
            "its meetings share a start but not a length, so every length in minutes takes as "
            "many periods on all days; make two events of it to lift that"
        )
        return grid
    options = [_options(activity, grid) for activity in activities]
    patterns = {pattern for own in options for _, allowed in own for pattern in allowed}
    week = Week.of_patterns(patterns, periods=grid)
    for activity, own in zip(activities, options, strict=True):
        activity.meetings = [_taking(meeting, allowed, week) for meeting, allowed in own]
        activity.day_sets = []
    return week


def _has_two_lengths_at_one_start(activity: Activity) -> bool:
    lengths = {meeting.minutes or -meeting.length for meeting in activity.meetings}
    return bool(activity.day_sets) and len(lengths) > 1


def _options(activity: Activity, grid: Week) -> list[tuple[Meeting, set[Pattern]]]:
    """Meetings on a set of days become one, on patterns of those days."""
    each = [_patterns(meeting, grid) for meeting in activity.meetings]
    if not activity.day_sets:
        return list(zip(activity.meetings, each, strict=True))
    at_start: defaultdict[int, list[tuple[int, Pattern]]] = defaultdict(list)
    for number, own in enumerate(each):
        for pattern in own:
            at_start[pattern.start].append((number, pattern))
    joint = set()
    for days in (sum(1 << day for day in own) for own in activity.day_sets):
        for start, listed in at_start.items():
            held = [(number, pattern) for number, pattern in listed if pattern.days & days]
            has_all_days = sum({pattern.days for _, pattern in held}) == days
            if has_all_days and len({number for number, _ in held}) == len(each):
                joint.add(Pattern(days, start, max(pattern.end for _, pattern in held)))
    return [(max(activity.meetings, key=lambda meeting: meeting.pinned_room), joint)]


def _patterns(meeting: Meeting, grid: Week) -> set[Pattern]:
    runs = meeting.runs or [
        run
        for run in runs_for(Length(meeting.length), grid)
        if meeting.closed.isdisjoint(run) and meeting.pinned_slot in (-1, run[0])
    ]
    patterns = set()
    for run in runs:
        start, minutes = int(grid.start_of[run[0]]), meeting.minutes or minutes_of_run(run, grid)
        patterns.add(Pattern(int(grid.days_of[run[0]]), start, start + minutes))
    return patterns


def _taking(meeting: Meeting, patterns: set[Pattern], week: Week) -> Meeting:
    closed = frozenset(slot for pattern, slot in week.slot_of.items() if pattern not in patterns)
    return meeting._replace(length=1, closed=closed, pinned_slot=-1, minutes=0, runs=())
