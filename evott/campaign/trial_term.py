"""A random term with the shape of a real one, as the text of a `.ctt` file.

Its departments share a few courses, some teachers and all rooms. No perfect timetable is planted.
"""

from itertools import combinations

import numpy as np

from evott.model.arrays import IntArray

DAYS = PERIODS = 5
DEPARTMENTS, YEARS = 6, 3
CORE = ELECTIVES = 3  # courses of one department's year
ROOM_USE = 0.8


def generate_term(seed: int) -> str:
    rng = np.random.default_rng(seed)
    years = np.arange(DEPARTMENTS * YEARS * (CORE + ELECTIVES)).reshape(DEPARTMENTS, YEARS, -1)
    curricula = _curricula(years, rng)
    students = np.zeros(years.size, np.int64)
    for courses in curricula:
        students[courses] += rng.integers(8, 40)
    lectures = rng.choice([2, 3, 3, 3, 4], years.size)
    teachers = rng.permutation(years.size) % (3 * years.size // 4)
    is_away = rng.random((years.size, DAYS, 1)) < 0.15
    is_away = is_away | (rng.random((years.size, 1, PERIODS)) < 0.05)
    seats = _seats(np.repeat(students, lectures))
    parts = {
        "COURSES": [
            f"C{course} T{teachers[course]} {held} {min(held, 3)} {students[course]}"
            for course, held in enumerate(lectures)
        ],
        "ROOMS": [f"R{room} {size}" for room, size in enumerate(seats)],
        "CURRICULA": [
            " ".join([f"Q{number} {len(courses)}", *(f"C{course}" for course in courses)])
            for number, courses in enumerate(curricula)
        ],
        "UNAVAILABILITY_CONSTRAINTS": [
            f"C{course} {day} {period}" for course, day, period in np.argwhere(is_away[teachers])
        ],
    }
    heading = (
        f"Name: Term{seed}\nCourses: {years.size}\nRooms: {len(seats)}\nDays: {DAYS}\n"
        f"Periods_per_day: {PERIODS}\nCurricula: {len(curricula)}\n"
        f"Constraints: {len(parts['UNAVAILABILITY_CONSTRAINTS'])}"
    )
    sections = ("\n".join([f"{name}:", *lines]) for name, lines in parts.items())
    return "\n\n".join([heading, *sections, "END.\n"])


def _curricula(years: IntArray, rng: np.random.Generator) -> list[list[int]]:
    """A year's core with one or two of its electives. Some borrow from another department."""
    curricula = []
    for department, year in np.ndindex(DEPARTMENTS, YEARS):
        core, electives = np.split(years[department, year], [CORE])
        neighbour = (department + rng.integers(1, DEPARTMENTS)) % DEPARTMENTS
        borrowed = rng.choice(years[neighbour, year])
        choices = [*combinations(electives, 2), (electives[0],), (electives[1], borrowed)]
        curricula += [[*core, *choice] for choice in choices if rng.random() < 0.8]
    return curricula


def _seats(students: IntArray) -> IntArray:
    """Each room takes an equal share of the lectures, the largest first."""
    return np.sort(students)[:: -round(ROOM_USE * DAYS * PERIODS)] // 10 * 10 + 10
