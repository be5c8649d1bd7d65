"""Opening all the tables that were found, and saying which are missing and which are not used."""

from itertools import islice
from pathlib import Path

from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.files.containers import Folder
from evott.formats.spreadsheets.finding import Finder
from evott.formats.spreadsheets.glossary import NOTHING
from evott.formats.spreadsheets.opening import table_in
from evott.formats.spreadsheets.spelling import key
from evott.formats.spreadsheets.stacking import Stack, source_of
from evott.formats.spreadsheets.table import Table
from evott.model.errors import InputError
from evott.model.similarity import nearest


def open_tables(finder: Finder) -> tuple[dict[str, Table], list[Path]]:
    """The tables and their files. If one cannot be opened there are none, but a fault."""
    container, schema, faults, chosen = (
        finder.container,
        finder.schema,
        finder.faults,
        finder.choose(),
    )
    files = container.load([name for names in chosen.values() for name in names])
    tables, is_whole = {}, True
    for table, names in chosen.items():
        if table == "headings":
            continue
        if all(map(finder.is_blank, names)) and table not in schema.required:
            faults.ignore(str(container.path), f"sheet {quoted(names[0])}", "it is empty")
            continue
        try:
            tables[table] = opened(finder, table, names)
        except InputError as error:
            faults.add(str(error))
            is_whole = False
    others = finder.others(chosen)
    needed = (
        [] if finder.flat in chosen else [*schema.also_required(tables, others), *schema.required]
    )
    missing = [table for table in needed if table not in tables]
    for table in (table for table in missing if is_whole or table not in chosen):
        faults.add(_not_found(finder, table, others, chosen))
    if missing or not is_whole:
        return {}, files
    _report_others(finder, others, chosen)
    headers = [[*table.header, *table.columns] for table in tables.values()]
    for heading in finder.glossary.idle_rows(headers):
        remark = f"the row {quoted(heading)} of `headings` is not used; no table has such columns"
        faults.note(str(container.path), remark)
    return tables, files


def opened(finder: Finder, table: str, names: list[str]) -> Table:
    """Its files must have been loaded."""
    container, layout = finder.container, finder.layouts[table]
    parts = {name: table_in(container, name, layout, finder.faults) for name in names}
    if names[1:]:
        return Stack(source_of(str(container.path), names), parts)
    is_stated = any(finder.called(means) or means == table for means in finder.meanings(names[0]))
    parts[names[0]].is_guessed = not is_stated and key(table) not in key(container.names[names[0]])
    return parts[names[0]]


def likely_table(finder: Finder, name: str, wanted: list[str]) -> str | None:
    """Which of these a file or sheet that is not in use may hold, by its columns or its name."""
    vocabulary, stem = finder.schema.vocabulary, finder.container.names[name]
    by_name = hints.likely_meaning(stem, vocabulary.spellings_by_table(), vocabulary)
    fitting = (table for table in wanted if finder.fits(name, table))
    return next(fitting, by_name if by_name in wanted else None)


def _not_found(finder: Finder, table: str, others: list[str], chosen: dict[str, list[str]]) -> str:
    container, columns = finder.container, hints.all_of(finder.layouts[table].required)
    wanted = f"{table}.csv" if isinstance(container, Folder) else f"sheet {table!r}"
    text = f"{container.path}: there is no {wanted}, with the columns {columns}."
    if container.foreign:
        workbook = quoted(container.foreign[0])
        text += f" To read the workbook {workbook}, give it in place of the folder."
    if not others:
        return text
    found = (
        f"{quoted(name)} has {hints.all_of(finder.header(name, table)) or 'nothing'}"
        for name in others
    )
    either = finder.schema.flat.stands_for if table in finder.schema.flat.stands_for else ()
    likely = (
        (name, own)
        for own in (table, *(other for other in either if other not in chosen))
        for name in others
        if likely_table(finder, name, [own])
    )
    guess, table = next(likely, (others[0] if len(others) == 1 else "", table))
    return (
        f"{text} Of the {container.noun}s not in use, "
        f"{'; '.join(islice(found, hints.MOST_HEADINGS))}. "
        f"If {quoted(guess) if guess else 'one of them'} holds the {table}, "
        f"{hints.settling(container.names[guess] if guess else 'ITS NAME', table)}."
    )


def _report_others(finder: Finder, others: list[str], chosen: dict[str, list[str]]) -> None:
    container, faults, where = finder.container, finder.faults, str(finder.container.path)
    absent = [table for table in finder.schema.layouts if table not in chosen]
    for name in others:
        stem = container.names[name]
        slip = nearest(stem, absent, 0.75)
        if slip and not finder.called(stem) and finder.fits(name, slip):
            advice = f"If not, {hints.settling(stem, NOTHING)}"
            faults.add(f"{where}: should {stem!r} be renamed {slip!r}? {advice}")
        else:
            faults.ignore(
                where, f"{container.noun} {quoted(name)}", _hint(finder, name, absent, chosen)
            )
    for name in container.foreign:
        if NOTHING not in finder.meanings(name):
            faults.ignore(where, f"file {quoted(name)}", "a folder is read as CSV files")


def _hint(finder: Finder, name: str, absent: list[str], chosen: dict[str, list[str]]) -> str:
    """For a file or sheet that is not in use. Empty where nothing is close."""
    layouts = finder.layouts
    if called := finder.called(finder.container.names[name]):
        hint = f"the nearest known name is {(table := called[0])!r}"
        if table in chosen:
            return f"{hint}, and {quoted(chosen[table][0])} is read as that"
        return f"{hint}, which needs the columns {hints.all_of(layouts[table].required)}"
    if finder.flat not in chosen and finder.fits(name, finder.flat):
        return f"if it is a registry's export, {hints.settling(name, finder.flat)}"
    for table in absent:
        if layouts[table].required[1:] and finder.fits(name, table):
            return f"by its columns, the nearest known name is {table!r}"
    vocabulary = finder.schema.vocabulary
    near = hints.likely_meaning(
        finder.container.names[name], vocabulary.spellings_by_table(), vocabulary
    )
    return f"the nearest known name is {near!r}" if near else ""
