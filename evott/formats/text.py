"""Reading a user's text file, whichever way it was saved."""

import codecs
from pathlib import Path

from evott.model.errors import InputError

MAX_TEXT_BYTES = 256 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be read: {error.strerror or error}")


def read_bytes(path: Path, most: int = MAX_TEXT_BYTES) -> bytes:
    try:
        if path.stat().st_size > most:
            raise InputError(f"{path}: larger than the limit of {most >> 20} MB")
        return path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error


def unicode_encoding(start: bytes) -> str:
    """The Unicode encoding that a file's first bytes point to."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every ASCII character.
    sample = start[:200]
    for half, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if half.count(0) > len(half) / 2:
            return encoding
    return "utf-8"


def read_text(path: Path) -> str:
    """For files whose meaning lies in ASCII: a byte that is not Unicode becomes U+FFFD."""
    content = read_bytes(path)
    text = content.decode(unicode_encoding(content), errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
