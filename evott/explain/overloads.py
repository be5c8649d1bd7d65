"""People and rooms that are asked for more periods than the week gives them."""

from collections.abc import Iterator

import numpy as np

from evott.model import limits
from evott.model.arrays import BoolArray, IntArray
from evott.model.costs import STUDENTS, TEACHERS
from evott.model.labels import Labels, counted, listing
from evott.model.problem import Problem


def overloaded_people(problem: Problem, labels: Labels) -> Iterator[str]:
    reach, weeks = _reach(problem), _weeks(problem)
    students = [(STUDENTS, problem.enrolments, labels.student)] * problem.is_hard("clash")
    for who, pairs, name in [(TEACHERS, problem.teaching, labels.teacher), *students]:
        needing = np.concatenate([pairs, _least_chosen(problem)]) if who == STUDENTS else pairs
        event, person = needing.T
        loads = np.array([np.bincount(person, (problem.lengths * held)[event]) for held in weeks])
        periods = loads.max(axis=0).astype(np.int64)
        packed = np.packbits(reach, axis=1)
        union = np.zeros((len(periods), packed.shape[1]), np.uint8)
        np.bitwise_or.at(union, person, packed[event])
        is_open = np.unpackbits(union, axis=1, count=problem.n_slots)
        slots, rules = _within_hard_costs(problem, is_open, who)
        for one in np.flatnonzero((periods > slots) & (slots > 0)).tolist():
            load = (
                f"{counted(periods[one], 'event')}, and {counted(slots[one], 'slot')}"
                if (problem.lengths[event[person == one]] == 1).all()
                else f"{periods[one]} periods of meetings, and {counted(slots[one], 'period')}"
            )
            under = f" under the hard {listing(rules)}" * bool(slots[one] < is_open[one].sum())
            yield f"The week is too short for {name(one)}: {load} open to them{under}."


def _reach(problem: Problem) -> BoolArray:
    """Events x slots that it could cover. A section has those of all its fellows."""
    reach = problem.open_slots.copy()
    for later in range(1, int(problem.lengths.max())):
        reach[problem.lengths > later, later:] |= problem.open_slots[
            problem.lengths > later, :-later
        ]
    for split in problem.sections:
        reach[problem.splits == split] = reach[problem.splits == split].any(axis=0)
    return reach


def _least_chosen(problem: Problem) -> IntArray:
    """Rows of (event, student), had each chosen the shortest section, if all share their weeks."""
    events = {
        split: min(
            (problem.meetings[c] for c in courses), key=lambda own: problem.lengths[own].sum()
        )
        for split, courses in problem.sections.items()
        if len(np.unique(problem.weeks[problem.splits == split])) == 1
    }
    rows = [
        (e, student) for split, student in problem.choices.tolist() for e in events.get(split, ())
    ]
    return np.array(rows, np.int64).reshape(-1, 2)


def _weeks(problem: Problem) -> list[BoolArray]:
    """The events that are held, for each week that differs."""
    held = (problem.weeks >> week & 1 == 1 for week in range(limits.MAX_WEEKS))
    return list({flags.tobytes(): flags for flags in held}.values())


def _within_hard_costs(
    problem: Problem, is_open: np.ndarray, who: str
) -> tuple[IntArray, list[str]]:
    by_day = np.add.reduceat(is_open, problem.week.day_starts[:-1], axis=1, dtype=np.int64)
    rules = [
        r for r in problem.costs if r.is_hard and r.who == who and r.cost in ("days", "long_day")
    ]
    for rule in rules:
        if rule.cost == "long_day":
            by_day = np.minimum(by_day, rule.limit)
        else:
            by_day = -np.sort(-by_day, axis=1)[:, : rule.limit]
    return by_day.sum(axis=1), [f"rule {rule.cost!r}" for rule in rules]


def crowded_rooms(problem: Problem, labels: Labels) -> Iterator[str]:
    """Hall's condition: the events that a group of rooms alone can hold must fit its slots."""
    capacity = problem.room_available.sum(axis=1)
    has_room = problem.suitable_rooms.any(axis=1)
    held = has_room & max(_weeks(problem), key=lambda flags: problem.lengths[flags].sum())
    suits, lengths = problem.suitable_rooms[held], problem.lengths[held]
    spare = capacity.copy()
    for event in np.argsort(suits.sum(axis=1), kind="stable").tolist():
        spare[np.where(suits[event], spare, -lengths.sum() - 1).argmax()] -= lengths[event]
    if spare.min() >= 0:  # the greedy answer is usually proof enough, and spares SciPy
        return
    for group in _saturated_groups(suits, lengths, capacity):
        own = lengths[~suits[:, ~group].any(axis=1)]
        rooms = listing(map(labels.room, np.flatnonzero(group).tolist()))
        periods = f" of {own.sum():,} periods in all" * bool(own.sum() > len(own))
        yield (
            f"{counted(len(own), 'event')}{periods} can only be held in {rooms}, "
            f"where the week has {counted(int(capacity[group].sum()), 'place')}."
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
