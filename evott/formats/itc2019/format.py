"""The competition's instances and solutions, as a format."""

import warnings
from pathlib import Path

from evott.formats.format import Format, Instance
from evott.formats.itc2019.instance import read_instance
from evott.formats.itc2019.solution import parse_solution, solution_text, with_runtime
from evott.model import clock, counting
from evott.model.checker import Verdict
from evott.model.conventions import Conventions
from evott.model.errors import InputError, InputNote
from evott.model.problem import Problem
from evott.model.timetable import Timetable


class Itc2019(Format):
    conventions = Conventions("itc2019", is_benchmark=True, section_noun="class")
    suffixes, solution_suffix = (".xml",), ".xml"
    parse_solution = staticmethod(parse_solution)
    solution_text = staticmethod(solution_text)
    with_runtime = staticmethod(with_runtime)

    def read(self, path: Path, strict: bool) -> Instance:
        problem, ignored = read_instance(path)
        for item in ignored:
            if strict:
                raise InputError(f"{item} is not used")
            warnings.warn(f"{item} is not used.", InputNote, stacklevel=1)
        return Instance(problem, [path], ignored)

    def validator_counts(
        self, problem: Problem, timetable: Timetable, verdict: Verdict
    ) -> dict[str, int]:
        """Its four costs before their weights, any of which may be 0."""
        placed = clock.placed_meetings(problem, timetable)
        attendance = problem.attendance(timetable.sections)
        students = counting.events_by_holder(attendance, timetable.slots.tolist())
        return {
            "time": sum(counting.penalties_paid(problem.time_penalties, timetable.slots)),
            "room": sum(counting.penalties_paid(problem.room_penalties, timetable.rooms)),
            "distribution": sum(
                relation._replace(factor=1).cost_of(
                    clock.excess_of(problem, relation, placed), problem.week.n_weeks
                )
                for relation in problem.relations
                if not relation.is_hard
            ),
            "student": sum(1 for _ in clock.clashing_pairs(problem, placed, students, walks=True)),
        }


FORMAT = Itc2019()
