"""What calamine does not tell of a workbook: number formats, cells with no value, and extent."""

import re
import zipfile
from functools import cache
from xml.etree import ElementTree

Padding = tuple[int, int]  # a number's width, and its decimals

_ZEROS = re.compile(r"0+(?:\.(0+))?")
_CELL = re.compile(
    rb"""<(?:\w+:)?c(?=[^>]*?\sr=["']([A-Za-z]+)(\d+))"""
    rb"""(?:(?=[^>]*?\ss=["'](\d+)))?(?:(?=[^>]*?\st=["'](\w+)))?[^>]*[^/]>"""
    rb"(?:(<f\b[^>]*/>|<f\b[^>]*>[^<]*</f>)?(?:<v>([^<]*))?)"
)


def sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's name, and its file in the archive."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    members = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        (target,) = (targets[link] for key, link in sheet.attrib.items() if key.endswith("}id"))
        members[sheet.attrib["name"]] = target[1:] if target.startswith("/") else f"xl/{target}"
    return members


def padded_styles(archive: zipfile.ZipFile) -> dict[bytes, Padding]:
    """The styles that show a number with zeros of their own, such as 00000 and 0.00."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = {"2": "0.00", **{code.attrib["numFmtId"]: code.attrib["formatCode"] for code in custom}}
    return {
        b"%d" % number: (len(zeros[0]), len(zeros[1] or ""))
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (zeros := _ZEROS.fullmatch(codes.get(style.get("numFmtId", ""), "")))
    }


class SheetMarkup:
    """Cells are (row, column), from 0."""

    def __init__(self, xml: bytes, styles: dict[bytes, Padding]) -> None:
        self.rows = self.columns = 0
        self.padded: dict[tuple[int, int], Padding] = {}
        self.unreadable: dict[tuple[int, int], str] = {}
        for match in _CELL.finditer(xml):
            letters, digits, style, kind, formula, value = match.groups()
            row, column = int(digits), _column_number(letters)
            self.rows, self.columns = max(self.rows, row), max(self.columns, column)
            cell = row - 1, column - 1
            if kind == b"e":
                self.unreadable[cell] = f"the error {(value or b'').decode(errors='replace')}"
            elif formula and not value and kind != b"str":  # that kind gave an empty text
                advice = "save it from a spreadsheet program"
                self.unreadable[cell] = f"a formula that was never calculated; {advice}"
            elif style in styles:
                self.padded[cell] = styles[style]


@cache
def _column_number(letters: bytes) -> int:
    return sum((letter & 31) * 26**place for place, letter in enumerate(reversed(letters)))
