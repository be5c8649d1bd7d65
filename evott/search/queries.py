"""What an operator can ask about a problem. Built-in crossovers use nothing else."""

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evott.model.arrays import IntArray, frozen
from evott.model.checker import require_in_range
from evott.model.errors import InputError, InputNote
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.model.twins import twins_of
from evott.search.choosing import search_for
from evott.search.protocol import Conditions, Search
from evott.search.solution import Cost, EventCosts, Solution

MOST_REMEMBERED = 16
Placing = ArrayLike | Timetable


class _Searches(threading.local):
    lent: Search | None = None
    members: Callable[[], Iterable[Solution]] = tuple
    own: Search | None = None
    recent: tuple[tuple[Solution, EventCosts], ...] = ()


_searches = _Searches()


def cost(slots: Placing, problem: Problem) -> Cost:
    """`hard` counts the broken rules and unplaced events, and `soft` is the soft cost."""
    solution = _solution(slots, problem)
    _note_lacking_rooms(slots, solution)
    return solution.cost


def event_costs(slots: Placing, problem: Problem) -> EventCosts:
    """Arrays `hard` and `soft`: the broken rules and soft costs that each event takes part in."""
    solution = _solution(slots, problem)
    _note_lacking_rooms(slots, solution)
    for known, costs in _searches.recent:
        if known is solution:  # a member is a parent many times
            return costs
    costs = _search(problem).event_costs(solution)
    if isinstance(slots, Timetable):
        names = _renamed(slots.slots, solution.slots, problem)
        return EventCosts(*(frozen(part[names]) for part in costs))
    costs = EventCosts(*map(frozen, costs))
    _searches.recent = ((solution, costs), *_searches.recent[:MOST_REMEMBERED])
    return costs


def distance(a: Placing, b: Placing, problem: Problem) -> int:
    """The meetings that two timetables put in different slots, however twins are numbered."""
    _require_problem(problem)
    one, other = (checked_slots(_genes(given), problem, "timetable") for given in (a, b))
    return twins_of(problem).distance(one, other)


def align(father: Placing, mother: Placing, problem: Problem) -> IntArray:
    """The father's slots, renamed at no cost so that they agree most with the mother's."""
    search = _search(problem)
    ours = checked_slots(_genes(father), problem, "father")
    return search.align(ours, checked_slots(_genes(mother), problem, "mother"))


def relink(slots: Placing, target: Placing, problem: Problem, rng: Any) -> IntArray:
    """The slots, with each chain of moves towards the target that lowers their priced cost."""
    search, solution = _search(problem), _solution(slots, problem)
    search.seed(rng)
    goal = checked_slots(_genes(target), problem, "target")
    return search.relink(solution, goal, Conditions()).slots.copy()


@contextmanager
def lending(search: Search, members: Callable[[], Iterable[Solution]]) -> Iterator[None]:
    """Answer this thread's questions from a run's own tables, so that none are built twice."""
    before = _searches.lent, _searches.members
    _searches.lent, _searches.members = search, members
    try:
        yield
    finally:
        _searches.lent, _searches.members = before


def _require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not a {type(problem).__name__}")


def _search(problem: Problem) -> Search:
    _require_problem(problem)
    for search in (_searches.lent, _searches.own):
        if search and search.problem is problem:
            return search
    _searches.own = search_for(problem)
    return _searches.own


def _genes(given: Placing) -> ArrayLike:
    return given.slots if isinstance(given, Timetable) else given


def _renamed(given: IntArray, held: IntArray, problem: Problem) -> IntArray:
    """For each meeting, the twin that took its slot when the search read the timetable."""
    kind, names = twins_of(problem).kind, np.empty(len(given), np.int64)
    names[np.lexsort((given, kind))] = np.lexsort((held, kind))
    return names


def _note_lacking_rooms(given: Placing, solution: Solution) -> None:
    """Within a run, slots are all that a crossover has of its child."""
    if len(solution.rooms) and not isinstance(given, Timetable) and _searches.lent is None:
        note = (
            "slots alone get rooms and sections greedily, and may cost more than the timetable "
            "that they came from; pass the Timetable."
        )
        warnings.warn(note, InputNote, stacklevel=3)


def _solution(given: Placing, problem: Problem) -> Solution:
    search = _search(problem)
    if isinstance(given, Timetable):
        require_in_range(problem, given)
        return search.from_timetable(given)
    slots = checked_slots(given, problem, "timetable")
    members = _searches.members() if search is _searches.lent else ()
    known = (member for member in members if member.slots.tobytes() == slots.tobytes())
    return next(known, None) or search.evaluate(slots)


def checked_slots(genes: Any, problem: Problem, what: str) -> IntArray:
    """The kernels check no index, so nothing else may reach them."""
    if fault := slot_fault(genes, problem):
        raise InputError(f"the {what} is {fault}")
    return frozen(genes)


def slot_fault(genes: Any, problem: Problem) -> str | None:
    """Why this is no slot vector of the problem, if it is not."""
    try:
        slots = np.asarray(genes)
    except (TypeError, ValueError):
        slots = np.asarray(None)
    if slots.ndim == 0:
        return f"{'None' if genes is None else f'a {type(genes).__name__}'}, not an array of slots"
    if slots.shape != (problem.n_events,):
        found = f"length {len(slots)}" if slots.ndim == 1 else f"shape {slots.shape}"
        return f"of {found}, not one slot for each of the {problem.n_events} events"
    if slots.dtype.kind not in "iu":
        return f"of type {slots.dtype}, not integers"
    if (outside := (slots < -1) | (slots >= problem.n_slots)).any():
        event = int(outside.argmax())
        allowed = f"-1 to {problem.n_slots - 1}"
        return f"out of range: slot {slots[event]} for event {event}, where slots are {allowed}"
    return None
