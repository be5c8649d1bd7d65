"""Each cost and each of a faculty's rules, on a case that can be counted in one's head."""

from datetime import time

import numpy as np
import pytest

import evott
from evott.explain.diagnosis import diagnose
from evott.explain.unplaced import explain_unplaced

# Two days of hours from 09:00, with an hour's break after the fourth.
HOURS = tuple((time(hour), time(hour + 1)) for hour in (9, 10, 11, 12, 14, 15, 16, 17))
WEEK = evott.Week((8, 8), ("Mon", "Tue"), HOURS * 2)
ODD, EVEN = 0b0101, 0b1010


def problem_of(events, **arguments):
    """One student attends everything, and each event has a room of its own."""
    attending = [(event, 0) for event in range(events)]
    defaults = {"n_students": 1, "enrolments": attending, "seats": [9] * events, "week": WEEK}
    return evott.Problem(n_events=events, **{**defaults, **arguments})


def judged(slots, rooms=None, sections=(), **arguments):
    rooms = np.where(np.array(slots) < 0, -1, range(len(slots))) if rooms is None else rooms
    return evott.check(problem_of(len(slots), **arguments), evott.Timetable(slots, rooms, sections))


def broken(verdict):
    return {kind: count for kind, count in verdict.hard.items() if count}


@pytest.mark.parametrize(
    ("cost", "limit", "slots", "lengths", "count"),
    [
        ("clash", None, [0, 1, 1], [3, 2, 1], 3),  # 2 too many at 10:00, and 1 at 11:00
        ("gaps", None, [0, 2, 7, 9], [1, 1, 1, 1], 1 + 4),
        ("gaps", 2, [0, 2, 7], [1, 1, 1], 2),
        ("in_a_row", None, [0, 2, 5], [2, 2, 3], 2 + 1),
        ("in_a_row", 3, [0, 2, 5], [2, 2, 3], 1),
        ("long_day", 4, [0, 5, 8], [3, 3, 4], 2),
        ("days", 1, [0, 1, 8], [1, 1, 1], 1),
        ("no_lunch", (time(11), time(13)), [2, 10], [2, 1], 1),  # Tuesday's 12:00 is free
        ("no_lunch", (time(13), time(14)), [3, 4], [1, 1], 0),  # no period lies within it
        ("single_event", None, [0, 8, 10], [3, 1, 1], 1),
        ("isolated", None, [0, 2, 5, 8], [2, 1, 2, 1], 2),
        ("last_period", None, [6, 14], [2, 1], 1),
    ],
)
def test_a_cost_of_days_counts_for_each_person(cost, limit, slots, lengths, count):
    verdict = judged(slots, lengths=lengths, costs=[(cost, 10, limit)], group_sizes=[3])
    assert verdict.feasible
    assert verdict.soft_by_kind == {cost: 10 * 3 * count}


def test_a_building_is_changed_only_without_a_pause_between_two_known_ones():
    """10:00 is a change. 11:00 has no building, and a break lies before 14:00."""
    costs, buildings = [("building_change", 1)], [0, 1, -1, 0, 1, 1]
    assert judged([0, 1, 2, 3, 4, 5], buildings=buildings, costs=costs).soft == 1


def test_rows_add_up_and_count_for_whom_they_name():
    costs = [("gaps", 1), ("gaps", 1, 1), ("gaps", 100, 0, "teachers")]
    verdict = judged([0, 4, 6], teaching=[(1, 0), (2, 0)], costs=costs)
    assert verdict.soft_by_kind == {"gaps": (3 + 1) + 2 + 100}


def test_the_costs_of_a_course():
    avoided = np.zeros((3, 16), bool)
    avoided[:, 1:3] = True
    verdict = judged(
        [0, 2, 5],
        [0, 1, 1],
        courses=[0, 0, 0],
        lengths=[2, 2, 1],
        head_counts=[12, 12, 12],
        seats=[10, 11],
        avoided=avoided,
        costs=[("overfull", 1), ("avoided", 10), ("same_day", 100), ("room_change", 1000)],
    )
    assert verdict.soft_by_kind == {
        "overfull": 4,
        "avoided": 20,
        "same_day": 100,
        "room_change": 1000,
    }
    assert (verdict.feasible, verdict.same_day) == (True, 0)


def test_without_a_row_the_days_rank_apart_from_the_soft_cost():
    assert judged([0, 2, 5], courses=[0, 0, 0], costs=[]).same_day == 3  # pairs
    assert judged([0, 2, 5], courses=[0, 0, 0], costs=[], min_days=[2] * 3).same_day == 1


def test_a_hard_cost_is_a_violation_in_words():
    verdict = judged([8, 12], costs=[("gaps", "hard", 1)])
    assert (broken(verdict), verdict.soft) == ({"gaps": 2}, 0)
    assert verdict.violations[0].message == "Tue breaks the hard rule 'gaps' for student 0"


def test_an_unplaced_meeting_does_not_break_the_rule_of_days():
    costs = [("same_day", "hard")]
    assert broken(judged([0, -1], courses=[0, 0], costs=costs)) == {}
    assert broken(judged([0, 1], courses=[0, 0], costs=costs)) == {"same_day": 1}


def test_events_that_share_no_week_never_clash():
    shared = {"teaching": [(0, 0), (1, 0)], "lengths": [2, 1]}
    assert judged([0, 1], [0, 0], weeks=[ODD, EVEN], **shared).feasible
    assert judged([0, 1], weeks=[ODD, EVEN], costs=[("clash", 1)], **shared).soft == 0
    everyone = {"student_clash": 1, "teacher_clash": 1, "room_clash": 1}
    assert broken(judged([0, 1], [0, 0], weeks=[ODD, 0b0110], **shared)) == everyone


@pytest.mark.parametrize(
    ("slots", "rooms", "arguments", "kind", "words"),
    [
        ([3], [0], {"lengths": [2]}, "closed_slot", "run into a break"),
        ([15], [0], {"lengths": [2]}, "closed_slot", "the end of the day"),
        (
            [0],
            [0],
            {"lengths": [2], "teaching": [(0, 0)], "teacher_available": [np.arange(16) != 1]},
            "closed_slot",
            "teacher 0 is not available at Mon 10:00",
        ),
        (
            [0],
            [0],
            {"lengths": [2], "room_available": [np.arange(16) != 1]},
            "unsuitable_room",
            "closed at Mon 10:00",
        ),
        ([0], [0], {"allowed_rooms": [[False]]}, "unsuitable_room", "may not use"),
        ([0], [0], {"online": [True]}, "unsuitable_room", "online"),
        ([0], [0], {"group_sizes": [10]}, "unsuitable_room", "seats 9 of its 10"),
        ([0, 1], [0, 0], {"lengths": [2, 1], "precedences": [(0, 1)]}, "precedence", "before"),
        ([0, 1], [0, 1], {"together": [(0, 1)]}, "together", "must start with"),
        ([0, 1], [0, 0], {"courses": [0, 0], "day_sets": [(0, 0b11)]}, "day_set", "sets of days"),
        ([0, 9], [0, 0], {"courses": [0, 0], "day_sets": [(0, 0b11)]}, "day_set", "their start"),
        ([0, 8], [0, 1], {"courses": [0, 0], "day_sets": [(0, 0b11)]}, "day_set", "and room"),
    ],
)
def test_a_broken_rule_is_named(slots, rooms, arguments, kind, words):
    violations = judged(slots, rooms, **arguments).violations
    assert [words in message for found, message in violations if found == kind] == [True]


def test_students_attend_the_section_that_the_timetable_gives_them():
    """Event 2 is a lecture for all, at the time of section 1."""
    arguments = {
        "n_students": 3,
        "enrolments": [(2, 0)],
        "splits": [0, 0, -1],
        "max_sizes": [2, 2, 0],
        "choices": [(0, 0), (0, 1), (0, 2)],
    }
    assert judged([0, 1, 1], sections=[0, 1, 1], **arguments).feasible
    assert broken(judged([0, 1, 1], sections=[1, 0, 0], **arguments)) == {"student_clash": 1}
    assert broken(judged([0, 1, 1], sections=[0, 0, 0], **arguments)) == {"section_size": 1}
    with pytest.raises(evott.InputError, match="split 0 has no section 2"):
        judged([0, 1, 1], sections=[0, 0, 2], **arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"costs": [("gap", 1)]}, "there is no cost 'gap'"),
        ({"costs": [("gaps", 0.5)]}, "a weight is 0 to"),
        ({"costs": [("long_day", 1)]}, "needs a limit"),
        ({"costs": [("isolated", 1, 2)]}, "takes no limit"),
        ({"costs": [("no_lunch", 1, 12)]}, "a start and a later end"),
        ({"costs": [("clash", 1, None, "teachers")]}, "always hard"),
        ({"costs": [("overfull", 1, None, "teachers")]}, "for each event"),
        ({"costs": ["gaps"]}, "rows of"),
        ({"lengths": [1, 0]}, "from 1 to 32 for each event"),
        ({"courses": [0, 0], "day_sets": [(0, 0b1)]}, "1 days for 2 events"),
        ({"courses": [0, 0], "min_days": [1, 2]}, "the same for all events of a course"),
        ({"choices": [(0, 0)]}, "no event is of split 0"),
        ({"splits": [0, 0], "choices": [(0, 0)]}, "in a section already"),
    ],
)
def test_what_cannot_be_meant_is_refused(arguments, message):
    with pytest.raises(evott.InputError, match=message):
        problem_of(2, **arguments)


def test_the_diagnosis_raises_no_false_alarm():
    one_slot = {"week": evott.Week((1,)), "seats": [9]}
    assert diagnose(problem_of(2, **one_slot))
    assert not diagnose(problem_of(2, weeks=[ODD, EVEN], **one_slot))
    assert not diagnose(problem_of(2, online=[True, False], costs=[("clash", 1)], **one_slot))


def test_an_unplaced_event_is_blocked_over_its_length_and_that_of_others():
    problem = problem_of(2, week=evott.Week((4,)), lengths=[2, 2], costs=[("gaps", "hard")])
    (sentence,) = explain_unplaced(problem, evott.Timetable([1, -1], [0, -1]))
    assert "Of 3 open slots, students block 3." in sentence
    assert sentence.endswith("It is also bound by the hard cost 'gaps'.")


def test_changes_since_an_earlier_timetable_count_whichever_meeting_has_which_number():
    """A course had two meetings and has three. Slot 8 stays, in another room; 0 is given up."""
    arguments = {"courses": [0, 0, 0], "kept": [(0, 0, 0), (0, 8, 1)]}
    verdict = judged([8, 3, 5], [0, 1, 2], costs=[("moved", 7)], **arguments)
    assert (verdict.moved, verdict.altered, verdict.soft) == (1, 2, 7)
    verdict = judged([8, 3, 0], [1, 0, 0], costs=[], **arguments)
    assert (verdict.moved, verdict.altered, verdict.soft) == (0, 0, 0)
