"""A file of whitespace-separated integers, read a piece at a time."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from evott.formats.text import unicode_encoding, unreadable
from evott.model.arrays import IntArray
from evott.model.errors import InputError

PIECE_BYTES = 1 << 20
MOST_DIGITS = 9
_NUMBER = re.compile(rb"[+-]?[0-9]{1,%d}" % MOST_DIGITS)
_AS_SPACE = bytes.maketrans(b"\t\r\n\f\v\x1a", b" " * 6)  # \x1a ends an old DOS file


class NumberFile:
    """Hands out the numbers in order, so that a large, sparse matrix need never be held whole."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.taken = 0
        self._pieces = self._parsed_pieces()
        self._rest = np.zeros(0, np.int64)

    def take(self, count: int) -> Iterator[IntArray]:
        """The next `count` numbers, in pieces; fewer if the file ends."""
        while count and not self.at_end():
            piece, self._rest = self._rest[:count], self._rest[count:]
            count -= len(piece)
            yield piece
            self.taken += len(piece)

    def at_end(self) -> bool:
        while not len(self._rest):
            piece = next(self._pieces, None)
            if piece is None:
                return True
            self._rest = piece
        return False

    def error(self, index: int, cause: str) -> InputError:
        """An error at the number of this index, or else at the file's last number."""
        line, lines_before = 1, 0
        for text in self._texts():
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            spaced = text.translate(_AS_SPACE)
            count = len(spaced.split())
            if index < count:
                word = next(islice(re.finditer(rb"[^ ]+", spaced), index, None))
                line = lines_before + text.count(b"\n", 0, word.start()) + 1
                break
            if count:
                line = lines_before + text.rstrip().count(b"\n") + 1
            index, lines_before = index - count, lines_before + text.count(b"\n")
        return InputError(f"{self.path}, line {line}: {cause}")

    def _texts(self) -> Iterator[bytes]:
        """The file as UTF-8, cut only before white space."""
        try:
            with open(self.path, "rb") as file:
                block, held = file.read(PIECE_BYTES), b""
                decoder = codecs.getincrementaldecoder(unicode_encoding(block))("replace")
                while block:
                    text = held + decoder.decode(block).replace("\xa0", " ").encode()
                    block = file.read(PIECE_BYTES)
                    cut = text.translate(_AS_SPACE).rfind(b" ") if block else -1
                    cut = len(text) if cut < 0 else cut - text.endswith(b"\r\n", 0, cut + 1)
                    held = text[cut:]
                    yield text[:cut]
        except OSError as error:
            raise unreadable(self.path, error) from error

    def _parsed_pieces(self) -> Iterator[IntArray]:
        seen = 0
        for text in self._texts():
            text = text.translate(_AS_SPACE)
            numbers = _parse(text)
            if numbers is None:
                words = enumerate(word for word in text.split(b" ") if word)
                index, word = next((i, w) for i, w in words if not _NUMBER.fullmatch(w))
                cause = "is too large" if word.lstrip(b"+-").isdigit() else "is not a whole number"
                raise self.error(seen + index, f"{word[:30].decode(errors='replace')!r} {cause}")
            seen += len(numbers)
            yield numbers


def _parse(text: bytes) -> IntArray | None:
    """The numbers between spaces, or None if there is anything else.

    Nearly all have one digit, which makes this several times faster than NumPy's own parsers.
    """
    if text.translate(None, b"0123456789+- "):
        return None
    characters = np.frombuffer(b" " + text + b"  ", np.uint8)
    filled = characters != ord(" ")
    starts = np.flatnonzero(filled[1:] > filled[:-1]) + 1
    numbers = characters[starts].astype(np.int64) - ord("0")
    for index in np.flatnonzero(filled[starts + 1] | (numbers < 0)).tolist():
        start = int(starts[index]) - 1
        word = text[start : start + MOST_DIGITS + 2].split(b" ", 1)[0]
        if not _NUMBER.fullmatch(word):
            return None
        numbers[index] = int(word)
    return numbers
