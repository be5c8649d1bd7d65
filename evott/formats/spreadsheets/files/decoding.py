"""The text of CSV files, which say nothing of their encoding."""

import re
import warnings
from pathlib import Path

from evott.formats.text import unicode_encoding
from evott.model.errors import InputError, InputNote

CODE_PAGES = (
    "cp1252",
    *(f"cp{page}" for page in (1250, 1251, *range(1253, 1258), 932, 936, 949, 950)),
)
_FOREIGN_WORD = re.compile(r"[^\s,;|\"]*[^\x00-\x7f][^\s,;|\"]*")
# What Windows-1252 makes of other code pages: a symbol amid letters, or a word all of accents.
_NOT_WESTERN = re.compile(
    r"[A-Za-z][\xa1-\xa9\xab-\xb1\xb3\xb5\xb6\xb8\xb9\xbb-\xbf\xd7\xf7\u2020-\u2022\u2030][^\W\d]"
    r"|[\xa3\xa5\xaf][a-z\xe0-\xff]|[a-z][\xb3\xb9]\W|[^\x00-\x7f]{4}"
)


def decode_all(contents: dict[Path, bytes], known_names: str = "") -> dict[Path, str]:
    """Unicode where a file is that; the others are taken to share one code page."""
    texts, legacy = {}, {}
    for path, content in contents.items():
        if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise InputError(f"{path}: this is a workbook under the name of a CSV file")
        encoding = unicode_encoding(content)
        try:
            texts[path] = content.decode(encoding)
        except UnicodeDecodeError as error:
            lenient = content.decode("utf-8", "ignore")
            if encoding != "utf-8" or 2 * len(lenient.encode()) > len(content) + len(
                lenient.encode("ascii", "ignore")
            ):
                line = content.count(b"\n", 0, error.start) + 1
                raise InputError(
                    f"{path}, row {line}: not valid {encoding.removesuffix('-sig').upper()}; "
                    "save it again as UTF-8"
                ) from error
            legacy[path] = content
    if legacy:
        page = _code_page(list(legacy.values()), "\n".join([known_names, *texts.values()]))
        for path, content in legacy.items():
            if page is None:
                raise InputError(f"{path}: its encoding is not recognised; save it as UTF-8")
            texts[path] = content.decode(page)
            example = _foreign_words(texts[path])[:1]
            warnings.warn(
                f"{path} is not Unicode and was read as {page}, "
                f"giving {example}; if that is wrong, save it as UTF-8.",
                InputNote,
                stacklevel=1,
            )
    return texts


def _foreign_words(text: str) -> list[str]:
    lines = dict.fromkeys(line[:2000] for line in text.splitlines() if not line.isascii())
    return _FOREIGN_WORD.findall("\n".join(lines))


def _code_page(contents: list[bytes], unicode_text: str) -> str | None:
    lines = (line for content in contents for line in content.splitlines() if not line.isascii())
    sample = b"\n".join(dict.fromkeys(lines))
    readings = {}
    for page in CODE_PAGES:
        try:
            readings[page] = sample.decode(page)[:100_000]
        except UnicodeDecodeError:
            continue
    # The surest sign is that a name comes out as a Unicode file of the same folder has it.
    known = set(_foreign_words(unicode_text))
    agreement = {
        page: len(known.intersection(_foreign_words(text))) for page, text in readings.items()
    }
    if any(agreement.values()):
        return max(agreement, key=lambda page: agreement[page])
    if "cp1252" in readings and not _NOT_WESTERN.search(readings["cp1252"]):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[page for page in readings if page != "cp1252"]).best()
    return best.encoding if best else None
