"""The `costs` table."""

import re
from typing import Any

from evott.formats.faculty.values.lengths import minutes_in, periods_for
from evott.formats.faculty.values.lists import people_in
from evott.formats.faculty.values.times import span_in
from evott.formats.spreadsheets.cells import count_in, is_nothing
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


def read_costs(table: Table | None, week: Week | None) -> list[CostRule] | None:
    if table is None:
        return None
    rules = [rule for row in table.rows() for rule in _rules(row, week)]
    if not rules:
        table.faults.note(table.source, "it has no rows, so nothing has a cost")
    try:
        return list(checked_rules(rules))
    except InputError as error:
        table.faults.add(f"{table.source}: {error}")
        return []


def _rules(row: Row, week: Week | None) -> list[CostRule]:
    cost, weight = _cost(row), _weight(row)
    if cost is None or weight is None:
        return []
    try:
        limit = _limit(row, cost, week)
        return [checked_rules([(cost, weight, limit, who)])[0] for who in _who(row)]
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


def _weight(row: Row) -> int | str | None:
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


def _who(row: Row) -> list[str]:
    words = people_in(row.cell("who"))
    chosen = [who for who in _WHO if any(key(word) in keys(_WHO[who]) for word in words)]
    unknown = [
        word for word in words if key(word) not in keys(",".join([*_WHO.values(), "events"]))
    ]
    return unknown or chosen or [STUDENTS]
