"""Recognising the days of the week by name, and the week that stands in where none is named."""

import re
from datetime import time
from functools import lru_cache

from evott.model.week import Week, day_names_for

_NAMES = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
)
_LANGUAGES = [names.split() for names in _NAMES]
# What registries write where two days start alike. `S` is Saturday to some and Sunday to others.
_LETTERS = {"monday": {"t": 1, "r": 3, "h": 3, "u": 6}, "lunes": {"m": 1, "x": 2}}
_UNACCENTED = str.maketrans("áéì", "aei")
_BETWEEN_DAYS = re.compile(r"\b(?:and|or|to|und|et|y|en)\b|[\W_]+")


def weekday(name: str) -> int | None:
    """0 for Monday, from a name or an unambiguous start of one."""
    start = _start(name)
    days = {day for language in _LANGUAGES for day in _begun_by(start, language)}
    if len(days) > 1 and start == "do":  # German and Dutch Thursday; Sunday is "dom" elsewhere
        return 3
    if len(days) > 1 and start == "di":
        return 1
    return days.pop() if len(days) == 1 and len(start) >= 2 else None


@lru_cache(maxsize=4096)
def weekdays_of(names: tuple[str, ...]) -> tuple[int | None, ...]:
    """Read together, as `Ma` is Monday beside `Di Wo` and Tuesday beside `Lu Me`."""
    readings = [[_day_in(language, _start(name)) for name in names] for language in _LANGUAGES]
    # The language that knows most of them. `Ma Di` is rather Mon and Tue than Tue and Sun.
    ranks = [(days.count(None), max(day or 0 for day in (0, *days))) for days in readings]
    fewest = min(ranks)
    is_lone = len(set(names)) == 1  # so there is no other name to tell by
    best = {
        tuple(days)
        for days, rank in zip(readings, ranks, strict=True)
        if rank == fewest or (is_lone and rank[0] == fewest[0])
    }
    if len(best) > 1 or 2 * fewest[0] >= len(names):
        return tuple(map(weekday, names))
    together = zip(names, best.pop(), strict=True)
    return tuple(weekday(name) if day is None else day for name, day in together)


def is_several_days(name: str) -> bool:
    """Whether it spells two or more weekdays, as `MWF`, `TuTh`, `T H` and `Mo-Fr` do."""
    words = _BETWEEN_DAYS.sub(" ", name[:80].casefold().translate(_UNACCENTED)).split()
    if len(words) == 1 and weekday(words[0]) is not None:
        return False
    return any(_spells_days(" ".join(words), language, -1, 2) for language in _LANGUAGES)


def _spells_days(text: str, language: list[str], after: int, at_least: int) -> bool:
    """In the order of the week, which may begin on Sunday."""
    if not text:
        return at_least <= 0
    for cut in range(1, len(text.split()[0]) + 1):
        start, rest = text[:cut], text[cut:].lstrip()
        days = {*_begun_by(start, language), _LETTERS.get(language[0], {}).get(start, -1)}
        later = [day for day in days if day > after] + [-1] * (6 in days and at_least == 2)
        if later and _spells_days(rest, language, min(later), at_least - 1):
            return True
    return False


def _start(name: str) -> str:
    """Without accents, and without the `s` of `Mondays` and `Weds`."""
    start = name.casefold().strip(". ").translate(_UNACCENTED)
    return start.removesuffix("s") if len(start) > 3 else start


def _begun_by(start: str, language: list[str]) -> list[int]:
    return [day for day, full in enumerate(language) if full.startswith(start)]


def _day_in(language: list[str], start: str) -> int | None:
    days = _begun_by(start, language)
    return days[0] if len(days) == 1 else _LETTERS.get(language[0], {}).get(start)


def labelled(week: Week) -> Week:
    """With days from Monday and hourly periods from 09:00, where it has no labels of its own.

    A long day starts earlier, and one of 24 periods or more has half hours.
    """
    if week.day_names and week.times:
        return week
    periods = max(week.day_lengths)
    minutes = 60 if periods < 24 else 30
    first = min(9 * 60, 23 * 60 - periods * minutes)
    clock = [time(*divmod(first + period * minutes, 60)) for period in range(periods + 1)]
    times = tuple((clock[period], clock[period + 1]) for period in week.period_of.tolist())
    names = week.day_names or day_names_for(week.n_days)
    return Week(week.day_lengths, names, week.times or times, week.n_weeks)


def longest_run(week: Week) -> int:
    """The most periods that one meeting can take."""
    return max(map(len, "".join("x" if on else " x" for on in week.follows_on).split()))
