"""The `costs` table."""

import re
from typing import Any, NamedTuple

from evott.formats.faculty.values.lengths import minutes_in, periods_for
from evott.formats.faculty.values.lists import people_in
from evott.formats.faculty.values.times import span_in
from evott.formats.spreadsheets.cells import Register, count_in, is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.spelling import key, keys
from evott.formats.spreadsheets.table import Row, Table
from evott.model.costs import COSTS, HARD, STUDENTS, TEACHERS, CostRule, checked_rules
from evott.model.errors import InputError
from evott.model.rules.definition import Limit, Per
from evott.model.rules.periods import periods_within
from evott.model.similarity import nearest
from evott.model.week import Week

_WHO = {
    STUDENTS: "students, groups, both, all, everyone",
    TEACHERS: "teachers, lecturers, instructors, staff, both, all, everyone",
}


class Persons(NamedTuple):
    """Whom a row may name."""

    teachers: list[str]
    students: dict[str, list[int]]  # and groups, each with its parts


def read_costs(table: Table | None, week: Week | None, persons: Persons) -> list[CostRule] | None:
    """`week` is the grid whose periods the costs count."""
    if table is None:
        return None
    rules = [rule for row in table.rows() for rule in _rules(row, week, persons)]
    if not rules:
        table.faults.note(table.source, "it has no rows, so nothing has a cost")
    try:
        return list(checked_rules(rules))
    except InputError as error:
        table.faults.add(f"{table.source}: {error}")
        return []


def _rules(row: Row, week: Week | None, persons: Persons) -> list[CostRule]:
    cost, weight = _cost(row), weight_at(row)
    if cost is None or weight is None:
        return []
    try:
        limit = _limit(row, cost, week)
        return [checked_rules([(cost, weight, limit, who)])[0] for who in _who(row, persons)]
    except InputError as error:
        row.table.faults.add(f"{row.table.source}, row {row.number}: {error}")
        return []


def _cost(row: Row) -> str | None:
    cell, known = row.cell("cost"), list(COSTS)
    for cost in known:
        if key(cell) in keys(f"{cost},{COSTS[cost].also_called}"):
            return cost
    near = nearest(cell, known, 0.6)
    hint = f"the nearest is {near!r}" if near else f"there are {', '.join(known)}"
    row.at("cost").fault(f"unknown cost {quoted(cell)}; {hint}")
    return None


def weight_at(row: Row) -> int | str | None:
    cell = row.cell("weight")
    weight = HARD if cell.casefold() == HARD else count_in(cell)
    if weight is None:
        row.at("weight").fault(f"{quoted(cell)} is neither a whole number nor {HARD!r}")
    return weight


def _limit(row: Row, cost: str, week: Week | None) -> Any:
    if is_nothing(cell := row.cell("limit")):
        return None
    if COSTS[cost].limit == Limit.TIMES:
        if not (span := span_in(cell)):
            raise InputError(
                f"{cost}: its limit is a range such as 12:00-14:00, not {quoted(cell)}"
            )
        if week and not periods_within(week.times, span):
            row.at("limit").note(f"no period lies within {quoted(cell)}, so {cost} counts nothing")
        return span
    if (minutes := minutes_in(cell)) and week and COSTS[cost].per != Per.WEEK:
        periods = periods_for(minutes, week, ())[0]
        row.at("limit").note(f"{quoted(cell)} is taken as {periods} periods")
        return periods
    count = count_in(re.sub(r"\s*(?:periods?|days?)$", "", cell))
    return cell if count is None else count


def _who(row: Row, persons: Persons) -> list[Any]:
    cell, everyone = row.cell("who"), keys(",".join([*_WHO.values(), "events"]))
    words, names = people_in(cell), [*persons.teachers, *persons.students]
    if all(key(word) in everyone for word in words):
        return [who for who in _WHO if any(key(w) in keys(_WHO[who]) for w in words)] or [STUDENTS]
    known = Register("teacher or group", 0, names)
    members: dict[str, list[int]] = {TEACHERS: [], STUDENTS: []}
    sides = []
    for part in known.split(cell):
        if isinstance(part, str) and key(part) in everyone:
            sides += [who for who in _WHO if key(part) in keys(_WHO[who])]
        elif isinstance(part, str):
            near = nearest(part, [*_WHO, *names], 0.6)
            row.at("who").fault(
                f"{quoted(part)} is not {STUDENTS!r}, {TEACHERS!r}, a teacher or a group"
                + f"; the nearest is {near!r}" * bool(near)
            )
        elif (name := known.names[part]) in persons.teachers:
            members[TEACHERS].append(persons.teachers.index(name))
            if name in persons.students:
                row.at("who").note(f"{quoted(name)} is taken as the teacher, not the student")
        else:
            members[STUDENTS] += persons.students[name]
    return [*sides, *((who, own) for who, own in members.items() if own and who not in sides)]
