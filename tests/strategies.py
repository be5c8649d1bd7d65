"""Random problems with all that the kernels must cope with."""

from datetime import time

import numpy as np
from hypothesis import strategies as st

import evott
from evott.model.costs import COMPETITION, COSTS
from evott.model.rules.definition import Limit, Per
from evott.model.rules.relations import RELATIONS


def random_problem(seed, days, events, rooms, students):
    rng, week = np.random.default_rng(seed), evott.Week(tuple(days))
    attends = rng.random((events, students)) < rng.choice([0.3, 2, 5]) / events
    attends[rng.random(events) < 0.15] = False
    seats = rng.integers(0, attends.sum(axis=1).max() + 3, rooms)
    seats[rng.random(rooms) < rng.choice([0, 0.9])] = 0

    def some(share, end):
        return np.where(rng.random(events) < share, rng.integers(end, size=events), -1)

    return evott.Problem(
        n_events=events,
        n_students=students,
        week=week,
        enrolments=np.argwhere(attends),
        seats=seats,
        room_features=rng.random((rooms, 3)) < 0.6,
        event_features=rng.random((events, 3)) < 0.2,
        available=rng.random((events, week.n_slots)) < rng.choice([0.5, 1]),
        precedences=rng.integers(events, size=(rng.integers(6), 2)),
        teaching=np.argwhere(rng.random((events, 3)) < 0.05),
        courses=np.where(
            rng.random(events) < 0.2, rng.integers(events, size=events), np.arange(events)
        ),
        pinned_slots=some(0.03, week.n_slots),
        pinned_rooms=some(rng.choice([0.03, 0.5]), rooms),
    )


seeds = st.integers(0, 2**32)
problems = st.builds(
    random_problem,
    seed=seeds,
    days=st.lists(st.integers(1, 16), min_size=1, max_size=7) | st.just([2, 1, 3]),
    events=st.sampled_from([1, 5, 30, 64, 150]),
    rooms=st.sampled_from([1, 3, 8, 15, 16, 64, 65, 130]),
    students=st.sampled_from([0, 10, 70, 600]),
)


def with_weights(problem, weights):
    rows = zip(COMPETITION, weights, strict=True)
    return problem.replaced(costs=[rule._replace(weight=weight) for rule, weight in rows])


weights = st.tuples(*[st.integers(0, 5) | st.sampled_from([30_011, 99_991])] * 3)
weighted_problems = problems | st.builds(with_weights, problems, weights)


def random_week(rng, days):
    """Half hours, with a long break here and there; some days start later."""
    times = []
    for periods in days:
        minute = 7 * 60 + 30 * int(rng.integers(2))
        for _ in range(periods):
            times.append((time(*divmod(minute, 60)), time(*divmod(minute + 20, 60))))
            minute += 60 if rng.random() < 0.1 and periods < 20 else 30
    return evott.Week(tuple(days), times=tuple(times))


def early_and_late(busy, day):
    return 3 * (busy[0] and busy[-1]) + day * busy[len(busy) // 2]


def free_or_odd(busy, day):
    return int(busy.sum() % 2 == day % 2)


def with_own_costs(problem, weights):
    """Its days are short, since each possible one is tabulated in Python."""
    own = zip((early_and_late, free_or_odd), weights, strict=False)
    is_quick = max(problem.week.day_lengths) <= 10
    return problem.replaced(costs=[*problem.costs, *own]) if is_quick else problem


post_enrolment_problems = weighted_problems | st.builds(with_own_costs, weighted_problems, weights)


def random_costs(rng, hard_share):
    """In any unit, and now and then with weights that have no common one."""
    unit, jitter = [(1, 1), (1, 1), (100_000, 1), (100_000, 50_000)][rng.integers(4)]
    rows = []
    for cost in rng.choice(list(COSTS), rng.integers(1, 12)).tolist():
        kind, weight = COSTS[cost], int(rng.integers(6)) * unit
        weight = "hard" if rng.random() < hard_share else weight and weight + rng.integers(jitter)
        limit = None if kind.limit is None else int(rng.integers(5))
        of_teachers = kind.per != Per.COURSE and cost != "clash" and rng.random() < 0.3
        limit = (time(8), time(9)) if kind.limit == Limit.TIMES else limit
        rows.append((cost, weight, limit, "teachers" if of_teachers else "students"))
    return rows


def with_user_costs(problem, seed):
    rng, unit = np.random.default_rng(seed), round(problem.cost_unit)
    who = ["students", "teachers"][rng.integers(2)]
    own = [(early_and_late, [unit, "hard"][rng.integers(2)], None, who), (free_or_odd, 2 * unit)]
    return problem.replaced(costs=[*problem.costs, *own[: rng.integers(3)]])


def random_faculty(seed, days, courses, rooms, students):
    """Each of a faculty's features is in about every second or third of these."""
    rng = np.random.default_rng(seed)
    week = random_week(rng, days)
    meetings = rng.integers(1, min(len(days), 3) + 1, courses)
    course = np.repeat(np.arange(courses), meetings)
    events = len(course)

    def per_course(share, *shape):
        return (rng.random((courses, *shape)) < share)[course]

    split = np.where(
        np.arange(courses) < rng.choice([0, 0, courses // 2]), np.arange(courses) // 3, -1
    )
    attends = rng.random((courses, students)) < rng.choice([1, 3]) / courses
    chooses = rng.random((courses, students)) < 0.3
    for number in range(courses):
        chooses[number] &= (split == number).any() & ~attends[split == number].any(axis=0)
    tied = np.flatnonzero(rng.random(courses) < 0.4)
    some_days = [(c, rng.choice(len(days), meetings[c], replace=False)) for c in [*tied, *tied]]
    optional = {
        "group_sizes": rng.integers(0, 4, students),
        "head_counts": np.where(per_course(0.5), rng.integers(0, 12, events), -1),
        "lengths": rng.choice([1, 1, 2, 3], events),
        "day_sets": [(number, (1 << chosen).sum()) for number, chosen in some_days],
        "min_days": rng.integers(-1, 5, courses)[course],
        "weeks": rng.choice([0b101, 0b010, 0b110, 0b111], events),
        "max_sizes": np.where(split < 0, 0, rng.integers(0, students + 1, courses))[course],
        "allowed_rooms": per_course(0.7, rooms),
        "online": per_course(0.2),
        "together": rng.integers(events, size=(rng.integers(4), 2)),
        "avoided": per_course(0.2, week.n_slots),
        "available": per_course(0.8, week.n_slots),
        "teacher_available": rng.random((4, week.n_slots)) < 0.8,
        "room_available": rng.random((rooms, week.n_slots)) < 0.8,
        "buildings": rng.integers(-1, min(rooms, 3), rooms),
        "precedences": rng.integers(events, size=(rng.integers(4), 2)),
        "pinned_slots": np.where(rng.random(events) < 0.05, rng.integers(week.n_slots), -1),
    }
    share = rng.choice([0.15, 0.6])
    problem = evott.Problem(
        n_events=events,
        n_students=students,
        week=week,
        enrolments=np.argwhere(attends[course]),
        seats=rng.integers(0, 3 * students + 2, rooms),
        teaching=np.argwhere(per_course(0.1, 4)),
        courses=course,
        splits=split[course],
        choices=np.argwhere(chooses),
        costs=random_costs(rng, hard_share=rng.choice([0, 0.2])),
        **{name: value for name, value in optional.items() if rng.random() < share},
    )
    if rng.random() < 0.7:
        return problem
    kept = rng.integers((0, -1, -1), (events, min(week.n_slots, 6), rooms), (events, 3))
    sections = [rng.integers(-1, len(problem.sections[split])) for split in problem.choices[:, 0]]
    return problem.replaced(kept=kept, kept_sections=sections)


faculties = st.builds(
    random_faculty,
    seed=seeds,
    days=st.lists(st.integers(1, 10), min_size=1, max_size=6) | st.just([32, 17, 5]),
    courses=st.sampled_from([1, 4, 12, 25]),
    rooms=st.sampled_from([1, 3, 6, 70]),
    students=st.sampled_from([0, 6, 25]),
)
faculties_with_user_costs = st.builds(with_user_costs, faculties, seeds)


def random_relations(rng, problem, hard_share):
    unit, rows = round(problem.cost_unit), []
    plain = [kind for kind in RELATIONS.values() if not kind.is_always_hard]
    for _ in range(rng.integers(12) * (problem.n_events > 1)):
        kind, size = plain[rng.integers(len(plain))], rng.integers(2, min(problem.n_events, 5) + 1)
        events = rng.choice(problem.n_events, size, replace=False).tolist()
        limit = [int(rng.integers(120 if noun == "minutes" else 3)) for noun in kind.limits]
        weight = "hard" if rng.random() < hard_share else int(rng.integers(40))
        rows.append((kind.name, events, weight, limit or None, unit))
    return rows


def random_patterns(rng, week):
    starts = 7 * 60 + 15 * rng.integers(16, size=25)
    rows = zip(
        rng.integers(1, 1 << week.n_days, 25),
        starts,
        starts + rng.choice([30, 50, 75], 25),
        rng.choice([0b111, 0b111, 0b101, 0b010], 25),
        strict=True,
    )
    return evott.Week.of_patterns(
        {tuple(map(int, row)) for row in rows}, "ABCDEF"[: week.n_days], 3
    )


def random_term(seed, days, courses, rooms, students):
    """A faculty, half of the time on patterns, with relations, penalties and linked sections."""
    rng, base = np.random.default_rng(seed), random_faculty(seed, days, courses, rooms, students)
    if rng.random() < 0.5:
        week = random_patterns(rng, base.week)
        base = base.replaced(
            **dict.fromkeys(("lengths", "teacher_available", "pinned_slots", "avoided")),
            week=week,
            day_sets=(),
            kept=base.kept[base.kept[:, 1] < week.n_slots],
            available=rng.random((base.n_events, week.n_slots)) < 0.7,
            room_available=rng.random((rooms, week.n_slots)) < 0.9,
        )
    events, splits = base.n_events, sorted(base.sections)

    def penalties(places):
        is_listed = rng.random((events, places)) < 0.3
        return np.column_stack([np.argwhere(is_listed), rng.integers(1, 5, is_listed.sum())])

    alike = np.column_stack([base.lengths, base.weeks, base.online])
    twos = [(e, e + 1) for e in range(0, events - 1, 5) if (alike[e] == alike[e + 1]).all()]
    twos = [two for two in twos if base.splits[list(two)].max() < 0 and rng.random() < 0.4]
    relations = random_relations(rng, base, rng.choice([0.1, 0.5]))
    relations = [row for row in relations if not any({*two} <= {*row[1]} for two in twos)]
    relations += [("cross_listed", two) for two in twos]
    if len(splits) > 3 and rng.random() < 0.5:
        relations.append(
            ("same_section", [base.meetings[base.sections[s][0]][0] for s in splits[2:4]])
        )
    optional = {
        "time_penalties": penalties(base.n_slots),
        "room_penalties": penalties(rooms),
        "travel": 10 * rng.integers(4, size=(rooms, rooms)) * (1 - np.eye(rooms, dtype=int)),
        "configurations": [(split, 0, split // 2) for split in splits[:3]],
        "parents": [(c, rng.choice(base.sections[0])) for c in base.sections.get(1, ())],
    }
    return base.replaced(
        relations=relations, **{name: v for name, v in optional.items() if rng.random() < 0.6}
    )


terms = st.builds(
    random_term,
    seed=seeds,
    days=st.lists(st.integers(1, 10), min_size=1, max_size=6) | st.just([32, 17, 5]),
    courses=st.sampled_from([1, 4, 12, 25]),
    rooms=st.sampled_from([1, 3, 6, 70]),
    students=st.sampled_from([0, 6, 25]),
)
terms_with_user_costs = st.builds(with_user_costs, terms, seeds)
