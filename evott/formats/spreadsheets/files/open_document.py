"""What calamine does not tell of an .ods workbook: numbers as shown, errors, and what is hidden."""

import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_KIND_IN_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MOST_REPEATS = 1 << 14


@dataclass
class DocumentMarkup:
    """Like `SheetMarkup`, but with each number's text in place of its format."""

    rows: int = 0
    columns: int = 0
    shown: dict[tuple[int, int], str] = field(default_factory=dict)
    unreadable: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[list[int]] = field(default_factory=list)


def markup_by_sheet(archive: zipfile.ZipFile, most_cells: int) -> dict[str, DocumentMarkup]:
    """A sheet that spans more cells than that has only its extent."""
    sheets: dict[str, DocumentMarkup] = {}
    markup, row, column = DocumentMarkup(), 0, 0
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{_TABLE}table-column":
                last = column + _repeats(element, "columns")
                markup.hidden_columns += [[column + 1, last]] * _is_hidden(element)
                column = last
            elif element.tag == f"{_TABLE}table-row":
                _add_row(markup, element, row, most_cells)
                row += _repeats(element, "rows")
                element.clear()
            elif element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")] = markup
                markup, row, column = DocumentMarkup(), 0, 0
    return sheets


def _add_row(markup: DocumentMarkup, element: ElementTree.Element, row: int, most: int) -> None:
    rows, end = range(row, row + _repeats(element, "rows")), 0
    for cell in element:
        columns = range(end, end := end + _repeats(cell, "columns"))
        if not len(cell) and f"{_OFFICE}value-type" not in cell.attrib:
            continue
        markup.rows, markup.columns = rows.stop, max(markup.columns, end)
        if markup.rows * markup.columns > most:
            return
        text = "\n".join("".join(line.itertext()) for line in cell.iterfind(f"{_TEXT}p"))
        places = [(r, c) for r in rows[:_MOST_REPEATS] for c in columns[:100]]
        if cell.get(_KIND_IN_CALC) == "error":
            markup.unreadable |= dict.fromkeys(places, f"the error {text}")
        elif cell.get(f"{_OFFICE}value-type") == "float" and text != cell.get(f"{_OFFICE}value"):
            markup.shown |= dict.fromkeys(places, text)
    if _is_hidden(element) and markup.rows == rows.stop:
        markup.hidden_rows += [number + 1 for number in rows[:_MOST_REPEATS]]


def _repeats(element: ElementTree.Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}-repeated", 1)), 1)


def _is_hidden(element: ElementTree.Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"
