"""How far a timetable is from the earlier one that its problem is to keep."""

from collections import Counter, defaultdict

from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable

Places = dict[tuple[int, int], list[tuple[int, int]]]


def moved_by_course(problem: Problem, timetable: Timetable) -> Counter[int]:
    """The placed meetings at another time than before. One that is new has not moved."""
    moved: Counter[int] = Counter()
    for alike, places in _places(problem, timetable).items():
        before, now = (
            Counter(slot for slot, _ in of) for of in (problem.kept_places[alike], places)
        )
        moved[alike[0]] += min(before.total(), now.total()) - (before & now).total()
    return moved


def altered(problem: Problem, timetable: Timetable) -> int:
    """The meetings in another room than before, and the students in another section.

    A meeting at a new time may have any room that its course had.
    """
    count = 0
    for alike, places in _places(problem, timetable).items():
        earlier = problem.kept_places[alike]
        known = [room for _, room in earlier if room != UNPLACED]
        for slot, room in places:
            rooms = [its_room for its_slot, its_room in earlier if its_slot == slot] or known
            count += bool(rooms) and UNPLACED not in (room, *rooms) and room not in rooms
    changed = (problem.kept_sections >= 0) & (problem.kept_sections != timetable.sections)
    return count + int(problem.group_sizes[problem.choices[changed, 1]].sum())


def leaves_no_choice(problem: Problem) -> bool:
    """Whether the earlier timetable has exactly one place for each meeting and each choice."""
    alike = Counter(zip(problem.courses.tolist(), problem.lengths.tolist(), strict=True))
    is_matched = alike == {key: len(places) for key, places in problem.kept_places.items()}
    has_rooms = ((problem.kept[:, 2] >= 0) | problem.online[problem.kept[:, 0]]).all()
    return bool(is_matched and has_rooms and not open_choices(problem, problem.kept_sections))


def open_choices(problem: Problem, sections: IntArray) -> int:
    """The sections that are missing. Of a course's configurations, a student needs only one."""
    homes = {split: (whole, config) for split, whole, config in problem.configurations.tolist()}
    missing: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for (split, student), section in zip(problem.choices.tolist(), sections.tolist(), strict=True):
        whole, config = homes.get(split, (-1 - split, 0))
        missing[whole, student][config] += section < 0
    return sum(min(configs.values()) for configs in missing.values())


def _places(problem: Problem, timetable: Timetable) -> Places:
    """Of the placed meetings that have earlier ones, as `kept_places` has them."""
    places = defaultdict(list)
    for event in range(problem.n_events if problem.kept_places else 0):
        alike = int(problem.courses[event]), int(problem.lengths[event])
        if alike in problem.kept_places and timetable.slots[event] != UNPLACED:
            places[alike].append((int(timetable.slots[event]), int(timetable.rooms[event])))
    return places
