"""Collecting every fault and doubt in the tables, so that one pass tells the user all of them."""

import warnings
from collections import defaultdict

from evott.model.errors import InputError, InputNote
from evott.model.labels import listing

MOST_SHOWN = 100


class Faults:
    def __init__(self) -> None:
        self.messages: list[str] = []
        self._places: defaultdict[str, list[str]] = defaultdict(list)
        self.ignored: dict[str, str] = {}  # each column, sheet or file not used, with a hint
        self._without_hint: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        self.unseen: list[str] = []  # sentences on what is read though its author cannot see it

    @property
    def is_full(self) -> bool:
        """Further faults are only counted, so a suggestion for them would be wasted work."""
        return len(self.messages) >= MOST_SHOWN

    def add(self, message: str) -> None:
        self.messages.append(message)

    def note(self, place: str, remark: str) -> None:
        """Of input that is read, but perhaps not as its author meant."""
        self._places[remark].append(place)

    def ignore(self, place: str, what: str, hint: str) -> None:
        self.ignored[f"{place}: {what}"] = hint
        if not hint:
            noun, _, name = what.partition(" ")
            self._without_hint[place, noun].append(name)

    def unused(self) -> list[str]:
        """One sentence has all of a place's that have no hint, since an export has many."""
        hinted = [f"{what} is not used; {hint}" for what, hint in self.ignored.items() if hint]
        return hinted + [
            f"{place}: {noun}s {listing(own, MOST_SHOWN)} are not used"
            if own[1:]
            else f"{place}: {noun} {own[0]} is not used"
            for (place, noun), own in self._without_hint.items()
        ]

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
        count = len(self.messages)
        if count == 1:
            raise InputError(self.messages[0])
        if count:
            more = [f"... and {count - MOST_SHOWN:,} more"] * (count > MOST_SHOWN)
            raise InputError(
                "\n  ".join([f"{count:,} faults:", *self.messages[:MOST_SHOWN], *more])
            )


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...")
