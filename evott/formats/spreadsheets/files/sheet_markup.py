"""What calamine does not tell: number formats, cells with no value, extent, and what is hidden."""

import re
import zipfile
from functools import cache
from xml.etree import ElementTree

_PREFIX = rb"(?:\w+:)?"
_CELL = re.compile(
    rb"<%(p)b(?:row\b(?P<row>[^>]*)>|c(?=[\s/>])"
    rb"""(?:(?=[^>]*?\sr=["'](?P<letters>[A-Za-z]+)(?P<digits>\d+)))?"""
    rb"""(?:(?=[^>]*?\ss=["'](?P<style>\d+)))?(?:(?=[^>]*?\st=["'](?P<kind>\w+)))?[^>]*>"""
    rb"(?:(?P<empty>(?<=/>))|\s*(?P<formula><%(p)bf\b[^>]*(?:/>|>[^<]*</%(p)bf>))?"
    rb"\s*(?:<%(p)b(?:v|is)\b[^>]*>(?P<value>[^<]*))?))" % {b"p": _PREFIX}
)
_ROW_NUMBER = re.compile(rb"""\sr=["'](\d+)""")
_HIDDEN = re.compile(rb"""\shidden=["'](?:1|true)["']""")
_COLUMNS = re.compile(rb"<%bcol\s[^>]*>" % _PREFIX)
_COLUMN_END = re.compile(rb"""\s(?:min|max)=["'](\d{1,9})""")
_NEVER_CALCULATED = "a formula that was never calculated; save it from a spreadsheet program"


def sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's name, and its file in the archive."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    members = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        (target,) = (targets[link] for key, link in sheet.attrib.items() if key.endswith("}id"))
        members[sheet.attrib["name"]] = target[1:] if target.startswith("/") else f"xl/{target}"
    return members


def formats_by_style(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """The styles that show a cell with text or zeros of their own, such as "S"00000 and 0.00."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = {"2": "0.00", **{code.attrib["numFmtId"]: code.attrib["formatCode"] for code in custom}}
    return {
        b"%d" % number: codes[style.attrib["numFmtId"]]
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in codes
    }


def awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Programs that cannot calculate ask for it on loading, and store 0 or nothing till then."""
    settings = ElementTree.fromstring(archive.read("xl/workbook.xml")).find("{*}calcPr")
    return settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")


class SheetMarkup:
    """Cells are (row, column), from 0."""

    def __init__(self, xml: bytes, styles: dict[bytes, str], awaits_calculation: bool) -> None:
        self.rows = self.columns = row = column = 0
        self.formats: dict[tuple[int, int], str] = {}
        self.unreadable: dict[tuple[int, int], str] = {}
        self.hidden_rows: list[int] = []  # from 1; columns are ranges of a first and a last
        hidden = (_COLUMN_END.findall(tag) for tag in _COLUMNS.findall(xml) if _HIDDEN.search(tag))
        self.hidden_columns = [sorted(map(int, ends)) for ends in hidden if len(ends) == 2]
        for match in _CELL.finditer(xml):
            line, letters, digits, style, kind, empty, formula, value = match.groups()
            # A row or cell that does not say where it lies follows the one before.
            if line is not None:
                row, column = int(stated[1]) if (stated := _ROW_NUMBER.search(line)) else row + 1, 0
                if _HIDDEN.search(line):
                    self.hidden_rows.append(row)
                continue
            row, column = (int(digits), _column_number(letters)) if letters else (row, column + 1)
            if empty is not None:
                continue
            self.rows, self.columns = max(self.rows, row), max(self.columns, column)
            cell = row - 1, column - 1
            is_text = kind in (b"str", b"inlineStr")  # which may rightly be empty
            is_lacking = value is None or not (value.strip() or is_text)
            if kind == b"e":
                self.unreadable[cell] = f"the error {(value or b'').decode(errors='replace')}"
            elif formula and (is_lacking or (awaits_calculation and value in (b"", b"0"))):
                self.unreadable[cell] = _NEVER_CALCULATED
            elif style in styles:
                self.formats[cell] = styles[style]


def column_letters(number: int) -> str:
    before, last = divmod(number - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


@cache
def _column_number(letters: bytes) -> int:
    return sum((letter & 31) * 26**place for place, letter in enumerate(reversed(letters)))
