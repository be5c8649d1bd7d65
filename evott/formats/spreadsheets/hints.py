"""What to suggest for a heading or a file that is not understood."""

from collections.abc import Iterable, Mapping

from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.formulas import csv_text
from evott.formats.spreadsheets.spelling import key, keys, words
from evott.formats.spreadsheets.vocabulary import Vocabulary
from evott.model.labels import listing
from evott.model.similarity import nearest

MOST_HEADINGS = 30
SHORTEST_MISSPELT = 5  # letters; many words are a letter away from a shorter one


def likely_meaning(
    heading: str, known: Mapping[str, list[str]], vocabulary: Vocabulary, by_a_word: bool = True
) -> str | None:
    """A known name that there is reason to suggest: by its sense, its spelling, or a word."""
    for name in known:
        if key(heading) in keys(vocabulary.doubtful.get(name, "")):
            return name
    names = {spelling: name for name in reversed(list(known)) for spelling in known[name]}
    near = nearest(words(heading), names, 0.8)
    if near and (len(near) > SHORTEST_MISSPELT or key(near) == key(heading)):
        return names[near]
    own = [key(word) for word in words(heading).split() if by_a_word]
    return next((name for name in known if key(name) in own), None)


def mistyped(heading: str, names: Iterable[str]) -> str | None:
    """The name that a heading misses by a slip of the fingers."""
    typed = words(heading).replace(" ", "_")
    return nearest(typed, (n for n in names if len(n) > 4 and abs(len(n) - len(typed)) < 2), 0.8)


def headings_row(heading: str, means: str) -> str:
    return f"`{csv_text([(heading, means)]).strip()}`"


def settling(heading: str, means: str) -> str:
    row = headings_row(heading, means)
    return f"add the row {row} to the table `headings`, whose header is `heading,means`"


def all_of(headings: Iterable[str]) -> str:
    return listing(map(quoted, headings), MOST_HEADINGS)
