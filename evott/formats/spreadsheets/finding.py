"""Finding which file or sheet holds each table, with the user's table `headings` as a glossary."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.faults import Faults, quoted
from evott.formats.spreadsheets.files.containers import Book, Container, Folder
from evott.formats.spreadsheets.header import (
    HEADER_WITHIN,
    NOTHING,
    Layout,
    Line,
    columns_in,
    header_among,
)
from evott.formats.spreadsheets.opening import table_in
from evott.formats.spreadsheets.spelling import key, keys, named_by
from evott.formats.spreadsheets.table import Table
from evott.formats.spreadsheets.vocabulary import Vocabulary
from evott.model.errors import InputError
from evott.model.similarity import name_key, nearest

_ABOUT = keys("help, readme, licence, license")
_PASSED_OVER = keys(f"{NOTHING}, ignore, ignored, skip, unused, none,-")
Glossary = dict[str, list[str]]


class Schema(NamedTuple):
    """The tables to look for. One of them is `headings`, with the columns `heading` and `means`."""

    layouts: Mapping[str, Layout]
    vocabulary: Vocabulary
    required: tuple[str, ...]
    # From the tables that were found, and the names of the files or sheets that are not in use.
    also_required: Callable[[dict[str, Table], list[str]], list[str]]


def open_tables(path: Path, schema: Schema, faults: Faults) -> tuple[dict[str, Table], list[Path]]:
    """The tables, and the files that they come from. Raises if one cannot be opened."""
    return _Finder(Folder(path) if path.is_dir() else Book(path), schema, faults).open_all()


def is_read_with_its_folder(path: Path, schema: Schema) -> bool:
    """Whether its folder's tables include this file, by its name or by `headings`."""
    folder = Folder(path.parent)
    stems = (stem for name, stem in folder.names.items() if name != path.name)
    if not any(map(schema.vocabulary.table_called, stems)):
        return False
    try:
        chosen = _Finder(folder, schema, Faults()).choose()
    except InputError:  # the tables are yet to be mended, so any file may be one of them
        return True
    return chosen.keys() >= set(schema.required) and path.name in chosen.values()


class _Finder:
    def __init__(self, container: Container, schema: Schema, faults: Faults) -> None:
        self._container, self._schema, self._faults = container, schema, faults
        self._vocabulary, self._called = schema.vocabulary, schema.vocabulary.table_called
        self._glossary = self._read_headings()
        self._layouts = {
            table: layout._replace(glossary=self._glossary)
            for table, layout in schema.layouts.items()
        }

    def open_all(self) -> tuple[dict[str, Table], list[Path]]:
        container, schema, faults, chosen = (
            self._container,
            self._schema,
            self._faults,
            self.choose(),
        )
        files = container.load(list(chosen.values()))
        tables, is_whole = {}, True
        for table, name in chosen.items():
            if table == "headings":
                continue
            if self._is_blank(name) and table not in schema.required:
                faults.ignore(str(container.path), f"sheet {quoted(name)}", "it is empty")
                continue
            try:
                tables[table] = table_in(container, name, self._layouts[table], faults)
            except InputError as error:
                faults.add(str(error))
                is_whole = False
                continue
            stem = container.names[name]
            is_stated = any(map(self._called, self._meanings(name, stem)))
            tables[table].is_guessed = not is_stated and key(table) not in key(stem)
        others = [
            name
            for name, stem in container.names.items()
            if name not in chosen.values()
            and key(stem) not in _ABOUT
            and NOTHING not in self._meanings(name, stem)
            and not self._is_blank(name)
        ]
        needed = [*schema.also_required(tables, others), *schema.required]
        missing = [table for table in needed if table not in tables]
        for table in (table for table in missing if is_whole or table not in chosen):
            faults.add(self._not_found(table, others))
        if missing or not is_whole:
            faults.raise_any()
        self._report_others(others, chosen)
        return tables, files

    def _read_headings(self) -> Glossary:
        glossary: Glossary = {}
        layouts = self._schema.layouts
        columns = [(layout, column) for layout in layouts.values() for column in layout.columns]
        for name, stem in self._container.names.items():
            if (self._called(stem) or ("",))[0] != "headings" or self._is_blank(name):
                continue
            self._container.load([name])
            table = table_in(self._container, name, layouts["headings"], self._faults)
            for row, (heading, means) in table:
                if not means:  # not yet filled in, so the heading is still named as unused
                    continue
                if key(means) in _PASSED_OVER:
                    means = NOTHING
                elif not self._called(means) and not any(
                    layout.match(means, column) for layout, column in columns
                ):
                    near = nearest(means, sorted({*layouts, *(column for _, column in columns)}))
                    cause = f"{quoted(means)} is no table or column; the nearest is {near!r}"
                    table.fault(row, "means", cause)
                for form in {key(heading), _exactly(heading)}:
                    glossary.setdefault(form, []).append(means)
            table.report_unused()
        return glossary

    def _meanings(self, name: str, stem: str) -> list[str]:
        """A row for the column `Item` does not speak of `items.csv`."""
        forms = [_exactly(name), _exactly(stem), *[key(stem)] * (self._called(stem) is None)]
        return next((self._glossary[form] for form in forms if form in self._glossary), [])

    def choose(self) -> dict[str, str]:
        """For each table the surest name. One that is not the table's own needs its columns too."""
        options = defaultdict(list)
        for name, stem in self._container.names.items():
            meanings = self._meanings(name, stem)
            stated = [table for means in meanings if (table := named_by(means, self._layouts))]
            stated += [called[0] for means in meanings if (called := self._called(means))]
            if stated and (self._called(stem) is None or self._fits(name, stated[0])):
                options[stated[0]].append(((-1, False), name))
            elif NOTHING not in meanings and (called := self._called(stem)):
                table, rank = called
                if rank == (0, False) or self._fits(name, table):
                    options[table].append((rank, name))
        chosen = {}
        for table in (table for table in self._layouts if table in options):
            (rank, chosen[table]), *others = sorted(options[table])
            if others and others[0][0] == rank:
                raise InputError(
                    f"{self._container.path}: both {chosen[table]} and {others[0][1]} hold the "
                    f"{table}; remove one, or {hints.settling(others[0][1], NOTHING)}"
                )
        return chosen

    def _top(self, name: str, layout: Layout, most: int = HEADER_WITHIN) -> list[Line]:
        lines = self._container.glance(name, layout)
        return list(islice((line for line in lines if any(line[1])), most))

    def _is_blank(self, name: str) -> bool:
        """Workbooks come with spare sheets, but an empty file is more likely a failed export."""
        return isinstance(self._container, Book) and not self._top(name, Layout(()), 1)

    def _header(self, name: str, table: str) -> list[str]:
        top = self._top(name, layout := self._layouts[table])
        return (
            [cell for cell in top[header_among(top, layout)[0]][1] if cell.strip()] if top else []
        )

    def _fits(self, name: str, table: str) -> bool:
        layout = self._layouts[table]
        return columns_in(self._header(name, table), layout).keys() >= set(layout.required)

    def _not_found(self, table: str, others: list[str]) -> str:
        container, columns = self._container, hints.all_of(self._layouts[table].required)
        wanted = f"{table}.csv" if isinstance(container, Folder) else f"sheet {table!r}"
        text = f"{container.path}: there is no {wanted}, with the columns {columns}."
        if container.foreign:
            workbook = quoted(container.foreign[0])
            text += f" To read the workbook {workbook}, give it in place of the folder."
        if not others:
            return text
        found = (
            f"{quoted(name)} has {hints.all_of(self._header(name, table)) or 'nothing'}"
            for name in others
        )
        known = self._vocabulary.spellings_by_table()
        likely = [name for name in others if self._fits(name, table)]
        likely += [
            name
            for name in others
            if hints.likely_meaning(container.names[name], known, self._vocabulary) == table
        ]
        guess = next(iter(likely or (others if len(others) == 1 else [])), None)
        return (
            f"{text} Of the {container.noun}s not in use, "
            f"{'; '.join(islice(found, hints.MOST_HEADINGS))}. "
            f"If {quoted(guess) if guess else 'one of them'} holds the {table}, "
            f"{hints.settling(container.names[guess] if guess else 'ITS NAME', table)}."
        )

    def _report_others(self, others: list[str], chosen: dict[str, str]) -> None:
        container, faults, where = self._container, self._faults, str(self._container.path)
        absent = [table for table in self._layouts if table not in chosen]
        for name in others:
            stem = container.names[name]
            slip = nearest(stem, absent, 0.75)
            if slip and not self._called(stem) and self._fits(name, slip):
                advice = f"If not, {hints.settling(stem, NOTHING)}"
                faults.add(f"{where}: should {stem!r} be renamed {slip!r}? {advice}")
            else:
                hint = self._hint(name, absent, chosen)
                faults.ignore(where, f"{container.noun} {quoted(name)}", hint)
        for name in container.foreign:
            if NOTHING not in self._meanings(name, Path(name).stem):
                faults.ignore(where, f"file {quoted(name)}", "a folder is read as CSV files")

    def _hint(self, name: str, absent: list[str], chosen: dict[str, str]) -> str:
        """For a file or sheet that is not in use."""
        stem, layouts = self._container.names[name], self._layouts
        if called := self._called(stem):
            hint = f"the nearest known name is {(table := called[0])!r}"
            if table in chosen:
                return f"{hint}, and {quoted(chosen[table])} is read as that"
            return f"{hint}, which needs the columns {hints.all_of(layouts[table].required)}"
        for table in absent:
            if layouts[table].required[1:] and self._fits(name, table):
                return f"by its columns, the nearest known name is {table!r}"
        known = self._vocabulary.spellings_by_table()
        return f"the nearest known name is {hints.nearest_meaning(stem, known, self._vocabulary)!r}"


def _exactly(name: str) -> str:
    return f"={name_key(name).casefold()}"
