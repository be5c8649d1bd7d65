"""A table `headings` with every guess, for its user to correct."""

from collections import defaultdict

from evott.formats.faculty.inspecting.survey import GUESSED, UNUSED, Survey
from evott.formats.spreadsheets.formulas import csv_text
from evott.formats.spreadsheets.glossary import parts_of
from evott.formats.spreadsheets.spelling import key


def draft_text(survey: Survey) -> str:
    """It keeps the rows that were given. A row with no meaning changes nothing."""
    given = [(heading, means, "") for heading, means in survey.headings]
    meanings = defaultdict(set)
    for column in (column for file in survey.files for column in file.columns):
        meanings[key(column.heading)].add(column.means or column.suggestion)
    drafted = []
    for file in survey.files:
        if survey.files[1:] and (file.is_guessed or not file.table):
            drafted.append((file.name, file.table or file.suggestion or "", "a file or sheet"))
        joins = (c.heading for c in file.columns if c.suggestion and " + " in c.heading)
        joined = {part for heading in joins for part in parts_of(heading)}
        for column in file.columns if file.table or file.suggestion else ():
            # A row speaks of every table, so it would mislead one in which the heading differs.
            is_alike = len(meanings[key(column.heading)]) == 1
            if column.how in (GUESSED, UNUSED) and is_alike and column.heading not in joined:
                means = column.means or column.suggestion or ""
                drafted.append((column.heading, means, "; ".join(column.values)[:100]))
        drafted += [(heading, means, "") for heading, means in file.statuses.items()]
    settled = {key(heading) for heading, _ in survey.headings}
    fresh = {row[0]: row for row in drafted if key(row[0]) not in settled}
    in_order = sorted(fresh.values(), key=lambda row: not row[1])
    return csv_text([("heading", "means", "examples"), *given, *in_order])
