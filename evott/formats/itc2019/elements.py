"""An XML file as columns: the attributes of all its elements of one kind at once."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any
from xml.parsers import expat

import numpy as np

from evott.formats.text import unicode_encoding
from evott.model.arrays import BoolArray, IntArray
from evott.model.errors import InputError

Outline = Mapping[str, "Outline"]  # the elements that may stand within an element
_NUMBER = re.compile(r"[0-9]{1,12}")
_ENTITY = re.compile(rb"<!--.*?-->|&(?!#|(?:amp|lt|gt|quot|apos);)([^\s;&]{1,40});", re.DOTALL)
_NOT_EXPANDED = "the entity {!r} is not expanded; write out its text"


class Elements:
    """Those at one place in the outline. Most repeat others, and are then converted only once."""

    def __init__(self, tag: str, outline: Outline, source: str) -> None:
        self.tag, self.source = tag, source
        self.within = {tag: Elements(tag, inner, source) for tag, inner in outline.items()}
        self.distinct: dict[tuple[str, ...], int] = {}  # names and values by turns
        self.rows: list[int] = []  # for each element: which of those, its parent and its line

    def __getitem__(self, tag: str) -> "Elements":
        return self.within[tag]

    def __len__(self) -> int:
        return len(self.rows) // 3

    @cached_property
    def parents(self) -> IntArray:
        return np.array(self.rows[1::3], np.int64)

    def fault(self, index: Any, cause: str) -> InputError:
        return InputError(f"{self.place(index)}: {cause}")

    def place(self, index: Any) -> str:
        return f"{self.source}, line {self.rows[3 * index + 2]}, <{self.tag}>"

    def refuse(self, wrong: BoolArray, cause: str) -> None:
        if wrong.any():
            raise self.fault(wrong.argmax(), cause)

    def texts(self, name: str, default: str | None = None) -> list[str]:
        values = self._values(name, default)
        return [values[kind] for kind in self.rows[::3]]

    def numbers(self, name: str, least: int, most: int, default: int | None = None) -> IntArray:
        def number(text: str) -> int | None:
            return int(text) if _NUMBER.fullmatch(text) and least <= int(text) <= most else None

        wanted = f"a whole number from {least} to {most:,}" if least < most else str(least)
        return self._converted(name, number, wanted, default)

    def bits(self, name: str, length: int, default: int | None = None) -> IntArray:
        """The leftmost is bit 0."""

        def bits(text: str) -> int | None:
            return int(text[::-1], 2) if len(text) == length and not text.strip("01") else None

        return self._converted(name, bits, f"{length} digits of 0 or 1", default)

    def truths(self, name: str, default: bool) -> BoolArray:
        meanings = {"true": 1, "1": 1, "false": 0, "0": 0}
        return (
            self._converted(name, lambda t: meanings.get(t.lower()), "true or false", default) > 0
        )

    def ids(self) -> dict[str, int]:
        found: dict[str, int] = {}
        for index, name in enumerate(self.texts("id")):
            if (first := found.setdefault(name, index)) != index:
                line = self.rows[3 * first + 2]
                raise self.fault(index, f"the id {name[:40]!r} is on line {line} too")
        return found

    def references(
        self, name: str, ids: Mapping[str, int], noun: str, default: int | None = None
    ) -> IntArray:
        return self._converted(name, ids.get, f"the id of a {noun}", default)

    def unread(self, known: Sequence[str]) -> dict[str, int]:
        """Its other attributes, each with the first element that has it."""
        others = set().union(*(pairs[::2] for pairs in self.distinct)).difference(known)
        return {
            name: self._first(next(k for pairs, k in self.distinct.items() if name in pairs[::2]))
            for name in sorted(others)
        }

    @cached_property
    def _attributes(self) -> list[dict[str, str]]:
        return [dict(zip(pairs[::2], pairs[1::2], strict=True)) for pairs in self.distinct]

    def _first(self, kind: int) -> int:
        return self.rows[::3].index(kind)

    def _values(self, name: str, default: str | None) -> list[str]:
        values = [own.get(name, "").strip() for own in self._attributes]
        if default is None and "" in values:
            raise self.fault(self._first(values.index("")), f"it has no {name}")
        return [value or default or "" for value in values]

    def _converted(
        self, name: str, convert: Callable[[str], int | None], wanted: str, default: int | None
    ) -> IntArray:
        texts = self._values(name, None if default is None else "")
        meanings = {text: convert(text) if text else default for text in set(texts)}
        values = [meanings[text] for text in texts]
        if None in values:
            kind = values.index(None)
            raise self.fault(self._first(kind), f"{name} {texts[kind][:70]!r} is not {wanted}")
        return np.array(values, np.int64)[np.array(self.rows[::3], np.int64)]


def parse(content: bytes | str, root: str, outline: Outline, source: str) -> Elements:
    """The root element. A DOCTYPE is skipped: nothing in it is fetched, expanded or filled in."""
    if isinstance(content, bytes) and (encoding := unicode_encoding(content)) != "utf-8":
        content = content.decode(encoding, "replace")  # an editor leaves the declaration as it was
    parser = expat.ParserCreate("utf-8" if isinstance(content, str) else None)
    content = content.encode() if isinstance(content, str) else content
    parser.ordered_attributes = parser.specified_attributes = True
    opened = [Elements("", {root: outline}, source)]

    def fault(cause: str) -> InputError:
        return InputError(f"{source}, line {parser.CurrentLineNumber}: {cause}")

    def start(tag: str, attributes: Any) -> None:
        outer = opened[-1]
        if (own := outer.within.get(tag)) is None:
            wanted = " or ".join(f"<{known}>" for known in outer.within) or f"</{outer.tag}>"
            raise fault(f"expected {wanted}, not <{tag[:40]}>")
        kind = own.distinct.setdefault(tuple(attributes), len(own.distinct))
        own.rows += kind, len(outer.rows) // 3 - 1, parser.CurrentLineNumber
        opened.append(own)

    def refuse_entity(name: str, *_: Any) -> None:
        raise fault(_NOT_EXPANDED.format(name[:40]))

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: opened.pop()
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        cause = f"not well-formed XML: {expat.ErrorString(error.code)}"
        raise InputError(f"{source}, line {error.lineno}: {cause}") from error
    except InputError:
        raise
    except (LookupError, ValueError) as error:
        raise fault(f"its encoding cannot be read ({error}); save it as UTF-8") from error
    _refuse_skipped_entities(content, source)
    return opened[0][root]


def _refuse_skipped_entities(content: bytes, source: str) -> None:
    """Under a DOCTYPE that names a file, expat drops those in attributes without a word."""
    for match in _ENTITY.finditer(content) if b"&" in content else ():
        if match[1]:
            line, name = (
                content.count(b"\n", 0, match.start()) + 1,
                match[1].decode(errors="replace"),
            )
            raise InputError(f"{source}, line {line}: {_NOT_EXPANDED.format(name)}")
