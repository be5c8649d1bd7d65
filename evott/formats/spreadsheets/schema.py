"""What a reader looks for among files or sheets."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from evott.formats.spreadsheets.header import Layout, Line
from evott.formats.spreadsheets.table import Table
from evott.formats.spreadsheets.vocabulary import Vocabulary


class Flat(NamedTuple):
    """One wide table that holds what several of the others would, so that none is required."""

    layout: Layout
    stands_for: tuple[str, ...]  # under whose names it may come, the likeliest first
    # From its columns and first lines: whether it is one, and whether it may be meant as one.
    is_one: Callable[[dict[str, list[int]], list[Line]], bool]
    resembles: Callable[[dict[str, list[int]]], bool]


class Schema(NamedTuple):
    """The tables to look for. One of them is `headings`, with the columns `heading` and `means`."""

    layouts: Mapping[str, Layout]
    vocabulary: Vocabulary
    required: tuple[str, ...]
    # From the tables that were found, and the names of the files or sheets that are not in use.
    also_required: Callable[[dict[str, Table], list[str]], list[str]]
    flat: Flat
