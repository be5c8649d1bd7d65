"""Carrying each meeting's identity on to the next edition, so that calendars update in place."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import count
from typing import Any, TypeVar

from evott.changes.pairing import by_course, paired_entries
from evott.model.edition import ANY_STUDENT, Edition, Holder

Item = TypeVar("Item", bound=Any)  # a named tuple with an `identity` and a `sequence`


def succeeding(earlier: Edition, present: Edition) -> Edition:
    """`present`, with the earlier serial numbers, and a higher sequence for what has changed."""
    entries, pairs = list(present.entries), paired_entries(earlier.entries, present.entries)
    for numbers in by_course(entries).values():
        taken = {earlier.entries[pairs[number]].serial for number in numbers if number in pairs}
        unused = (serial for serial in count(1) if serial not in taken)
        for number in numbers:
            if number in pairs:
                old, new = earlier.entries[pairs[number]], entries[number]
                is_retitled = old.caption not in (None, new.caption)
                sequence = old.sequence + (old.differs_from(new) or is_retitled)
                entries[number] = new._replace(
                    serial=old.serial, origin=old.origin, sequence=sequence
                )
            else:
                entries[number] = entries[number]._replace(serial=next(unused))
    had = {
        holder: [earlier.entries[n] for n in numbers] for holder, numbers in earlier.held.items()
    }
    placed = [number for number, entry in enumerate(entries) if entry.day]
    entries, cancelled = settled(
        had, earlier.cancelled, entries, {**present.held, ANY_STUDENT: placed}
    )
    now = {old: new for new, old in pairs.items()}
    history = [[r._replace(event=now.get(r.event, -1)) for r in past] for past in earlier.history]
    return Edition(entries, present.held, cancelled, history)


def settled(
    had: Mapping[Holder, Sequence[Item]],
    had_lost: Mapping[Holder, Sequence[Item]],
    entries: Sequence[Item],
    held: Mapping[Holder, Sequence[int]],
) -> tuple[list[Item], dict[Holder, list[Item]]]:
    """The entries, each outranking any cancellation that it undoes; and each holder's cancelled.

    A cancellation stays for good, since a reader may skip an edition.
    """
    identities = [entry.identity for entry in entries]
    least: dict[Hashable, int] = {}
    cancelled: dict[Holder, list[Item]] = {}
    for holder in {**had, **had_lost}:
        holds = {identities[number] for number in held.get(holder, ())}
        for entry in had_lost.get(holder, ()):
            if entry.identity in holds:
                least[entry.identity] = max(least.get(entry.identity, 0), entry.sequence + 1)
            else:
                cancelled.setdefault(holder, []).append(entry)
        for entry in had.get(holder, ()):
            if entry.identity not in holds:
                cancelled.setdefault(holder, []).append(entry._replace(sequence=entry.sequence + 1))
    entries = at_least(entries, least)
    return at_least(entries, _above_cancellations(entries, held, had, cancelled)), cancelled


def _above_cancellations(
    entries: Sequence[Item],
    held: Mapping[Holder, Sequence[int]],
    had: Mapping[Holder, Sequence[Item]],
    cancelled: Mapping[Holder, Sequence[Item]],
) -> dict[Hashable, int]:
    """A changed entry outranks its cancellation in another calendar, such as its old room's.

    A client may have both. One that only lost a student stays as it is for the others.
    """
    before = {entry.identity: entry.sequence for own in had.values() for entry in own}
    live = {entries[n].identity: entries[n].sequence for n in set().union(*held.values())}
    gone = {(entry.identity, entry.sequence) for own in cancelled.values() for entry in own}
    return {
        identity: sequence + 1
        for identity, sequence in sorted(gone, key=lambda pair: pair[1])
        if identity in live
        and (live[identity] != before.get(identity) or live[identity] == sequence)
    }


def at_least(entries: Sequence[Item], sequences: Mapping[Any, int]) -> list[Item]:
    """`sequences` are by identity."""
    return [e._replace(sequence=max(e.sequence, sequences.get(e.identity, 0))) for e in entries]
