"""The user's table `headings`: what a name, several columns together, or a value stands for."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from evott.formats.spreadsheets.spelling import key, keys
from evott.model.similarity import name_key

NOTHING = "nothing"  # what a heading means that is to be passed over
_PASSED_OVER = keys(f"{NOTHING}, ignore, ignored, skip, unused, none,-")
_VALUE = re.compile(r"([^=]*[^=\s])\s*=\s*(.*)", re.DOTALL)


class Glossary:
    def __init__(self, rows: Iterable[tuple[str, str]] = ()) -> None:
        self.rows = tuple(rows)
        self._meanings: dict[str, list[str]] = {}
        self._joins: dict[str, list[str]] = {}  # by the heading as it was typed, its parts' keys
        self._values: dict[str, dict[str, str]] = {}
        for heading, means in self.rows:
            is_nothing = key(means) in _PASSED_OVER
            if value := _VALUE.fullmatch(heading):
                own = self._values.setdefault(key(value[1]), {})
                own.setdefault(value_key(value[2]), "" if is_nothing else means)
            elif len(parts := parts_of(heading)) > 1 and not is_nothing:
                self._joins[heading] = list(map(key, parts))
            for form in {_exactly(heading), *[key(heading)] * (not value)}:
                self._meanings.setdefault(form, []).append(NOTHING if is_nothing else means)

    def __bool__(self) -> bool:
        return bool(self.rows)

    def of_heading(self, heading: str) -> list[str]:
        return self._meanings.get(key(heading)) or self._meanings.get(_exactly(heading), [])

    def of_file(self, name: str, stem: str, is_known: bool) -> list[str]:
        """A row for the column `Item` does not speak of `items.csv`, whose name is known."""
        forms = [_exactly(name), _exactly(stem), *[key(stem)] * (not is_known)]
        return next((self._meanings[form] for form in forms if form in self._meanings), [])

    def values_of(self, heading: str) -> dict[str, str]:
        """By `value_key`."""
        return self._values.get(key(heading), {})

    def joins_in(self, header: Sequence[str]) -> dict[str, list[int]]:
        """Those whose parts it has, and where."""
        if not self._joins:
            return {}
        index_of = {key(cell): index for index, cell in reversed(list(enumerate(header)))}
        return {
            heading: [index_of[part] for part in parts]
            for heading, parts in self._joins.items()
            if index_of.keys() >= set(parts)
        }

    def idle_rows(self, headers: Sequence[Sequence[str]]) -> list[str]:
        """The joins and values that fit none of these headers."""
        present = {key(cell) for header in headers for cell in header}
        return [
            heading
            for heading, _ in self.rows
            if (heading in self._joins or is_value_row(heading))
            and present.isdisjoint((key(heading), key(heading.partition("=")[0])))
        ]


def is_passing_over(means: str) -> bool:
    return key(means) in _PASSED_OVER


def is_value_row(heading: str) -> bool:
    return _VALUE.fullmatch(heading) is not None


def parts_of(heading: str) -> list[str]:
    parts = [part.strip() for part in heading.split("+")]
    return parts if all(parts) else [heading]


@lru_cache(maxsize=4096)
def value_key(cell: str) -> str:
    return name_key(cell).casefold()


def _exactly(name: str) -> str:
    return f"={value_key(name)}"
