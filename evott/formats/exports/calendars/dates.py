"""The dates of a term on which each meeting is held."""

import warnings
from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from itertools import combinations

from evott.changes.named import weeks_held
from evott.formats.exports.calendars.cycle import WORKING_DAYS, cycle_of
from evott.formats.exports.calendars.term import Swap, Term
from evott.formats.exports.handout import Handout
from evott.model.errors import InputError, InputNote
from evott.model.labels import listing
from evott.model.limits import MAX_DAYS, MAX_WEEKS
from evott.model.similarity import day_among
from evott.model.term_weeks import is_regular
from evott.model.week import EVERY_WEEK
from evott.model.weekdays import weekday


class Dates:
    """A day of term is known by its number, from which its day of the timetable and its week
    follow. `term` is the given one, with its recesses."""

    def __init__(
        self,
        handout: Handout,
        term: Term,
        recess: Collection[date] = (),
        swaps: Iterable[Swap] = (),
    ) -> None:
        self._handout, self._names = handout, handout.week.day_names
        self._cycle = cycle_of(self._names, term.first_day)
        self.term = term.with_recess(recess, self._weekdays_taught(term.first_day))
        self._lead = self._cycle.index(0)  # the days before the timetable's first comes round
        self._waiting = self._waiting_for_others()
        self._uncounted = self._lead % 7 if self._waiting else 0  # days before week 1
        numbers = {day: number for day, number in self.term.days() if day not in self.term.days_off}
        for swap in swaps:
            numbers[swap.on] = self._followed(swap)
        self._by_day = defaultdict(list)
        for day, number in numbers.items():
            self._by_day[self._day_at(number)].append((day, number))
        self._note_waiting()
        self._note_weeks_left_out()

    def of_meeting(self, event: int) -> list[date]:
        """Only regular weeks go on past the last that a problem can name."""
        handout = self._handout
        weeks = weeks_held(handout.problem, event, handout.slots[event])
        is_weekly, first = weeks == EVERY_WEEK, self._lead if event in self._waiting else 0
        weeks |= weeks << MAX_WEEKS if is_regular(weeks) else 0

        def is_held(number: int) -> bool:
            week = (number - self._uncounted) // 7
            return number >= first and (is_weekly or (week >= 0 and bool(weeks >> week & 1)))

        own = (dated for day in handout.days_of(event) for dated in self._by_day[day])
        return sorted(day for day, number in own if is_held(number))

    def of_days(self, names: str) -> list[date]:
        """For a meeting that is gone, whose day or days the timetable may no longer have."""
        whole = day_among(names, self._names)
        known = {whole} if whole else {day_among(name, self._names) for name in names.split()}
        days = (day for day, name in enumerate(self._names) if name in known)
        if dates := sorted(dated for day in days for dated, _ in self._by_day[day]):
            return dates
        dates = [day for day, _ in self.term.days() if day.weekday() == weekday(names)]
        return dates or [self.term.first_day]

    def _day_at(self, number: int) -> int | None:
        return self._cycle[number % len(self._cycle)]

    def _weekdays_taught(self, first_day: date) -> set[int]:
        """A weekend counts only if some meeting is held on it."""
        handout = self._handout
        used = {day for event in range(len(handout.slots)) for day in handout.days_of(event)}
        days = [((first_day.weekday() + n) % 7, day) for n, day in enumerate(self._cycle)]
        listed = [(number, day) for number, day in days if day is not None]
        taught = {number for number, day in listed if number < WORKING_DAYS or day in used}
        return taught or {number for number, _ in listed}

    def _waiting_for_others(self) -> set[int]:
        """The meetings that a start in mid-week would put before one that they must follow."""
        handout, problem = self._handout, self._handout.problem
        orders = problem.precedences.tolist() + [
            pair
            for relation in problem.relations
            if relation.kind == "precedence"
            for pair in combinations(relation.events, 2)
        ]
        opening, waiting = set(self._cycle[: self._lead]), set[int]()
        days = {event: handout.days_of(event) for pair in orders for event in pair}
        at_risk = [(a, b) for a, b in orders if days[a] and opening.intersection(days[b])]
        while (
            more := {b for a, b in at_risk if a in waiting or days[a][0] not in opening} - waiting
        ):
            waiting |= more
        return waiting

    def _followed(self, swap: Swap) -> int:
        """The number of the day of term whose timetable that date has."""
        term = self.term
        for day in (day for day in swap if isinstance(day, date)):
            if not term.first_day <= day <= term.last_day:
                span = f"{term.first_day}..{term.last_day}"
                raise InputError(f"{swap}: {day} is outside the term, {span}")
        if swap.on in term.days_off:
            raise InputError(f"{swap}: {swap.on} is a holiday or in a recess")
        if isinstance(swap.follows, date):
            if self._day_at(number := term.number_of(swap.follows)) is None:
                raise InputError(f"{swap}: the timetable has no day on {swap.follows}")
            return number
        return self._nearest(swap, swap.follows)

    def _nearest(self, swap: Swap, name: str) -> int:
        """The day of that name or weekday in the date's own week, or else the nearest."""
        own, length = self.term.number_of(swap.on), len(self._cycle)
        start = own - (own - (self._uncounted if length == 7 else self._lead)) % 7
        named, first_weekday = day_among(name, self._names), self.term.first_day.weekday()
        numbers = [
            number
            for number in range(max(start - length, 0), start + 2 * length)
            if (day := self._day_at(number)) is not None
            and (self._names[day] == named or weekday(name) == (first_weekday + number) % 7)
        ]
        if not numbers:
            there = listing(self._names, MAX_DAYS)
            raise InputError(f"{swap}: the timetable has no day {name!r}, only {there}")
        return min(numbers, key=lambda number: (not 0 <= number - start < 7, abs(number - own)))

    def _names_of(self, events: Iterable[int]) -> str:
        return listing(dict.fromkeys(repr(self._handout.names.events[event]) for event in events))

    def _note_waiting(self) -> None:
        if self._waiting:
            first = self.term.first_day + timedelta(self._uncounted)
            names = self._names_of(sorted(self._waiting))
            note = (
                f"the term starts on a {self.term.first_day:%A}, and {names} must follow earlier "
                f"meetings. So they start after the first {self._names[0]}, and week 1 "
                f"begins on {first}."
            )
            warnings.warn(note, InputNote, stacklevel=1)

    def _note_weeks_left_out(self) -> None:
        handout, term = self._handout, self.term
        weeks = {e: weeks_held(handout.problem, e, handout.slots[e]) for e in handout.spans}
        whole = term.weeks - bool(self._uncounted)
        beyond = [e for e, held in weeks.items() if held >> whole and not is_regular(held)]
        if beyond:
            last = max(weeks[event].bit_length() for event in beyond) + bool(self._uncounted)
            note = (
                f"The calendars end with week {term.weeks}, before the last meetings of "
                f"{self._names_of(beyond)}; --weeks {last} would hold them all."
            )
            warnings.warn(note, InputNote, stacklevel=1)
        if never := [e for e in weeks if e not in beyond and not self.of_meeting(e)]:
            note = f"A meeting of {self._names_of(never)} has no date in this term."
            warnings.warn(note, InputNote, stacklevel=1)
