"""What the columns of an export hold, and which of them it lacks."""

from collections.abc import Sequence

from evott.formats.faculty.flat.meeting_text import has_range
from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.cells import is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Table


def values_of(table: Table, column: str) -> set[str]:
    """Those that say something."""
    indices = table.columns.get(column, ())
    cells = {row.cells[index] for index in indices for row in table.kept_rows()}
    return {cell for cell in cells if not is_nothing(cell)}


def distinct(table: Table, indices: Sequence[int]) -> set[tuple[str, ...]]:
    columns = ([row.cells[index] for row in table.kept_rows()] for index in indices)
    return set(zip(*columns, strict=True))


def determines(table: Table, ours: Sequence[int], theirs: Sequence[int]) -> bool:
    """Whether rows that agree in our columns agree in theirs."""
    return len(distinct(table, ours)) == len(distinct(table, [*ours, *theirs]))


def when_of(table: Table) -> list[int]:
    """The columns that tell a class's meetings apart."""
    return [i for column in ("days", "start", "time") for i in table.columns.get(column, ())]


def is_stated(table: Table, column: str) -> bool:
    """By `headings`, or by its own name."""
    return column in table.columns and table.guessed.isdisjoint(table.columns[column])


def drop(table: Table, column: str, reason: str) -> None:
    table.pass_over(column, reason)
    del table.columns[column]


def missing_columns(table: Table, needs_rooms: bool) -> list[str]:
    has = table.columns.keys()
    has_text = any(map(has_range, values_of(table, "time") | values_of(table, "days")))
    found = {
        "event": "event" in has,
        "days": "days" in has or has_text,
        "start": "start" in has or has_text,
        "end": "end" in has or "length" in has or has_text,
        "room": "room" in has or not needs_rooms or (has_text and "start" not in has),
    }
    return [column for column, is_found in found.items() if not is_found]


def not_found(table: Table, missing: list[str]) -> str:
    given = table.header[: min(table.joined, default=None)]
    headings = hints.all_of(filter(None, map(str.strip, given)))
    advice = "If this is one table of several, give the folder that holds them all"
    if missing == ["room"]:
        advice = "If it names no rooms, put it in a folder beside a table `rooms`"
        for heading in table.headings("building")[:1]:
            advice += f"; {hints.headings_row(heading, 'room')} takes each building as one room"
    return (
        f"{table.source}: as a registry's export it has no column {hints.all_of(missing)}. Its "
        f"headings are {headings}. `evott inspect` with `--draft` writes a table that says which "
        f"holds what. {advice}"
    )


def building_and_room(table: Table) -> list[list[int]]:
    """The columns that are joined to its rooms, if each is made of two."""
    joins = [table.joined.get(index, []) for index in table.columns.get("room", ())]
    return joins if all(len(parts) == 2 for parts in joins) else []


def several_terms(table: Table) -> str | None:
    """As one, their classes would clash."""
    terms = sorted(values_of(table, "term") - {"dropped"})
    if len(terms) < 2:
        return None
    heading = table.headings("term")[0]
    return (
        f"{table.source}: column {quoted(heading)} has several terms, {hints.all_of(terms)}. "
        f"To leave one out, {hints.settling(f'{heading} = {terms[0]}', 'dropped')}; "
        f"{hints.headings_row(heading, 'nothing')} reads them as one"
    )
