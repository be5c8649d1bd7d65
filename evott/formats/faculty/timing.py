"""The times that there are: the periods of `week`, or patterns beside those periods."""

from collections.abc import Collection
from typing import NamedTuple

from evott.formats.faculty.tables.patterns import Offer, read_offers
from evott.formats.faculty.tables.week import WeekTable
from evott.formats.faculty.values.day_spellings import WEEKDAYS
from evott.formats.faculty.values.openings import Grades
from evott.formats.spreadsheets.table import Table
from evott.model.week import Pattern, Week
from evott.model.weekdays import labelled

WORKING_DAYS = 5


class Timing(NamedTuple):
    week: Week | None  # None where the tables are too faulty to judge other times by
    avoided: Grades
    offers: list[Offer]  # none on a grid
    day_cells: list[str]  # as the patterns spell their days, which tells how other cells do


def day_names_of(given: WeekTable | None) -> tuple[str, ...]:
    return given.day_names if given and given.day_names else WEEKDAYS


def read_timing(
    given: WeekTable | None, table: Table | None, in_use: Collection[Pattern] = ()
) -> Timing:
    """`in_use` has an export's patterns, which are the offers where no table has any."""
    grid, avoided, offers, _ = given or WeekTable(None, {}, [], ())
    rows = list(table.rows()) if table else []
    if table and rows:
        if offers:
            table.faults.add(f"{table.source}: `week` holds patterns too; keep them in one table")
        offers = read_offers(rows, day_names=day_names_of(given))
    is_faulty = (given and not (grid or given.offers)) or (rows and not offers)
    if is_faulty or not (offers or in_use):
        return Timing(None if is_faulty else grid or labelled(Week()), avoided, [], [])
    offers = offers or [Offer(pattern) for pattern in in_use]
    patterns = {*in_use, *(offer.pattern for offer in offers)}
    days = max(WORKING_DAYS, max(pattern.days for pattern in patterns).bit_length())
    names = day_names_of(given)
    names = names[:days] if names == WEEKDAYS and not grid else names
    week = Week.of_patterns(patterns, names, periods=grid)
    return Timing(week, avoided, offers, [row.cell("days") for row in rows])
