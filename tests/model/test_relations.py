"""Relations, travel and penalties on patterns, counted by hand."""

import pytest

import evott
from evott import Pattern
from evott.model.rules.relations import RELATIONS

MON, TUE, WED = 1, 2, 4


def at(days, start, end, weeks=0b11):
    """Times are written as 930 for half past nine."""
    return Pattern(days, *(60 * (time // 100) + time % 100 for time in (start, end)), weeks)


def judged(patterns, rooms=None, **arguments):
    """Each event is at its pattern, and by default in a room of its own."""
    week = evott.Week.of_patterns(patterns, ("Mon", "Tue", "Wed"), n_weeks=2)
    defaults = {"n_students": 2, "enrolments": (), "costs": [], "seats": [9] * len(patterns)}
    problem = evott.Problem(n_events=len(patterns), week=week, **defaults | arguments)
    slots = [week.slot_of[pattern] for pattern in patterns]
    return evott.check(problem, evott.Timetable(slots, rooms or range(len(patterns))))


def broken(verdict):
    return {kind: count for kind, count in verdict.hard.items() if count}


NINE, TEN = at(MON, 900, 1000), at(MON, 1000, 1100)
WALK = [[0, 15], [0, 0]]
# A kind, its limit, a first meeting, a second that just keeps it, and one that just breaks it.
PAIRS = [
    ("same_start", None, NINE, at(TUE, 900, 930, 0b01), at(MON, 905, 1000)),
    ("same_time", None, NINE, at(TUE, 915, 1000), at(MON, 915, 1005)),
    ("different_time", None, NINE, TEN, at(TUE, 955, 1100)),
    ("same_days", None, at(MON | WED, 900, 1000), TEN, at(MON | TUE, 900, 1000)),
    ("different_days", None, NINE, at(TUE | WED, 900, 1000), at(MON | TUE, 1400, 1500)),
    ("same_weeks", None, at(MON, 900, 1000, 0b01), TEN, at(MON, 900, 1000, 0b10)),
    ("different_weeks", None, at(MON, 900, 1000, 0b01), at(MON, 900, 1000, 0b10), TEN),
    ("overlap", None, NINE, at(MON | TUE, 955, 1100, 0b10), TEN),
    ("not_overlap", None, at(MON, 900, 1000, 0b01), at(MON, 900, 1000, 0b10), at(MON, 955, 1100)),
    ("same_attendees", None, NINE, at(MON, 1015, 1100), at(MON, 1010, 1100)),
    ("min_gap", 30, NINE, at(MON, 800, 830), at(MON, 800, 835)),
    ("min_gap", 30, NINE, at(TUE, 900, 1000), at(MON | TUE, 1025, 1100)),
    ("work_day", 120, NINE, TEN, at(MON, 1000, 1105)),
    ("work_day", 120, NINE, at(TUE, 1800, 1900), at(MON, 755, 830)),
    ("precedence", None, NINE, TEN, at(MON | WED, 955, 1100)),
    (
        "precedence",
        None,
        at(TUE | WED, 900, 1000),
        at(MON, 800, 900, 0b10),
        at(MON | WED, 1400, 1500),
    ),
    ("back_to_back", None, NINE, at(MON, 1025, 1100), at(MON, 1030, 1100)),
    ("back_to_back", None, NINE, TEN, at(MON, 800, 900)),
]
# A kind, its limit, meetings, and what they cost at a weight of 7 in a term of 2 weeks.
SETS = [
    ("max_days", 1, [at(MON | TUE, 900, 1000, 0b01), at(WED, 900, 1000, 0b10)], 7 * 2),
    ("max_days", 2, [at(MON | TUE, 900, 1000), TEN], 0),
    ("max_day_load", 105, [NINE, at(MON | TUE, 930, 1030, 0b01)], 7 * 3 // 2),
    ("max_day_load", 120, [NINE, TEN], 0),
    ("max_breaks", (0, 15), [NINE, at(MON, 1020, 1100), at(MON, 1120, 1200, 0b10)], 7 * 3 // 2),
    ("max_breaks", (0, 20), [NINE, at(MON, 1020, 1100)], 0),
    ("max_block", (115, 10), [NINE, at(MON, 1010, 1100, 0b01)], 7 * 1 // 2),
    ("max_block", (115, 5), [NINE, at(MON, 1010, 1100)], 0),
    ("max_block", (30, 0), [NINE, at(MON, 900, 1100)], 0),
]


def test_every_kind_has_a_case():
    elsewhere = {"same_room", "different_room", "cross_listed", "same_section"}
    assert {case[0] for case in PAIRS + SETS} | elsewhere == set(RELATIONS)


@pytest.mark.parametrize(("kind", "limit", "first", "keeping", "breaking"), PAIRS)
def test_a_relation_of_two(kind, limit, first, keeping, breaking):
    relations = [(kind, [0, 1], "hard", limit), (kind, [0, 1], 7, limit)]
    kept, not_kept = (
        judged([first, second], relations=relations, travel=WALK) for second in (keeping, breaking)
    )
    assert (broken(kept), kept.soft) == ({}, 0)
    assert (broken(not_kept), not_kept.soft_by_kind) == ({kind: 1}, {kind: 7})


@pytest.mark.parametrize(("kind", "limit", "patterns", "cost"), SETS)
def test_a_relation_of_a_set(kind, limit, patterns, cost):
    events = range(len(patterns))
    verdict = judged(patterns, relations=[(kind, events, "hard", limit), (kind, events, 7, limit)])
    assert (verdict.hard[kind], verdict.soft) == (int(cost > 0), cost)


def test_an_excess_that_rounds_to_nothing_still_breaks_a_hard_relation():
    relations = [("max_day_load", [0], weight, 55) for weight in ("hard", 1)]
    verdict = judged([at(MON, 900, 1000, 0b01)], relations=relations)
    assert (broken(verdict), verdict.soft) == ({"max_day_load": 1}, 0)


def test_all_pairs_count_but_back_to_back_goes_by_neighbours():
    kinds = ("same_room", "different_room", "different_days", "back_to_back")
    relations = [(kind, [0, 1, 2], 1) for kind in kinds]
    verdict = judged([NINE, TEN, at(MON, 1100, 1200)], [0, 0, 1], relations=relations)
    assert verdict.soft_by_kind == dict(zip(kinds, (2, 1, 3, 0), strict=True))


def test_a_relation_on_a_grid_goes_by_the_end_of_the_last_period():
    problem = evott.Problem(
        n_events=2,
        n_students=0,
        enrolments=(),
        seats=[1],
        lengths=[2, 1],
        relations=[("min_gap", [0, 1], "hard", 60), ("back_to_back", [0, 1], 4)],
    )
    verdicts = [evott.check(problem, evott.Timetable([0, slot], [0, 0])) for slot in (2, 3)]
    assert [(broken(v), v.soft) for v in verdicts] == [({"min_gap": 1}, 0), ({}, 4)]
    assert evott.check(problem, evott.Timetable([0, -1], [0, -1])).soft == 0


def test_cross_listed_events_share_a_room_that_seats_them_all():
    arguments = {
        "relations": [("cross_listed", [0, 1])],
        "enrolments": [(0, 0), (1, 1)],
        "teaching": [(0, 0), (1, 0)],
        "seats": [2, 1],
    }
    assert broken(judged([NINE, NINE], [0, 0], **arguments)) == {}
    assert broken(judged([NINE, NINE], [1, 1], **arguments)) == {"unsuitable_room": 2}
    assert broken(judged([NINE, TEN], [0, 0], **arguments)) == {"cross_listed": 1}


def test_a_walk_is_a_clash_of_people_and_not_of_rooms():
    people = {"enrolments": [(0, 0), (1, 0), (0, 1)], "teaching": [(0, 0), (1, 0)], "travel": WALK}
    hurried = judged([TEN, NINE], **people)
    assert broken(hurried) == {"student_clash": 1, "teacher_clash": 1}
    assert hurried.violations[0].message.endswith("with no time to travel")
    assert broken(judged([TEN, NINE], [1, 1], **people)) == {}
    assert broken(judged([TEN, NINE], [0, -1], online=[False, True], **people)) == {}


def test_a_pair_that_overlaps_on_many_dates_clashes_once_for_each_person():
    twice = [at(MON | WED, 900, 1000), at(MON | WED, 930, 1030)]
    people = {"enrolments": [(0, 0), (1, 0)], "group_sizes": [3, 1]}
    verdict = judged(twice, [0, 0], costs=[("clash", 5)], **people)
    assert (broken(verdict), verdict.soft) == ({"room_clash": 1}, 15)


def test_only_the_penalties_of_the_chosen_times_and_rooms_are_paid():
    verdict = judged(
        [NINE, TEN],
        time_penalties=[(0, 0, 4), (0, 1, 100), (1, 1, 1)],
        room_penalties=[(0, 1, 100), (1, 1, 6)],
        costs=[("avoided", 2), ("room_penalty", 3)],
    )
    assert verdict.soft_by_kind == {"avoided": 10, "room_penalty": 18}


@pytest.mark.parametrize(
    ("who", "cost"),
    [("teachers", 4), (("teachers", [1]), 2), ("students", 12), (("students", [0]), 10)],
)
def test_a_cost_counts_for_the_people_whom_it_names(who, cost):
    """Each has the half hours from 10:00 and 10:30 free, and student 0 stands for five."""
    everyone = [(event, person) for event in (0, 1) for person in (0, 1)]
    people = {"enrolments": everyone, "teaching": everyone, "group_sizes": [5, 1]}
    patterns = [at(MON, 900, 950), at(MON, 1110, 1200)]
    assert judged(patterns, costs=[("gaps", 1, 0, who)], **people).soft == cost


@pytest.mark.parametrize(
    ("relation", "fault"),
    [
        (("near", [0, 1]), "there is no relation 'near'; there are same_start"),
        (("same_room", [0, 2]), "it needs events from 0 to 1"),
        (("same_room", [0, 0]), "an event is listed twice"),
        (("min_gap", [0, 1]), "its limit is a number of minutes, not None"),
        (("max_breaks", [0, 1], 1, 2), "a number of breaks and a number of minutes"),
        (("cross_listed", [0, 1], 5), "it is always hard"),
        (("same_section", [0, 1]), "must all be meetings of sections"),
    ],
)
def test_a_faulty_relation_is_refused(relation, fault):
    with pytest.raises(evott.InputError, match=fault):
        judged([NINE, TEN], relations=[relation])
