"""Collecting every fault and doubt in the tables, so that one pass tells the user all of them."""

import warnings
from collections import defaultdict

from evott.model.errors import InputError, InputNote

MOST_SHOWN = 100


class Faults:
    def __init__(self) -> None:
        self._messages: list[str] = []
        self._places: defaultdict[str, list[str]] = defaultdict(list)
        self.ignored: dict[str, str] = {}  # each column, sheet or file not used, with a hint
        self.unseen: list[str] = []  # sentences on what is read though its author cannot see it

    @property
    def is_full(self) -> bool:
        """Further faults are only counted, so a suggestion for them would be wasted work."""
        return len(self._messages) >= MOST_SHOWN

    def add(self, message: str) -> None:
        self._messages.append(message)

    def note(self, place: str, remark: str) -> None:
        """Of input that is read, but perhaps not as its author meant."""
        self._places[remark].append(place)

    def ignore(self, place: str, what: str, hint: str) -> None:
        self.ignored[f"{place}: {what}"] = hint

    def unused(self) -> list[str]:
        return [f"{what} is not used; {hint}" for what, hint in self.ignored.items()]

    def notes(self) -> list[str]:
        """A remark that holds for many rows is made once."""
        return [
            f"{first}{f' (and {len(others):,} more)' * bool(others)}: {remark}"
            for remark, (first, *others) in self._places.items()
        ]

    def conclude(self) -> None:
        """For a table that stands alone: raise its faults, or else give its notes."""
        self.raise_any()
        for note in (*self.unseen, *self.notes()):
            warnings.warn(note, InputNote, stacklevel=1)

    def raise_any(self) -> None:
        count = len(self._messages)
        if count == 1:
            raise InputError(self._messages[0])
        if count:
            more = [f"... and {count - MOST_SHOWN:,} more"] * (count > MOST_SHOWN)
            raise InputError(
                "\n  ".join([f"{count:,} faults:", *self._messages[:MOST_SHOWN], *more])
            )


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...")
