"""Which of a faculty's tables it must have."""

from evott.formats.faculty.flat.layout import FLAT
from evott.formats.faculty.layouts import LAYOUTS
from evott.formats.faculty.vocabulary import VOCABULARY
from evott.formats.spreadsheets.schema import Schema
from evott.formats.spreadsheets.table import Table


def _enrolments_if_needed(tables: dict[str, Table], unused: list[str]) -> list[str]:
    """Where the events do not say who attends, a file that is not in use may well do."""
    events = tables.get("events")
    needs_none = events and (not unused or events.columns.keys() & {"groups", "size"})
    return [] if needs_none else ["enrolments"]


SCHEMA = Schema(LAYOUTS, VOCABULARY, ("rooms",), _enrolments_if_needed, FLAT)
