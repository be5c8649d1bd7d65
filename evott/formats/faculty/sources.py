"""Finding which file or sheet holds each table, and opening it."""

from collections import defaultdict
from itertools import islice
from pathlib import Path

from evott.formats.faculty import vocabulary
from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.cells import name_key
from evott.formats.spreadsheets.faults import Faults, nearest, quoted
from evott.formats.spreadsheets.files.containers import MAX_CSV_BYTES, Book, Container, Folder
from evott.formats.spreadsheets.files.csv_files import csv_lines
from evott.formats.spreadsheets.files.decoding import decode_all
from evott.formats.spreadsheets.header import (
    HEADER_WITHIN,
    LAYOUTS,
    NOTHING,
    Layout,
    Line,
    columns_in,
    header_among,
)
from evott.formats.spreadsheets.spelling import key, keys, match, named_by, table_called
from evott.formats.spreadsheets.table import Table
from evott.formats.text import read_bytes
from evott.model.errors import InputError

TABLES = tuple(vocabulary.TABLES)
_ABOUT = keys("help, readme, licence, license")
_PASSED_OVER = keys(f"{NOTHING}, ignore, ignored, skip, unused, none,-")
Glossary = dict[str, list[str]]


def open_tables(path: Path, faults: Faults) -> tuple[dict[str, Table], list[Path]]:
    """A faculty's tables, and the files that they come from. Raises if one cannot be opened."""
    container = Folder(path) if path.is_dir() else Book(path)
    glossary = _read_headings(container, faults)
    layouts = {table: LAYOUTS[table]._replace(glossary=glossary) for table in TABLES}
    chosen = _choose(container, layouts, glossary)
    files = container.load(list(chosen.values()))
    tables, is_whole = {}, True
    for table, name in chosen.items():
        if table == "headings":
            continue
        if _is_blank(container, name) and table != "rooms":
            faults.ignore(str(path), f"sheet {quoted(name)}", "it is empty")
            continue
        try:
            tables[table] = _opened(container, name, layouts[table], faults)
        except InputError as error:
            faults.add(str(error))
            is_whole = False
            continue
        stem = container.names[name]
        is_stated = any(map(table_called, _meanings(name, stem, glossary)))
        tables[table].is_guessed = not is_stated and key(table) not in key(stem)
    others = [
        name
        for name, stem in container.names.items()
        if name not in chosen.values()
        and key(stem) not in _ABOUT
        and NOTHING not in _meanings(name, stem, glossary)
        and not _is_blank(container, name)
    ]
    missing = [table for table in _needed(tables, others) if table not in tables]
    for table in (table for table in missing if is_whole or table not in chosen):
        faults.add(_not_found(container, layouts[table], others))
    if missing or not is_whole:
        faults.raise_any()
    _report_others(container, others, chosen, layouts, faults)
    return tables, files


def is_read_with_its_folder(path: Path) -> bool:
    """Whether a faculty's folder takes a table from this file, by its name or by `headings`."""
    shelf = Folder(path.parent)
    if not any(table_called(stem) for name, stem in shelf.names.items() if name != path.name):
        return False
    try:
        glossary = _read_headings(shelf, Faults())
        layouts = {table: LAYOUTS[table]._replace(glossary=glossary) for table in TABLES}
        chosen = _choose(shelf, layouts, glossary)
    except InputError:  # the tables are yet to be mended, so any file may be one of them
        return True
    return "rooms" in chosen and path.name in chosen.values()


def open_table(
    path: Path, name: str, known_names: str, faults: Faults, layout: Layout | None = None
) -> Table:
    """One table: a CSV file, or a workbook's sheet of that name, or else its first."""
    layout = layout or LAYOUTS[name]
    if path.suffix.lower() in (".csv", ".tsv"):
        text = decode_all({path: read_bytes(path, MAX_CSV_BYTES)}, known_names)[path]
        return Table(str(path), csv_lines(path, text, layout), layout, faults, True)
    book = Book(path)
    unknown = (sheet for sheet in book.names if not table_called(sheet))
    sheet = named_by(name, book.names) or next(unknown, next(iter(book.names)))
    return _opened(book, sheet, layout, faults)


def _opened(container: Container, name: str, layout: Layout, faults: Faults) -> Table:
    """What is hidden may be a filter's doing or may be meant as deleted, so it is read and said."""
    source, lines = container.source(name), container.lines(name, layout)
    if hidden := container.hidden_in(name):
        faults.unseen.append(
            f"{source}: what is hidden counts too, namely {'; '.join(hidden)}. Unhide or delete it"
        )
    return Table(source, lines, layout, faults, container.is_separated)


def _read_headings(container: Container, faults: Faults) -> Glossary:
    glossary: Glossary = {}
    layout = LAYOUTS["headings"]
    for name, stem in container.names.items():
        if (table_called(stem) or ("",))[0] != "headings" or _is_blank(container, name):
            continue
        container.load([name])
        table = _opened(container, name, layout, faults)
        for row, (heading, means) in table:
            if not means:  # not yet filled in, so the heading is still named as unused
                continue
            if key(means) in _PASSED_OVER:
                means = NOTHING
            elif not table_called(means) and not any(
                match(means, column, name) for name in TABLES for column in LAYOUTS[name].columns
            ):
                known = {*TABLES, *(column for name in TABLES for column in LAYOUTS[name].columns)}
                near = nearest(means, sorted(known))
                table.fault(
                    row, "means", f"{quoted(means)} is no table or column; the nearest is {near!r}"
                )
            for form in {key(heading), _exactly(heading)}:
                glossary.setdefault(form, []).append(means)
        table.report_unused()
    return glossary


def _meanings(name: str, stem: str, glossary: Glossary) -> list[str]:
    """A row for the column `Room` does not speak of `rooms.csv`."""
    forms = [_exactly(name), _exactly(stem), *[key(stem)] * (table_called(stem) is None)]
    return next((glossary[form] for form in forms if form in glossary), [])


def _exactly(name: str) -> str:
    return f"={name_key(name).casefold()}"


def _choose(container: Container, layouts: dict[str, Layout], glossary: Glossary) -> dict[str, str]:
    """For each table the surest name. One that is not the table's own needs its columns too."""
    options = defaultdict(list)
    for name, stem in container.names.items():
        meanings = _meanings(name, stem, glossary)
        stated = [table for means in meanings if (table := named_by(means, TABLES))]
        stated += [called[0] for means in meanings if (called := table_called(means))]
        if stated and (table_called(stem) is None or _fits(container, name, layouts[stated[0]])):
            options[stated[0]].append(((-1, False), name))
        elif NOTHING not in meanings and (called := table_called(stem)):
            table, rank = called
            if rank == (0, False) or _fits(container, name, layouts[table]):
                options[table].append((rank, name))
    chosen = {}
    for table in (table for table in TABLES if table in options):
        (rank, chosen[table]), *others = sorted(options[table])
        if others and others[0][0] == rank:
            raise InputError(
                f"{container.path}: both {chosen[table]} and {others[0][1]} hold the {table}; "
                f"remove one, or {hints.settling(others[0][1], NOTHING)}"
            )
    return chosen


def _needed(tables: dict[str, Table], others: list[str]) -> list[str]:
    """Where the events do not say who attends, a file that is not in use may well do."""
    events = tables.get("events")
    needs_none = events and (not others or events.columns.keys() & {"groups", "size"})
    return ["rooms"] if needs_none else ["enrolments", "rooms"]


def _top(container: Container, name: str, layout: Layout, most: int = HEADER_WITHIN) -> list[Line]:
    return list(islice((line for line in container.glance(name, layout) if any(line[1])), most))


def _is_blank(container: Container, name: str) -> bool:
    """Workbooks come with spare sheets, but an empty file is more likely an export that failed."""
    return isinstance(container, Book) and not _top(container, name, LAYOUTS["rooms"], 1)


def _header(container: Container, name: str, layout: Layout) -> list[str]:
    top = _top(container, name, layout)
    return [cell for cell in top[header_among(top, layout)[0]][1] if cell.strip()] if top else []


def _fits(container: Container, name: str, layout: Layout) -> bool:
    return columns_in(_header(container, name, layout), layout).keys() >= set(layout.required)


def _not_found(container: Container, layout: Layout, others: list[str]) -> str:
    table, noun = layout.table, container.noun
    wanted = f"{table}.csv" if isinstance(container, Folder) else f"sheet {table!r}"
    text = (
        f"{container.path}: there is no {wanted}, with the columns {hints.all_of(layout.required)}."
    )
    if container.foreign:
        text += (
            f" To read the workbook {quoted(container.foreign[0])}, give it in place of the folder."
        )
    if not others:
        return text
    found = (
        f"{quoted(name)} has {hints.all_of(_header(container, name, layout)) or 'nothing'}"
        for name in others
    )
    known = hints.spellings_by_table()
    likely = [name for name in others if _fits(container, name, layout)]
    likely += [
        name for name in others if hints.likely_meaning(container.names[name], known) == table
    ]
    guess = next(iter(likely or (others if len(others) == 1 else [])), None)
    return (
        f"{text} Of the {noun}s not in use, {'; '.join(islice(found, hints.MOST_HEADINGS))}. "
        f"If {quoted(guess) if guess else 'one of them'} holds the {table}, "
        f"{hints.settling(container.names[guess] if guess else 'ITS NAME', table)}."
    )


def _report_others(
    container: Container,
    others: list[str],
    chosen: dict[str, str],
    layouts: dict[str, Layout],
    faults: Faults,
) -> None:
    absent = [table for table in TABLES if table not in chosen]
    for name in others:
        stem = container.names[name]
        slip = nearest(stem, absent, 0.75)
        if slip and not table_called(stem) and _fits(container, name, layouts[slip]):
            faults.add(
                f"{container.path}: should {stem!r} be renamed {slip!r}? "
                f"If not, {hints.settling(stem, NOTHING)}"
            )
            continue
        called = table_called(stem)
        table = called[0] if called else hints.nearest_meaning(stem, hints.spellings_by_table())
        hint = f"the nearest known name is {table!r}"
        sure = (t for t in absent if layouts[t].required[1:] and _fits(container, name, layouts[t]))
        if not called and (fitting := next(sure, None)):
            hint = f"by its columns, the nearest known name is {fitting!r}"
        elif called and table in chosen:
            hint += f", and {quoted(chosen[table])} is read as that"
        elif called:
            hint += f", which needs the columns {hints.all_of(layouts[table].required)}"
        faults.ignore(str(container.path), f"{container.noun} {quoted(name)}", hint)
    glossary = layouts["rooms"].glossary
    for name in container.foreign:
        if NOTHING not in _meanings(name, Path(name).stem, dict(glossary)):
            faults.ignore(
                str(container.path), f"file {quoted(name)}", "a folder is read as CSV files"
            )
