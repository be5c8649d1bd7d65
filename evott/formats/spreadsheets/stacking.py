"""Several files or sheets as one table."""

from collections.abc import Hashable, Iterator, Sequence

from evott.formats.spreadsheets.spelling import key
from evott.formats.spreadsheets.table import Row, Table
from evott.model.labels import listing


class _RowOf(int):
    """A number that no other row of the stack has, which reads as `2 of year1.csv`."""

    text: str

    def __str__(self) -> str:
        return self.text

    def __format__(self, spec: str) -> str:
        return self.text


class Stack(Table):
    """Columns that mean the same are one, whatever their headings and their order."""

    def __init__(self, source: str, parts: dict[str, Table]) -> None:
        first = next(iter(parts.values()))
        self._begin(source, first.layout, first.faults)
        self.parts = parts
        places: dict[Hashable, int] = {}
        self._places: dict[str, list[int]] = {}
        for name, part in parts.items():
            own = self._places[name] = []
            for index, identity in enumerate(_identities(part)):
                if identity not in places:
                    places[identity] = len(self.header)
                    self.header.append(part.header[index])
                own.append(places[identity])
            for column, indices in part.columns.items():
                known = self.columns.setdefault(column, [])
                known += [own[index] for index in indices if own[index] not in known]
            self.use(own[index] for index in part.used)
            self.guessed |= {own[index] for index in part.guessed}
            self.joined |= {own[i]: [own[p] for p in its] for i, its in part.joined.items()}
            self.restated |= {own[index]: values for index, values in part.restated.items()}

    def _read(self) -> Iterator[Row]:
        count, width = 0, 1 + max(map(max, self._places.values()))
        for name, part in self.parts.items():
            for row in part.rows():
                cells, number = [""] * width, _RowOf(count := count + 1)
                for index, cell in zip(self._places[name], row.cells, strict=False):
                    cells[index] = cell
                number.text = f"{row.number} of {name}"
                for index in range(width, len(self.header)):
                    cells.append(self._joining(cells, index))
                yield Row(self, number, cells)

    def report_unused(self) -> None:
        super().report_unused()
        for part in self.parts.values():
            part.report_unheaded()


def source_of(container: str, names: Sequence[str]) -> str:
    return f"{container} ({listing(names, 4)})"


def _identities(table: Table) -> list[Hashable]:
    meant = {i: (c, n) for c, indices in table.columns.items() for n, i in enumerate(indices)}
    keys = [key(heading) for heading in table.header]
    return [meant.get(i) or ("", own, keys[:i].count(own)) for i, own in enumerate(keys)]
