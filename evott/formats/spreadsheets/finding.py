"""Finding which files or sheets hold each table, with the user's `headings` as a glossary."""

from collections import defaultdict
from itertools import islice
from pathlib import Path

from evott.formats.spreadsheets import hints
from evott.formats.spreadsheets.faults import Faults
from evott.formats.spreadsheets.files.containers import Book, container_at
from evott.formats.spreadsheets.glossary import NOTHING, Glossary
from evott.formats.spreadsheets.header import HEADER_WITHIN, Layout, Line, columns_in, header_among
from evott.formats.spreadsheets.headings import Rows, overridden, rows_in
from evott.formats.spreadsheets.opening import table_in
from evott.formats.spreadsheets.schema import Schema
from evott.formats.spreadsheets.spelling import key, keys, named_by
from evott.model.errors import InputError

_ABOUT = keys("help, readme, licence, license")
_STATED = (-1, False)  # the rank of a name that `headings` gives


def is_read_with_its_folder(path: Path, schema: Schema) -> bool:
    """Whether its folder's tables include this file, by its name or by `headings`."""
    stems = (stem for name, stem in container_at(path.parent).names.items() if name != path.name)
    if not any(map(schema.vocabulary.table_called, stems)):
        return False
    try:
        finder = Finder(path.parent, schema, Faults())
        chosen = finder.choose()
    except InputError:  # the tables are yet to be mended, so any file may be one of them
        return True
    is_whole = chosen.keys() >= set(schema.required) or finder.flat in chosen
    is_chosen = any(path.name in names for names in chosen.values())
    return is_chosen and (is_whole or bool(finder.meanings(path.name)))


class Finder:
    """`given` are rows of `headings` from elsewhere, and `beside` is the file that had them."""

    def __init__(
        self,
        path: Path,
        schema: Schema,
        faults: Faults,
        given: Rows = (),
        beside: Path | None = None,
    ) -> None:
        self.container, self.schema, self.faults = container_at(path), schema, faults
        self.called, self.flat = schema.vocabulary.table_called, schema.flat.layout.table
        if beside and path.is_dir() and beside.resolve().parent == path.resolve():
            self.container.names.pop(beside.name, None)
        self._tops: dict[tuple[str, str], list[Line]] = {}
        self.glossary = Glossary(overridden(self._own_headings(), given))
        self.layouts = {
            layout.table: layout._replace(glossary=self.glossary)
            for layout in (*schema.layouts.values(), schema.flat.layout)
        }

    def choose(self) -> dict[str, list[str]]:
        """For each table the surest name, or all that `headings` gives it.

        A name that is not the table's own needs its columns too.
        """
        if not self.container.path.is_dir() and not isinstance(self.container, Book):
            return {self.flat: list(self.container.names)}
        options = defaultdict(list)
        for name, stem in self.container.names.items():
            meanings = self.meanings(name)
            stated = [table for means in meanings if (table := named_by(means, self.layouts))]
            stated += [called[0] for means in meanings if (called := self.called(means))]
            if stated and (self.called(stem) is None or self._may_hold(name, stated[0])):
                options[stated[0]].append((_STATED, name))
            elif NOTHING not in meanings and (called := self.called(stem)):
                table, rank = called
                if rank == (0, False) or self._may_hold(name, table):
                    options[table].append((rank, name))
        chosen = {}
        for table in (table for table in self.layouts if table in options):
            best = min(options[table])[0]
            names = chosen[table] = [name for rank, name in options[table] if rank == best]
            if names[1:] and best != _STATED:
                stems = [self.container.names[name] for name in names]
                rows = " and ".join(hints.headings_row(stem, table) for stem in stems[:2])
                raise InputError(
                    f"{self.container.path}: both {names[0]} and {names[1]} hold the {table}; "
                    f"remove one, or {hints.settling(names[1], NOTHING)}. The rows {rows} read both"
                )
        return self._with_flat(chosen)

    def others(self, chosen: dict[str, list[str]]) -> list[str]:
        """What is not in use, and not on purpose."""
        return [
            name
            for name, stem in self.container.names.items()
            if not any(name in names for names in chosen.values())
            and key(stem) not in _ABOUT
            and NOTHING not in self.meanings(name)
            and not self.is_blank(name)
        ]

    def meanings(self, name: str) -> list[str]:
        stem = self.container.names.get(name, Path(name).stem)
        return self.glossary.of_file(name, stem, self.called(stem) is not None)

    def is_blank(self, name: str) -> bool:
        """Workbooks come with spare sheets, but an empty file is more likely a failed export."""
        return isinstance(self.container, Book) and not self._top(name, Layout(()), 1)

    def header(self, name: str, table: str) -> list[str]:
        return [cell for cell in self._from_header(name, table)[0][1] if cell.strip()]

    def fits(self, name: str, table: str) -> bool:
        if table == self.flat:
            (_, header), *lines = self._from_header(name, table)
            return self.schema.flat.is_one(columns_in(header, self.layouts[table]), lines)
        layout = self.layouts[table]
        return columns_in(self.header(name, table), layout).keys() >= set(layout.required)

    def _may_hold(self, name: str, table: str) -> bool:
        may_be_flat = table in self.schema.flat.stands_for
        return (
            table == self.flat
            or self.fits(name, table)
            or (may_be_flat and self.fits(name, self.flat))
        )

    def _with_flat(self, chosen: dict[str, list[str]]) -> dict[str, list[str]]:
        """Beside no table that is required, one that merely resembles it is taken for it too."""
        flat, layout = self.schema.flat, self.layouts[self.flat]
        if self.flat in chosen:
            return chosen
        is_alone = chosen.keys().isdisjoint(self.schema.required)
        for table in (table for table in flat.stands_for if table in chosen):
            name = chosen[table][0]
            columns = columns_in(self.header(name, self.flat), layout) if is_alone else {}
            if self.fits(name, self.flat) or flat.resembles(columns):
                return {self.flat if own == table else own: names for own, names in chosen.items()}
        if chosen.keys().isdisjoint(flat.stands_for):
            others = [n for n in self.others(chosen) if not self.called(self.container.names[n])]
            fitting = [name for name in others if self.fits(name, self.flat)] or others * is_alone
            if len(fitting) == 1:
                return {**chosen, self.flat: fitting}
        return chosen

    def _own_headings(self) -> Rows:
        rows: list[tuple[str, str]] = []
        for name, stem in self.container.names.items():
            if (self.called(stem) or ("",))[0] == "headings" and not self.is_blank(name):
                self.container.load([name])
                table = table_in(self.container, name, self.schema.layouts["headings"], self.faults)
                rows += rows_in(table, self.schema)
        return rows

    def _top(self, name: str, layout: Layout, most: int = HEADER_WITHIN) -> list[Line]:
        lines = self.container.glance(name, layout)
        return list(islice((line for line in lines if any(line[1])), most))

    def _from_header(self, name: str, table: str) -> list[Line]:
        """An export may begin with many classes that have no time, so it looks further."""
        if (name, table) not in self._tops:
            layout = self.layouts[table]
            top = self._top(name, layout, HEADER_WITHIN * (20 if table == self.flat else 1))
            self._tops[name, table] = top[header_among(top[:HEADER_WITHIN], layout)[0] :]
        return self._tops[name, table] or [(1, [])]
