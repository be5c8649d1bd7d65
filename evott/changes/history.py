"""All the rounds of changes that led to an edition, for readers who missed some."""

from collections.abc import Mapping
from dataclasses import replace

from evott.changes.difference import Change, changes_between, changes_summary
from evott.changes.succession import succeeding
from evott.model.edition import Edition, Revision
from evott.model.labels import counted


def revised(earlier: Edition, present: Edition, sizes: Mapping[str, int]) -> Edition:
    """`present` as the edition after `earlier`, with their differences as its latest round."""
    # A table has no history, but its calendar ids tell which meetings have changed at all.
    untold = [
        Revision("details", None, entry, entry.students, number, ())
        for number, entry in enumerate(earlier.entries)
        if entry.sequence and entry.day
    ]
    edition = succeeding(replace(earlier, history=earlier.history or [untold]), present)
    latest = [Revision(*change) for change in changes_between(earlier, edition, sizes)]
    return replace(edition, history=[changes for changes in (latest, *edition.history) if changes])


def rounds_of(edition: Edition) -> list[list[Change]]:
    """The latest first."""
    return [[Change(*revision) for revision in changes] for changes in edition.history]


def round_summary(changes: list[Change]) -> str:
    is_untold = all(change.kind == "details" and not change.before for change in changes)
    return f"{counted(len(changes), 'meeting')} changed." if is_untold else changes_summary(changes)
