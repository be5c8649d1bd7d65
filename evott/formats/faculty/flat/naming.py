"""Which columns of an export make a class's name, and which its title."""

import re
from collections import Counter

from evott.formats.faculty.flat.columns import (
    determines,
    distinct,
    drop,
    is_stated,
    when_of,
)
from evott.formats.faculty.flat.layout import LAYOUT
from evott.formats.faculty.flat.meeting_text import is_unset
from evott.formats.spreadsheets.cells import is_nothing
from evott.formats.spreadsheets.header import columns_in
from evott.formats.spreadsheets.lookalikes import outline
from evott.formats.spreadsheets.spelling import words
from evott.formats.spreadsheets.table import Table

LONGEST_TITLES = 60  # letters, on average


def name_by_subject_and_number(enrolments: Table) -> None:
    """Either alone would make one event of `MATH 101` and `CHEM 101`, or of all in `MATH`."""
    found = columns_in(enrolments.header, LAYOUT)
    parts = [index for column in ("subject", "number") for index in found.get(column, ())]
    is_guessed = not is_stated(enrolments, "event") and enrolments.columns["event"][0] in parts
    if is_guessed and len(parts) == 2 and set(parts).isdisjoint(enrolments.columns["student"]):
        enrolments.take("event", parts)


def settle_name(table: Table) -> None:
    """Subject, number and section, as far as they are there and one does not repeat another.

    A name that is stated gains only a section, and only if it has several.
    """

    def first(*columns: str) -> list[int]:
        return next((table.columns[column] for column in columns if column in table.columns), [])

    if "event" in table.columns and not is_stated(table, "event"):
        _choose_finest_name(table)
    course, section, crn = first("event", "number"), first("section"), first("crn")
    if is_stated(table, "event"):
        parts = course + section * (not determines(table, course, section))
    else:
        number = first("number", "event", *["crn"] * ("subject" in table.columns))
        if course and number != course and _holds(table, course, number):
            number = course
        subject = first("subject", "department") if number else first("subject")
        if "subject" not in table.columns and not _are_numbers(table, number):
            subject = []
        parts = [*subject * (not _holds(table, number, subject)), *number]
        if _holds(table, section, parts[-1:]):
            parts = section
        elif not _ends_with(table, parts[-1:], section):
            parts += section
        kind = first("kind")
        if crn and not (parts and _tells_apart(table, parts, crn)):
            parts = parts + (
                kind if parts and kind and _tells_apart(table, parts + kind, crn) else crn
            )
        elif parts and kind and not crn and not determines(table, parts, kind):
            parts = parts + kind * determines(table, parts + when_of(table), kind)
    if parts and parts != table.columns.get("event"):
        table.take("event", parts)


def settle_title(table: Table) -> None:
    """The first column that gives most classes a few words: no subtitle, and no paragraph."""
    columns = table.columns
    if not columns.keys() >= {"event", "title"} or is_stated(table, "title"):
        return
    event, options = columns["event"], [*columns["title"], *table.other_names("title")]
    if "teacher" in columns and "student" not in columns:  # or else `Name` is a person's
        names = (i for i in columns.get("person", ()) if words(table.heading_at(i)) == "name")
        options += [index for index in names if determines(table, event, [index])]
    for index in options:
        cells = [cell for *_, cell in distinct(table, [*event, index])]
        filled = [cell for cell in cells if not is_nothing(cell)]
        if 2 * len(filled) > len(cells) and sum(map(len, filled)) <= LONGEST_TITLES * len(filled):
            table.take("title", [index])
            return


def _choose_finest_name(table: Table) -> None:
    """An `Activity` of a `Module` is the class, and the module may be its title."""
    own = table.columns["event"]
    is_alone = table.columns.keys().isdisjoint(("number", "section", "crn"))
    if words(table.heading_at(own[0])) == "units":  # a class's credits
        drop(table, "event", "")
        return
    for index in table.other_names("event") * is_alone:
        is_finer = determines(table, [index], own) and not determines(table, own, [index])
        if is_finer and determines(table, own + when_of(table), [index]):
            table.take("event", [index])
            if "title" not in table.columns:
                table.take("title", own)
            return


def _tells_apart(table: Table, name: list[int], crn: list[int]) -> bool:
    """Classes with no time are left out, so those may share a name among themselves."""
    classes = distinct(table, name + crn)
    counts = Counter(cells[: len(name)] for cells in classes)
    when = when_of(table)
    return not any(
        counts[cells[: len(name)]] > 1 and not (when and all(map(is_unset, cells[len(name) :])))
        for cells in (distinct(table, name + when) if len(counts) < len(classes) else ())
    )


def _holds(table: Table, whole: list[int], part: list[int]) -> bool:
    """Whether each cell of one column has that of another in it, as `MATH-101` has `MATH`."""
    if not (whole and part):
        return False
    cells = (pair for pair in distinct(table, [whole[0], part[0]]) if all(pair))
    pairs = [[outline(cell.partition(" - ")[0]) for cell in pair] for pair in cells]  # or a title
    return bool(pairs) and all(theirs in ours and theirs != ours for ours, theirs in pairs)


def _ends_with(table: Table, name: list[int], section: list[int]) -> bool:
    """As `MATH-101-02` does with `02`."""
    pairs = distinct(table, name + section) if name and section else ()
    return bool(pairs) and all(re.split(r"\W", ours)[1:][-1:] == [its] for ours, its in pairs)


def _are_numbers(table: Table, column: list[int]) -> bool:
    return all(cell[:1].isdigit() for (cell,) in distinct(table, column) if cell)
