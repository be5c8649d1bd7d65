"""People, rooms and sections of which more is asked than they have."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from evott.explain.loads import Loads
from evott.model.arrays import BoolArray, IntArray
from evott.model.costs import STUDENTS, TEACHERS
from evott.model.labels import Labels, counted, listing
from evott.model.problem import Problem


def short_of_seats(problem: Problem, labels: Labels) -> Iterator[str]:
    """A section holds as many as its limit and its largest room allow."""
    if not problem.sections:
        return
    split, student = problem.choices.T
    choosing = np.bincount(split, problem.group_sizes[student], problem.n_events).astype(np.int64)
    limits, is_bound = problem.section_limits, np.zeros(problem.n_events, bool)
    if problem.is_hard("overfull"):
        seats = np.array([problem.seats[suits].max(initial=0) for suits in problem.suitable_rooms])
        is_bound = (problem.head_counts < 0) & (seats > 0) & (seats < limits)
        limits = np.where(is_bound, seats, limits)
    firsts = {s: [problem.meetings[c][0] for c in own] for s, own in problem.sections.items()}
    free = {s: int((limits[own] - problem.enrolled[own]).sum()) for s, own in firsts.items()}
    for configurations in _wholes(problem):
        splits = [split for own in configurations for split in own]
        if len(configurations) > 1:
            # Only where all have the same choices must one of the configurations hold each.
            students, places = (
                choosing[splits[0]],
                sum(min(map(free.__getitem__, c)) for c in configurations),
            )
            if places < students and _have_same_choosers(problem, splits):
                course = labels.course(problem.sections[splits[0]][0])
                found = f"{counted(max(places, 0), 'place')} for {students:,} students"
                yield f"The configurations of the course of {course} have {found}."
            continue
        for split in (split for split in splits if free[split] < choosing[split]):
            own = firsts[split]
            places, students = limits[own].sum(), choosing[split] + problem.enrolled[own].sum()
            advice = "; no room that suits them is larger, so lower `max_size`"
            advice *= bool(is_bound[own].any())
            sections = listing(map(labels.course, problem.sections[split]), 3)
            found = f"{counted(places, 'place')} for {counted(students, 'student')}"
            yield f"{sections} {'have' if len(own) > 1 else 'has'} {found}{advice}."


def _wholes(problem: Problem) -> list[list[list[int]]]:
    """For each whole, the splits of each of its configurations. Any other split is a whole."""
    homes = {split: (whole, config) for split, whole, config in problem.configurations.tolist()}
    wholes: defaultdict[int, dict[int, list[int]]] = defaultdict(dict)
    for split in problem.sections:
        whole, config = homes.get(split, (-1 - split, 0))
        wholes[whole].setdefault(config, []).append(split)
    return [list(configurations.values()) for configurations in wholes.values()]


def _have_same_choosers(problem: Problem, splits: list[int]) -> bool:
    split, student = problem.choices.T
    return len({student[split == one].tobytes() for one in splits}) == 1


def overloaded_people(problem: Problem, labels: Labels) -> Iterator[str]:
    sides = [TEACHERS] * bool(len(problem.teaching)) + [STUDENTS] * problem.is_hard("clash")
    if not sides:
        return
    loads = Loads(problem)
    packed = np.packbits(loads.reach(), axis=1)
    for who in sides:
        pairs, name = problem.teaching, labels.teacher if who == TEACHERS else labels.student
        if who == STUDENTS:
            pairs = np.concatenate([problem.enrolments, _least_chosen(problem, loads)])
        if "relations" in problem.extras:  # cross-listed events are one
            pairs = np.unique(np.column_stack([problem.carriers[pairs[:, 0]], pairs[:, 1]]), axis=0)
        event, person = pairs.T
        by_week = [np.bincount(person, (loads.least * held)[event]) for held in loads.by_week()]
        needed = np.max(by_week, axis=0).astype(np.int64)
        union = np.zeros((len(needed), packed.shape[1]), np.uint8)
        np.bitwise_or.at(union, person, packed[event])
        by_day = loads.by_day(np.unpackbits(union, axis=1, count=len(loads.sizes)))
        allowed, rules = _within_hard_costs(problem, by_day, who)
        for one in np.flatnonzero((needed > allowed) & (allowed > 0)).tolist():
            asked, has = (counted(amounts[one], loads.unit) for amounts in (needed, allowed))
            load = f"{asked} of meetings, and {has}"
            if not problem.week.patterns and (problem.lengths[event[person == one]] == 1).all():
                load = f"{counted(needed[one], 'meeting')}, and {counted(allowed[one], 'slot')}"
            under = f" under the hard {listing(rules)}" * bool(allowed[one] < by_day[one].sum())
            yield f"The week is too short for {name(one)}: {load} open to them{under}."


def _least_chosen(problem: Problem, loads: Loads) -> IntArray:
    """Rows of (event, student), had each chosen the shortest section of those that they must have.

    That tells only where all its sections share their weeks.
    """
    events = {}
    for split in (split for whole in _wholes(problem) if len(whole) == 1 for split in whole[0]):
        sections = [problem.meetings[course] for course in problem.sections[split]]
        if len(np.unique(loads.weeks[np.concatenate(sections)])) == 1:
            events[split] = min(sections, key=lambda own: loads.least[own].sum())
    rows = [
        (e, student) for split, student in problem.choices.tolist() for e in events.get(split, ())
    ]
    return np.array(rows, np.int64).reshape(-1, 2)


def _within_hard_costs(problem: Problem, by_day: IntArray, who: str) -> tuple[IntArray, list[str]]:
    """These costs count periods, so they bound nothing that is measured in minutes."""
    costs = () if problem.week.patterns else ("days", "long_day")
    rules = [r for r in problem.costs if r.is_hard and r.side == who and r.cost in costs]
    people = np.arange(len(by_day))
    for rule in rules:
        if rule.cost == "long_day":
            bounded = np.minimum(by_day, rule.limit)
        else:
            bounded = -np.sort(-by_day, axis=1) * (np.arange(by_day.shape[1]) < rule.limit)
        by_day = np.where(np.isin(people, rule.members or people)[:, None], bounded, by_day)
    return by_day.sum(axis=1), list(dict.fromkeys(f"rule {rule.cost!r}" for rule in rules))


def crowded_rooms(problem: Problem, labels: Labels) -> Iterator[str]:
    """Hall's condition: the events that a group of rooms alone can hold must fit its week."""
    loads = Loads(problem)
    capacity = loads.by_day(loads.covered(problem.room_available)).sum(axis=1)
    needs_room = problem.suitable_rooms.any(axis=1) & (
        problem.carriers == np.arange(problem.n_events)
    )
    held = needs_room & max(loads.by_week(), key=lambda flags: loads.least[flags].sum())
    suits, lengths = problem.suitable_rooms[held], loads.least[held]
    spare, unsuitable = capacity.copy(), -lengths.sum() - 1
    for event in np.argsort(suits.sum(axis=1), kind="stable").tolist():
        spare[np.where(suits[event], spare, unsuitable).argmax()] -= lengths[event]
    if spare.min() >= 0:  # the greedy answer is usually proof enough, and spares SciPy
        return
    for group in _saturated_groups(suits, lengths, capacity):
        own = lengths[~suits[:, ~group].any(axis=1)]
        rooms = listing(map(labels.room, np.flatnonzero(group).tolist()))
        in_all = f" of {own.sum():,} {loads.unit}s in all" * bool(own.sum() > len(own))
        places = counted(int(capacity[group].sum()), "minute" if problem.week.patterns else "place")
        yield (
            f"{counted(len(own), 'meeting')}{in_all} can only be held in {rooms}, "
            f"where the week has {places}."
        )


def _saturated_groups(
    suits: BoolArray, demand: IntArray, capacity: IntArray
) -> Iterator[BoolArray]:
    """The rooms on the source's side of a minimum cut, split where no event joins them."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, connected_components, maximum_flow

    events, rooms = suits.shape
    source, sink = events + rooms, events + rooms + 1
    event, room = np.nonzero(suits)
    tails = np.concatenate([np.full(events, source), event, events + np.arange(rooms)])
    heads = np.concatenate([np.arange(events), events + room, np.full(rooms, sink)])
    bounds = np.concatenate([demand, demand[event] + 1, capacity])
    graph = csr_array((bounds, (tails, heads)), shape=(sink + 1, sink + 1), dtype=np.int32)
    residual = (graph - maximum_flow(graph, source, sink).flow) > 0
    reached = np.sort(breadth_first_order(residual, source, return_predecessors=False))[:-1]
    if len(reached):
        _, parts = connected_components(graph[reached][:, reached], directed=False)
        for part in np.unique(parts):
            yield np.isin(events + np.arange(rooms), reached[parts == part])
