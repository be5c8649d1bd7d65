"""Reading back who is in which section, as `evott export --format sections` writes it."""

from pathlib import Path

import numpy as np

from evott.formats.faculty.timetable.known_names import KnownNames
from evott.formats.faculty.vocabulary import VOCABULARY
from evott.formats.format import WORKBOOKS
from evott.formats.spreadsheets.faults import Faults, quoted
from evott.formats.spreadsheets.files.containers import Book
from evott.formats.spreadsheets.header import Layout
from evott.formats.spreadsheets.opening import open_table
from evott.formats.spreadsheets.spelling import named_by
from evott.formats.spreadsheets.table import Table
from evott.model.arrays import IntArray
from evott.model.labels import Labels, counted, listing, names_of
from evott.model.problem import Problem

LAYOUT = Layout(("student", "event", "section"), vocabulary=VOCABULARY)


def has_sections_sheet(path: Path) -> bool:
    if path.suffix.lower() not in WORKBOOKS:
        return False
    return named_by("sections", Book(path).names) is not None


def open_sections(path: Path, known: KnownNames, faults: Faults) -> Table:
    return open_table(path, "sections", known.text, faults, LAYOUT)


def read_sections(path: Path, problem: Problem, otherwise: IntArray | None = None) -> IntArray:
    """A section for each of the problem's choices. `otherwise` fills in those that have no row."""
    faults, known, names = Faults(), KnownNames(problem), names_of(problem)
    table = open_sections(path, known, faults)
    choices = {(split, student): n for n, (split, student) in enumerate(problem.choices.tolist())}
    enrolled = set(map(tuple, problem.enrolments.tolist()))
    sections = np.full(len(choices), -1) if otherwise is None else otherwise.copy()
    rows: dict[int, int] = {}
    for row, (who, name, label) in table:
        student, course = (
            known.find(who, known.students, table, row),
            known.course(name, label, table, row),
        )
        if student < 0 or not course or ((event := known.meetings[course][0]), student) in enrolled:
            continue
        split = int(problem.splits[event])
        if (choice := choices.get((split, student))) is None:
            given = [
                s
                for (e, s), events in known.meetings.items()
                if e == course[0] and (events[0], student) in enrolled
            ]
            cause = f"is enrolled in section {given[0]} of" if given else "is not enrolled in"
            table.fault(
                row, "section" if given else "event", f"{quoted(who)} {cause} {quoted(name)}"
            )
            continue
        section = problem.sections[split].index(int(problem.courses[event]))
        if rows.setdefault(choice, row) != row and sections[choice] != section:
            table.fault(row, "section", f"row {rows[choice]} has {quoted(who)} in another section")
        sections[choice] = section
    faults.conclude()
    # Of a course's configurations a student attends one, and the checker judges which.
    may_lack = np.isin(problem.choices[:, 0], problem.configurations[:, 0])
    if len(missing := problem.choices[(sections < 0) & ~may_lack]):
        events = {
            split: problem.meetings[courses[0]][0] for split, courses in problem.sections.items()
        }
        lacking = (
            f"{Labels(problem).student(s)} in {names.events[events[split]]!r}"
            for split, s in missing.tolist()
        )
        faults.add(
            f"{table.source}: lacks {counted(len(missing), 'row')}, for {listing(lacking, 4)}"
        )
        faults.raise_any()
    return sections
