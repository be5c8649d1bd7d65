"""The other places for a class, best first, by names."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from evott.changes.named import NamedTimetable, days_named, weeks_held
from evott.changes.outcome import Person, by_change, person_named
from evott.changes.pairing import loose
from evott.changes.suggesting.standing import Move, Standing
from evott.changes.suggesting.trials import Trial, Trials
from evott.model import term_weeks
from evott.model.edition import course_title
from evott.model.errors import InputError
from evott.model.labels import counted, listing
from evott.model.similarity import nearest
from evott.model.timetable import Timetable
from evott.model.week import clock_text, time_at


class Place(NamedTuple):
    day: str  # several, as in `Mon Wed`, for a pattern or a set of days
    start: str
    end: str
    room: str  # empty for a class that needs none
    weeks: str  # empty for every week

    def __str__(self) -> str:
        room = f"in {self.room}" if self.room else "with no room"
        return f"{self.day} {self.start}-{self.end} {room}" + f", {self.weeks}" * bool(self.weeks)


class Step(NamedTuple):
    """What happens to one class. `meeting` is None where all its meetings move as one."""

    event: str
    section: str
    meeting: int | None
    before: Place | None
    after: Place

    @property
    def title(self) -> str:
        return course_title(self.event, self.section) + f", meeting {self.meeting}" * bool(
            self.meeting
        )

    def as_dict(self) -> dict[str, Any]:
        names = {"event": self.event, "section": self.section, "meeting": self.meeting}
        return {**names, "from": self.before and self.before._asdict(), **self.after._asdict()}


@dataclass(frozen=True)
class Option:
    """`steps` has the class, and then any that must move with it.

    `cleared` is, for a blocked place, the option of going there and making one further move.
    """

    steps: list[Step]
    change_by_kind: dict[str, int]
    same_day: int  # the change in the verdict's, which ranks before the soft cost
    worse_off: list[Person]
    better_off: list[Person]
    free_rooms: list[str]
    blocked_by: list[str]
    cleared: "Option | None"
    timetable: Timetable = field(repr=False)

    @property
    def place(self) -> Place:
        return self.steps[0].after

    @property
    def change(self) -> int:
        return sum(self.change_by_kind.values())

    def as_dict(self) -> dict[str, Any]:
        return {
            **self.steps[0].as_dict(),
            "change": self.change,
            "blocked_by": self.blocked_by,
            "change_by_kind": self.change_by_kind,
            "same_day": self.same_day,
            "worse_off": [person._asdict() for person in self.worse_off],
            "better_off": [person._asdict() for person in self.better_off],
            "free_rooms": self.free_rooms,
            "also_moves": [step.as_dict() for step in self.steps[1:]],
            "cleared": self.cleared and self.cleared.as_dict(),
        }


def meetings_called(
    named: NamedTimetable, name: str, section: str | None, meeting: int | None
) -> list[int]:
    """All those of that name, in the order of the week, unless a section or a number is given."""
    courses = _courses_called(named, name)
    if section is not None:
        labels = listing(label for _, label in courses if label)
        if not (courses := [c for c in courses if loose(c[1]) == loose(section)]):
            has = f"the sections {labels}" if labels else "no sections"
            raise InputError(f"{name!r} has {has}, so no {section!r}")
    events = [event for course in courses for event in named.in_order(named.courses[course])]
    if meeting is None:
        return events
    if not (chosen := [event for event in events if named.numbers[event] == meeting]):
        most = max(named.numbers[event] for event in events)
        raise InputError(f"{name!r} has {counted(most, 'meeting')}, so no meeting {meeting}")
    return chosen


def _courses_called(named: NamedTimetable, name: str) -> list[tuple[str, str]]:
    """By the first of these that fits: the name, with its section, its title, or a bare number."""
    titles = named.names.titles or ("",) * named.problem.n_events
    is_numbered = named.problem.conventions.section_noun != "section"
    spellings = {
        (event, section): (
            event,
            course_title(event, section),
            titles[own[0]],
            section * is_numbered if named.problem.names else event.removeprefix("E"),
        )
        for (event, section), own in named.courses.items()
    }
    for spelt in (str, loose, lambda text: loose(text).replace(" ", "")):
        for column in zip(*spellings.values(), strict=True):
            fits = zip(spellings, column, strict=True)
            if found := [course for course, text in fits if text and spelt(text) == spelt(name)]:
                return found
    known = list(dict.fromkeys(text for own in spellings.values() for text in own[::2] if text))
    near = [text for text in known if name.strip() and loose(name) in loose(text)]
    near = near or list(filter(None, [nearest(name, known, 0.6)]))
    hint = f"; the nearest {'is' if len(near) == 1 else 'are'} {listing(map(repr, near))}"
    raise InputError(f"there is no event {name!r}{hint * bool(near)}")


def options_for(named: NamedTimetable, events: list[int]) -> list[Option]:
    """One for each time of each of these meetings, in the best room that it has then."""
    trials, found, seen = Trials(named.problem, named.timetable), [], set[int]()
    for event in events:
        if event in seen:
            continue
        seen.update((block := trials.blocks.of(event)).events)
        for time in range(len(block.slots)):
            if trial := trials.at(block, time):
                found.append((trial, trials.rooms.free(block, time, trials.before)[0]))
    found.sort(key=lambda pair: pair[0].rank)
    return [_option(named, trials, trial, rooms) for trial, rooms in found]


def _option(named: NamedTimetable, trials: Trials, trial: Trial, rooms: list[int]) -> Option:
    after, effects = trials.before.after(trial.move), trial.effects
    people = [person_named(named, *who, change) for who, change in effects.people.items()]
    return Option(
        list(_steps(named, trials, trial.move, after)),
        effects.by_kind,
        effects.same_day,
        *by_change(people),
        [named.names.rooms[room] for room in rooms if room >= 0],
        [obstacle.text for obstacle in trial.obstacles],
        trial.cleared and _option(named, trials, trial.cleared, rooms),
        after.timetable(),
    )


def _steps(named: NamedTimetable, trials: Trials, move: Move, after: Standing) -> Iterator[Step]:
    problem, done = named.problem, set[int]()
    for event in move:
        if event in done:
            continue
        own = problem.meetings[course := int(problem.courses[event])]
        is_whole = len(own) == 1 or course in trials.blocks.day_sets
        done.update(own := own if is_whole else [event])
        is_placed = all(one in trials.before.placed for one in own)
        yield Step(
            named.names.events[event],
            named.sections[event],
            None if is_whole else named.numbers[event],
            _place(named, trials.before, own) if is_placed else None,
            _place(named, after, own),
        )


def _place(named: NamedTimetable, standing: Standing, events: list[int]) -> Place:
    placed, slots = standing.placed[events[0]], standing.slots[events].tolist()
    return Place(
        " ".join(days_named(named.week, slot) for slot in sorted(slots)),
        clock_text(time_at(placed.start)),
        clock_text(time_at(placed.end)),
        named.names.rooms[placed.room] if placed.room >= 0 else "",
        term_weeks.in_words(weeks_held(named.problem, events[0], slots[0])),
    )
