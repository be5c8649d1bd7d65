"""Which patterns an event may take, by its `pattern`, `meetings`, `days`, `length` and `pin`."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from evott.formats.faculty.tables.patterns import Offer, shape_of
from evott.formats.faculty.values.day_spellings import DaySpellings
from evott.formats.faculty.values.lengths import Length, minutes_of_run, runs_for
from evott.formats.faculty.values.lists import items
from evott.formats.faculty.values.recurrence import alternatives_in
from evott.formats.faculty.values.times import Time, times_in
from evott.formats.spreadsheets.cells import is_nothing
from evott.formats.spreadsheets.faults import quoted
from evott.formats.spreadsheets.table import Row
from evott.model.labels import counted, listing
from evott.model.similarity import name_key
from evott.model.week import Pattern, Week, minutes_of


class Choice(NamedTuple):
    closed: frozenset[int]  # the slots that it may not take
    penalties: dict[int, int]


class PatternChoice:
    def __init__(
        self, week: Week, offers: list[Offer], day_cells: Iterable[str], has_periods: bool
    ) -> None:
        """`day_cells` are all that spell days. `has_periods` is whether a table gives periods."""
        self.week, self._offers, self._has_periods = week, offers, has_periods
        self.sets = {name for offer in offers for name in offer.sets}
        spelt = (item for cell in day_cells for item in alternatives_in(cell))
        self._spellings = DaySpellings(spelt, week.day_names)
        self._any, self._alike = self._choice(offers), dict[tuple[int, int], Choice]()

    def any(self) -> Choice:
        return self._any

    def like(self, pattern: Pattern) -> Choice:
        """Those of as many days, and of its length or else the shortest that cover it."""
        if (shape := shape_of(pattern)) not in self._alike:
            alike = [offer for offer in self._offers if shape_of(offer.pattern)[0] == shape[0]]
            self._alike[shape] = self._choice(_shortest(alike, shape[1]))
        return self._alike[shape]

    def offered_to(self, row: Row, count: int | None, lengths: list[Length]) -> list[Choice]:
        """For each of its meetings, what it may take."""
        if not (count or lengths or any(map(row.cell, ("pattern", "days", "pin")))):
            return [self._any]
        offers, sets = self._in_sets(row), self._days_at(row)
        pins = self._pins_at(row)
        count = count or (len(lengths) if lengths[1:] else None)
        wanted = count or (sets[0].bit_count() if sets else 1)
        if wanted > 1 and all(shape_of(offer.pattern)[0] == 1 for offer in offers):
            row.at("meetings").note("its patterns have one day each, so each meeting takes its own")
            if len(lengths) not in (0, 1, wanted):
                row.at("length").fault("give one length for all meetings, or one for each")
            return [
                self._narrowed(offers, row, 1, sets, (lengths * wanted)[n:], pins[n : n + 1])
                for n in range(wanted)
            ]
        if len(set(lengths)) > 1:
            row.at("length").fault("a pattern has one length; for two, make two events")
        return [self._narrowed(offers, row, count, sets, lengths, pins)]

    def _narrowed(
        self,
        offers: list[Offer],
        row: Row,
        count: int | None,
        sets: list[int],
        lengths: Sequence[Length],
        pins: list[Time],
    ) -> Choice:
        def keep(column: str, wanted: str, suits: Callable[[Pattern], bool]) -> list[Offer]:
            return require(column, wanted, [offer for offer in offers if suits(offer.pattern)])

        def require(column: str, wanted: str, left: list[Offer]) -> list[Offer]:
            if offers and not left:
                row.at(column).fault(f"none of the patterns that it may use {wanted}")
            return left

        if count:
            offers = keep(
                "meetings", f"has {counted(count, 'day')}", lambda p: shape_of(p)[0] == count
            )
        if sets:  # with a number of meetings, a set may have days to spare
            offers = keep(
                "days",
                f"has the days {quoted(row.cell('days'))}",
                lambda p: any(p.days & ~days == 0 if count else p.days == days for days in sets),
            )
        if lengths and (minutes := self._minutes(lengths[0], row)):
            offers = require("length", f"lasts {minutes} minutes", _shortest(offers, minutes))
        if pins:
            offers = keep(
                "pin", f"is at {quoted(row.cell('pin'))}", lambda p: all(_fits(p, n) for n in pins)
            )
        return self._choice(offers)

    def _in_sets(self, row: Row) -> list[Offer]:
        cell = row.cell("pattern")
        if is_nothing(cell) or cell.casefold() in ("any", "all"):
            return self._offers
        names = {name_key(name).casefold() for name in items(cell)}
        for name in sorted(names - self.sets):
            known = listing(map(quoted, sorted(self.sets))) or "none"
            row.at("pattern").fault(f"no patterns are called {quoted(name)}; there are {known}")
        return [offer for offer in self._offers if names & offer.sets]

    def _days_at(self, row: Row) -> list[int]:
        cells = alternatives_in(row.cell("days"))
        return list(filter(None, (self._spellings.days_at(c, row.at("days")) for c in cells)))

    def _pins_at(self, row: Row) -> list[Time]:
        cells, place = row.every("pin"), row.at("pin")
        return [named for cell in cells for _, named in times_in(cell, self.week, place)]

    def _minutes(self, length: Length, row: Row) -> int:
        if length.minutes:
            return length.minutes
        grid = self.week.grid
        if not (self._has_periods and (runs := runs_for(length, grid))):
            cause = f"{quoted(row.cell('length'))} counts periods, but a pattern has none"
            row.at("length").fault(f"{cause}; give a time, such as 50 min")
            return 0
        return min(minutes_of_run(run, grid) for run in runs)

    def _choice(self, offers: list[Offer]) -> Choice:
        """A pattern that is in several of its sets has its lowest penalty."""
        dearest_first = sorted(offers, key=lambda offer: -offer.avoid)
        offered = {self.week.slot_of[offer.pattern]: offer.avoid for offer in dearest_first}
        closed = frozenset(range(self.week.n_slots)).difference(offered)
        return Choice(closed, {slot: penalty for slot, penalty in offered.items() if penalty})


def settle_pattern_column(rows: list[Row], sets: set[str]) -> None:
    """With no named patterns, `pattern` holds days. With some, an event's `type` may name them."""
    if not rows:
        return
    table = rows[0].table
    kinds = {row.cell("kind").casefold() for row in rows if not is_nothing(row.cell("kind"))}
    if not sets and "pattern" in table.columns and "days" not in table.columns:
        table.columns["days"] = table.columns.pop("pattern")
    elif not sets and "pattern" in table.columns:
        if any(row.cell("pattern") for row in rows):
            table.pass_over("pattern", "no table `patterns` gives its rows such names")
        del table.columns["pattern"]
    elif "pattern" not in table.columns and kinds and kinds <= sets:
        table.columns["pattern"] = table.columns["kind"][:1]
        table.use(table.columns["pattern"])
        table.faults.note(
            table.source, f"{quoted(table.headings('kind')[0])} is taken as `pattern`"
        )


def _shortest(offers: list[Offer], minutes: int) -> list[Offer]:
    lengths = [shape_of(offer.pattern)[1] for offer in offers]
    least = min((length for length in lengths if length >= minutes), default=0)
    return [offer for offer, length in zip(offers, lengths, strict=True) if length == least]


def _fits(pattern: Pattern, pin: Time) -> bool:
    """It meets on the days of a pin, or only on some of them."""
    days = pattern.days if pin.days is None else sum(1 << day for day in pin.days)
    first, last = map(minutes_of, pin.span) if pin.span else (pattern.start, pattern.end)
    return (
        days & pattern.days in (days, pattern.days)
        and (pin.start is None or minutes_of(pin.start) == pattern.start)
        and first <= pattern.start
        and pattern.end <= last
    )
