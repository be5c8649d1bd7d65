"""Naming, matching and comparing timetables whose slots are patterns."""

import evott
from evott.changes.matching import match_earlier
from evott.changes.named import NamedTimetable

MWF, TR = 0b10101, 0b01010
PATTERNS = [(MWF, 540, 590), (TR, 540, 615), (TR, 540, 650, 0b0011), (TR, 540, 650, 0b1100)]


def term(patterns):
    week = evott.Week.of_patterns(patterns, n_weeks=4)
    return evott.Problem(n_events=4, n_students=0, enrolments=[], seats=[1] * 4, week=week)


def placed(problem, patterns):
    slots = [problem.week.slot_of[evott.Pattern(*pattern)] for pattern in patterns]
    return evott.Timetable(slots, range(4))


def test_patterns_that_start_alike_are_told_apart_by_their_ends_and_weeks():
    earlier, present = term(PATTERNS), term([(MWF, 480, 530), *PATTERNS])
    edition = NamedTimetable(earlier, placed(earlier, PATTERNS)).edition
    kept = match_earlier(present, edition)
    assert (kept.matched, kept.notes) == (placed(present, PATTERNS), [])

    moved = placed(present, [(MWF, 480, 530), *PATTERNS[1:]])
    assert list(map(str, NamedTimetable(kept.problem, moved).changes)) == [
        "Moved: E0, from Mon Wed Fri 09:00-09:50 in R0 "
        "to Mon Wed Fri 08:00-08:50 in R0 (0 students)"
    ]


def test_a_pattern_that_is_gone_is_named():
    earlier = term(PATTERNS)
    edition = NamedTimetable(earlier, placed(earlier, PATTERNS)).edition
    kept = match_earlier(term([(0b00101, 540, 590), *PATTERNS[1:]]), edition)
    assert kept.notes == ["Times that the week no longer has: 'Mon Wed Fri 09:00'."]
