"""A timetabling problem, as read-only arrays."""

from collections.abc import Iterable
from functools import cached_property
from inspect import signature
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evott.model import limits
from evott.model.arrays import BoolArray, IntArray, frozen
from evott.model.conventions import NAMED, NUMBERED, Conventions
from evott.model.costs import (
    COMPETITION,
    STUDENTS,
    CostRule,
    checked_rules,
    unit_of,
    with_clashes_first,
)
from evott.model.edition import Edition
from evott.model.errors import InputError
from evott.model.names import Names
from evott.model.relation import checked_relations
from evott.model.rules.user_costs import UserCost
from evott.model.tabled import Tabled
from evott.model.validation import (
    checked_week,
    count,
    flags,
    numbers,
    pairs,
    penalties,
    require_names,
    seat_counts,
    table_shape,
    travel_minutes,
    triples,
)
from evott.model.week import EVERY_WEEK, WHOLE_DAY, Week

# What a faculty adds to the post-enrolment problem: each array, and what fills it by default.
_EXTRAS = {
    "group_sizes": 1,
    "head_counts": -1,
    "lengths": 1,
    "day_sets": -1,
    "min_days": -1,
    "weeks": EVERY_WEEK,
    "splits": -1,
    "max_sizes": 0,
    "choices": -1,
    "allowed_rooms": True,
    "online": False,
    "together": -1,
    "avoided": False,
    "teacher_available": True,
    "room_available": True,
    "buildings": -1,
    "kept": -1,
    "kept_sections": -1,
    "time_penalties": -1,
    "room_penalties": -1,
    "travel": 0,
    "configurations": -1,
    "parents": -1,
}
_BASICS = {
    "room_features": False,
    "event_features": False,
    "available": True,
    "pinned_slots": -1,
    "pinned_rooms": -1,
    "minutes": 0,
}


class Source(NamedTuple):
    """Where a problem was read from. It labels the run folder; the search never sees it."""

    name: str
    sha256: str


class Problem:
    """Events to be given a slot and a room. An event is one meeting. Everything counts from 0.

    enrolments         rows of (event, student), kept sorted and without repeats
    seats              per room
    room_features      rooms x features, what a room has
    event_features     events x features, what an event needs
    available          events x slots, where an event may lie
    precedences        rows of (earlier event, later event)
    teaching           rows of (event, teacher)
    courses            per event; events of one course go on different days wherever possible
    pinned_slots       per event, the only slot that it may take, or -1; `pinned_rooms` likewise

    costs              rows of (cost, weight or "hard", limit, who); by default the competition's.
                       A cost is a name, or a function `cost(busy, day)`
    group_sizes        per student, how many people it stands for
    head_counts        per event, the seats that it needs, or -1 for as many as attend
    lengths            per event, its periods; its slot is the first of them
    minutes            per event, how long it lasts where it ends before its last period does, or 0
    day_sets           rows of (course, a bit for each day of a set): its meetings take the days
                       of one set, and share their start and their room
    min_days           per event, the days on which its course should meet; -1 for all that it can
    weeks              per event, a bit for each week in which it is held
    splits             per event, a number shared by courses that are sections of one whole, or -1
    max_sizes          per event, the most students that its section takes; 0 for any, -1 for none
    choices            rows of (split, student), who attends one of its sections
    allowed_rooms      events x rooms
    online             per event, whether it needs no room
    together           rows of two events that start in the same slot
    avoided            events x slots, which it, a teacher of it or everyone would rather avoid
    teacher_available  teachers x slots; `room_available` likewise
    buildings          per room, or -1
    kept               rows of (event, slot, room): an earlier timetable's meetings, each for any
                       event of that course and length; -1 for a slot or a room that is gone
    kept_sections      per row of `choices`, the earlier section, or -1

    time_penalties     rows of (event, slot, penalty), which the cost `avoided` counts
    room_penalties     rows of (event, room, penalty), which the cost `room_penalty` counts
    relations          rows of (kind, events, weight or "hard", limit); see `Relation`
    travel             rooms x rooms, in minutes; meetings that are closer than that clash
    configurations     rows of (split, whole, configuration): of the splits of one whole, a student
                       attends those of one configuration, and has the section -1 in the others
    parents            rows of (course, parent): two sections, and who is in the first is in both

    With `Week.of_patterns`, a slot is a pattern, and so has its own length and days.
    `evott.Model` builds a problem step by step.
    """

    def __init__(
        self,
        *,
        n_events: int,
        n_students: int,
        enrolments: ArrayLike,
        seats: ArrayLike,
        week: Week | None = None,
        room_features: ArrayLike | None = None,
        event_features: ArrayLike | None = None,
        available: ArrayLike | None = None,
        precedences: ArrayLike = (),
        teaching: ArrayLike = (),
        courses: ArrayLike | None = None,
        pinned_slots: ArrayLike | None = None,
        pinned_rooms: ArrayLike | None = None,
        names: Names | None = None,
        costs: Iterable[Any] | None = None,
        group_sizes: ArrayLike | None = None,
        head_counts: ArrayLike | None = None,
        lengths: ArrayLike | None = None,
        day_sets: ArrayLike = (),
        min_days: ArrayLike | None = None,
        weeks: ArrayLike | None = None,
        splits: ArrayLike | None = None,
        max_sizes: ArrayLike | None = None,
        choices: ArrayLike = (),
        allowed_rooms: ArrayLike | None = None,
        online: ArrayLike | None = None,
        together: ArrayLike = (),
        avoided: ArrayLike | None = None,
        teacher_available: ArrayLike | None = None,
        room_available: ArrayLike | None = None,
        buildings: ArrayLike | None = None,
        kept: ArrayLike = (),
        kept_sections: ArrayLike | None = None,
        time_penalties: ArrayLike = (),
        room_penalties: ArrayLike = (),
        relations: Iterable[Any] = (),
        travel: ArrayLike | None = None,
        configurations: ArrayLike = (),
        parents: ArrayLike = (),
        minutes: ArrayLike | None = None,
    ) -> None:
        self.week = checked_week(week)
        self.names = names
        self.source: Source | None = None
        self.earlier: Edition | None = None  # the timetable that it keeps, by its names
        self.tabled = Tabled()
        self.declared: Conventions | None = None  # by its format, where the data imply others
        self.costs = checked_rules(costs)
        self.seats = seat_counts(seats)
        self.n_events = n_events = count("events", n_events, 1, limits.MAX_EVENTS)
        self.n_students = n_students = count("students", n_students, 0, limits.MAX_STUDENTS)
        self.n_rooms = rooms = count("rooms", len(self.seats), 1, limits.MAX_ROOMS)
        self.n_slots = slots = self.week.n_slots
        event, student = ("event", n_events), ("student", n_students)

        self.enrolments = pairs("enrolments", enrolments, n_events, n_students)
        self.choices = pairs("choices", choices, n_events, n_students)
        count("enrolments", len(self.enrolments) + len(self.choices), 0, limits.MAX_ENROLMENTS)
        self.group_sizes = numbers("group_sizes", group_sizes, student, 0, limits.MAX_SIZE, 1)
        self.head_counts = numbers("head_counts", head_counts, event, -1, limits.MAX_SIZE)
        self.teaching = pairs("teaching", teaching, n_events, limits.MAX_STUDENTS)
        listed = table_shape("teacher_available", teacher_available)[0]
        self.n_teachers = teachers = max(int(self.teaching[:, 1].max(initial=-1)) + 1, listed)

        features = table_shape("room_features", room_features)[1]
        self.room_features = flags("room_features", room_features, (rooms, features), False)
        self.event_features = flags("event_features", event_features, (n_events, features), False)
        self.allowed_rooms = flags("allowed_rooms", allowed_rooms, (n_events, rooms), True)
        self.pinned_rooms = numbers("pinned_rooms", pinned_rooms, event, -1, rooms - 1)
        self.online = flags("online", online, (n_events,), False)
        self.buildings = numbers("buildings", buildings, ("room", rooms), -1, rooms - 1)

        self.available = flags("available", available, (n_events, slots), True)
        self.avoided = flags("avoided", avoided, (n_events, slots), False)
        self.teacher_available = flags(
            "teacher_available", teacher_available, (teachers, slots), True
        )
        self.room_available = flags("room_available", room_available, (rooms, slots), True)
        self.pinned_slots = numbers("pinned_slots", pinned_slots, event, -1, slots - 1)
        self.lengths = numbers("lengths", lengths, event, 1, limits.MAX_PERIODS)
        self.minutes = numbers("minutes", minutes, event, 0, WHOLE_DAY)
        self.weeks = numbers("weeks", weeks, event, 1, EVERY_WEEK, EVERY_WEEK)
        self.precedences = pairs("precedences", precedences, n_events, n_events)
        self.together = pairs("together", together, n_events, n_events)

        own_course = np.arange(n_events) if courses is None else courses
        self.courses = numbers("courses", own_course, event, 0, n_events - 1)
        self.day_sets = pairs("day_sets", day_sets, n_events, 1 << self.week.n_days)
        self.min_days = numbers("min_days", min_days, event, -1, limits.MAX_EVENTS)
        self.splits = numbers("splits", splits, event, -1, n_events - 1)
        self.max_sizes = numbers("max_sizes", max_sizes, event, -1, limits.MAX_SIZE, 0)
        self._require_whole_courses()
        self._require_open_choices()

        self.time_penalties = penalties("time_penalties", time_penalties, n_events, slots)
        self.room_penalties = penalties("room_penalties", room_penalties, n_events, rooms)
        self.relations = checked_relations(relations, n_events)
        self.travel = travel_minutes(travel, rooms)
        self.configurations = triples("configurations", configurations, (0, 0, 0), (n_events,) * 3)
        self.parents = pairs("parents", parents, n_events, n_events)
        self._require_sound_links()

        self.kept = triples("kept", kept, (0, -1, -1), (n_events, slots, rooms))
        choice = ("choice", len(self.choices))
        self.kept_sections = numbers("kept_sections", kept_sections, choice, -1, n_events - 1)
        for (split, _), section in zip(self.choices.tolist(), self.kept_sections, strict=True):
            if section >= len(self.sections[split]):
                raise InputError(f"kept_sections: split {split} has no section {section}")
        named = {"events": n_events, "sections": n_events, "rooms": rooms, "students": n_students}
        named |= {"teachers": teachers, "features": features, "titles": n_events}
        require_names(names, {**named, "buildings": int(self.buildings.max()) + 1})

    def replaced(self, **arguments: Any) -> "Problem":
        """A copy with other arguments. Those at their defaults adapt to new numbers of things.

        It goes on from the same earlier timetable, unless `kept` is among them.
        """
        defaults = self._defaults()
        own = {n: getattr(self, n) for n in signature(Problem).parameters if n not in defaults}
        if self.names and "names" not in arguments:
            rooms = len(seat_counts(arguments.get("seats", self.seats)))
            students = arguments.get("n_students", self.n_students)
            own["names"] = self.names.extended(
                rooms, count("students", students, 0, limits.MAX_STUDENTS)
            )
        problem = Problem(**{**own, **arguments})
        problem.source, problem.declared = self.source, self.declared
        problem.tabled = self.tabled
        problem.earlier = None if "kept" in arguments else self.earlier
        return problem

    def _defaults(self) -> set[str]:
        """The arguments that say nothing but their own shape."""
        fills = {**_EXTRAS, **_BASICS, "courses": np.arange(self.n_events)}
        defaults = {name for name, fill in fills.items() if (getattr(self, name) == fill).all()}
        if self.room_features.size:  # it tells the number of features
            defaults.discard("room_features")
        if self.n_teachers > self.teaching[:, 1].max(initial=-1) + 1:
            defaults.discard("teacher_available")
        return defaults

    def __repr__(self) -> str:
        return f"<Problem: {self.describe()}>"

    def describe(self) -> str:
        counts = {
            "event": len(self.meetings),
            **({"meeting": self.n_events} if len(self.meetings) < self.n_events else {}),
            "room": self.n_rooms,
            "student": self.n_students,
            "pattern" if self.week.patterns else "slot": self.n_slots,
            **({"relation": len(self.relations)} if self.relations else {}),
        }
        return ", ".join(f"{n:,} {noun}{'s' * (n != 1)}" for noun, n in counts.items())

    @property
    def conventions(self) -> Conventions:
        """How files and messages treat it. Courses need finishing even where nothing is named."""
        if self.declared:
            return self.declared
        if self.names:
            return NAMED
        return NUMBERED._replace(is_finished=len(self.meetings) < self.n_events)

    @cached_property
    def extras(self) -> tuple[str, ...]:
        """The arguments from `costs` on that differ from their defaults, and any `patterns`."""
        arrays = (name for name, fill in _EXTRAS.items() if (getattr(self, name) != fill).any())
        others = {"relations": self.relations, "patterns": self.week.patterns}
        last = (name for name, given in others.items() if given)
        return ("costs",) * (self.costs != COMPETITION) + (*arrays, *last)

    @cached_property
    def cost_unit(self) -> float:
        """What the weights are multiples of. The search counts in this unit."""
        return unit_of([*(r.weight for r in self.costs), *(r.step for r in self.relations)])

    @cached_property
    def costs_in_units(self) -> tuple[CostRule, ...]:
        """As the search weighs them."""
        rules = tuple(
            rule if rule.is_hard else rule._replace(weight=round(rule.weight / self.cost_unit))
            for rule in self.costs
        )
        if not self.keeps_first:
            return rules
        steps = [relation.step / self.cost_unit for relation in self.relations]
        return with_clashes_first(rules, float(np.sqrt(np.mean(self.sizes**2))), steps)

    @cached_property
    def user_costs(self) -> list[UserCost]:
        return list(dict.fromkeys(r.cost for r in self.costs if isinstance(r.cost, UserCost)))

    def is_hard(self, cost: str) -> bool:
        """For students or events. `clash` and `overfull` are, unless a row prices them."""
        rows = [rule.is_hard for rule in self.costs if (rule.cost, rule.who) == (cost, STUDENTS)]
        return any(rows) or (not rows and cost in ("clash", "overfull"))

    @cached_property
    def keeps_first(self) -> bool:
        """Whether staying close to an earlier timetable ranks before all costs."""
        has_earlier = not {"kept", "kept_sections"}.isdisjoint(self.extras)
        return has_earlier and all(rule.cost != "moved" for rule in self.costs)

    @cached_property
    def kept_places(self) -> dict[tuple[int, int], list[tuple[int, int]]]:
        """The slots and rooms of `kept`, by course and length."""
        places: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for event, slot, room in self.kept.tolist():
            alike = int(self.courses[event]), int(self.lengths[event])
            places.setdefault(alike, []).append((slot, room))
        return places

    @cached_property
    def meetings(self) -> dict[int, list[int]]:
        """Each course's events."""
        events: dict[int, list[int]] = {}
        for event, course in enumerate(self.courses.tolist()):
            events.setdefault(course, []).append(event)
        return events

    @cached_property
    def sections(self) -> dict[int, list[int]]:
        """Each split's courses, in the order in which a timetable numbers them."""
        courses: dict[int, list[int]] = {}
        for course, events in self.meetings.items():
            if (split := int(self.splits[events[0]])) >= 0:
                courses.setdefault(split, []).append(course)
        return courses

    @cached_property
    def carriers(self) -> IntArray:
        """For each event, the first of those that it is cross-listed with, or itself."""
        carriers = np.arange(self.n_events)
        for relation in (r for r in self.relations if r.kind == "cross_listed"):
            joined = carriers[list(relation.events)]
            carriers[np.isin(carriers, joined)] = joined.min()
        return frozen(carriers)

    @cached_property
    def section_limits(self) -> IntArray:
        """`max_sizes` as plain bounds."""
        return frozen(np.where(self.max_sizes == 0, 1 << 40, self.max_sizes.clip(0)))

    @cached_property
    def enrolled(self) -> IntArray:
        """The people in each event, but for those who have a choice of sections."""
        event, student = self.enrolments.T
        return frozen(np.bincount(event, self.group_sizes[student], self.n_events))

    @cached_property
    def sizes(self) -> IntArray:
        """Each event's students, or its head count. A section has an even share of the choices."""
        sizes = self.enrolled.copy()
        split, student = self.choices.T
        choosing = np.bincount(split, self.group_sizes[student], self.n_events).astype(np.int64)
        for number, courses in self.sections.items():
            for course in courses:
                sizes[self.meetings[course]] += -(-choosing[number] // len(courses))
        return frozen(np.where(self.head_counts < 0, sizes, self.head_counts))

    @cached_property
    def suitable_rooms(self) -> BoolArray:
        """Events x rooms: it has the features and any seats that it must, and is allowed."""
        lacking = self.event_features.astype(np.float32) @ (~self.room_features).T
        suits = (lacking == 0) & self.allowed_rooms & ~self.online[:, None]
        if self.is_hard("overfull"):
            needed = np.where(self.head_counts < 0, self.enrolled, self.head_counts)
            suits &= self.seated_together(needed)[:, None] <= self.seats
        return frozen(suits & _allowed_by(self.pinned_rooms, self.n_rooms), bool)

    def seated_together(self, needs: IntArray) -> IntArray:
        """The seats of each event with all that it is cross-listed with."""
        return np.bincount(self.carriers, needs, self.n_events).astype(np.int64)[self.carriers]

    @cached_property
    def open_slots(self) -> BoolArray:
        """Events x slots: it can start then, open to it and its teachers up to its end."""
        is_open = self.available & ~(self.avoided & self.is_hard("avoided"))
        if self.is_hard("avoided"):
            is_open[self.time_penalties[:, 0], self.time_penalties[:, 1]] = False
        if self.week.patterns and "weeks" in self.extras:
            is_open &= self.weeks[:, None] & self.week.weeks_of > 0
        if "teacher_available" in self.extras:
            event, teacher = self.teaching.T
            np.logical_and.at(is_open, event, self.teacher_available[teacher])
        starts = is_open & _allowed_by(self.pinned_slots, self.n_slots)
        runs_on = is_open & self.week.follows_on
        for later in range(1, int(self.lengths.max())):
            longer = self.lengths > later
            starts[longer, :-later] &= runs_on[longer, later:]
            starts[longer, -later:] = False
        return frozen(starts, bool)

    @cached_property
    def wanted_days(self) -> dict[int, int]:
        """Each course's `min_days`; by default one for each meeting, as far as days are open."""
        wanted = {}
        for course, events in self.meetings.items():
            days = int(self.min_days[events[0]])
            if days < 0:
                open_days = np.bitwise_or.reduce(
                    self.week.days_of[self.open_slots[events].any(axis=0)]
                )
                days = min(len(events), int(open_days).bit_count())
            wanted[course] = days
        return wanted

    def students_of(self, event: int) -> IntArray:
        first, end = np.searchsorted(self.enrolments[:, 0], (event, event + 1))
        return self.enrolments[first:end, 1]

    def attendance(self, sections: IntArray) -> IntArray:
        """Rows of (event, student): the enrolments, and the choices under these sections."""
        sections = np.asarray(sections, np.int64)
        if not len(choices := self.choices[sections >= 0]):
            return self.enrolments
        first_of_split, starts, events = self._section_events
        chosen = first_of_split[choices[:, 0]] + sections[sections >= 0]
        counts = np.diff(starts)[chosen]
        places = np.repeat(starts[chosen] - counts.cumsum() + counts, counts)
        rows = events[places + np.arange(len(places))], choices[:, 1].repeat(counts)
        return np.concatenate([self.enrolments, np.column_stack(rows)])

    @cached_property
    def _section_events(self) -> tuple[IntArray, IntArray, IntArray]:
        """With the sections in a row: each split's first, each one's offset, and their events."""
        first_of_split, lists = np.zeros(self.n_events, np.int64), list[list[int]]()
        for split, courses in self.sections.items():
            first_of_split[split] = len(lists)
            lists += [self.meetings[course] for course in courses]
        return first_of_split, np.cumsum([0, *map(len, lists)]), np.concatenate(lists)

    def _require_whole_courses(self) -> None:
        first = np.zeros(self.n_events, np.int64)
        first[self.courses] = np.arange(self.n_events)
        for name in ("min_days", "splits", "max_sizes"):
            values = getattr(self, name)
            if (values != values[first[self.courses]]).any():
                raise InputError(f"{name} must be the same for all events of a course")
        for course, days in self.day_sets.tolist():
            events = self.meetings.get(course, [])
            if not 0 < days.bit_count() == len(events):
                found = f"{days.bit_count()} days for {len(events)} events"
                raise InputError(f"day_sets: a set of course {course} has {found}")
            if self.online[events].any() != self.online[events].all():
                raise InputError(f"day_sets: course {course} is online only in part")

    def _require_open_choices(self) -> None:
        if not len(self.choices):
            return
        split, student = self.choices.T
        if len(unknown := np.setdiff1d(split, self.splits)):
            raise InputError(f"choices: no event is of split {unknown[0]}")
        placed = self.splits[self.enrolments[:, 0]] * self.n_students + self.enrolments[:, 1]
        if len(both := self.choices[np.isin(split * self.n_students + student, placed)]):
            raise InputError(f"choices: {both[0].tolist()} is enrolled in a section already")

    def _require_sound_links(self) -> None:
        for rule in self.costs:
            people = self.n_students if rule.side == STUDENTS else self.n_teachers
            if rule.members and rule.members[-1] >= people:
                raise InputError(f"{rule.cost}: there are not {rule.members[-1] + 1} {rule.side}")
        if self.week.patterns and (len(self.day_sets) or (self.lengths + self.minutes).max() > 1):
            raise InputError("lengths, minutes and day_sets are for a grid; a pattern has its own")
        divided = {course for courses in self.sections.values() for course in courses}
        if strangers := set(self.parents.flat) - divided:
            raise InputError(f"parents: course {min(strangers)} is no section")
        splits = self.configurations[:, 0].tolist()
        if len(set(splits)) < len(splits) or not set(splits) <= self.sections.keys():
            raise InputError("configurations must have at most one row for each split that exists")
        has_choosers = np.isin(self.splits, self.choices[:, 0])
        for kind, listed, *_ in self.relations:
            events = list(listed)
            if kind == "same_section" and self.splits[events].min() < 0:
                raise InputError(f"{kind}: {events} must all be meetings of sections")
            if kind == "cross_listed":
                alike = np.column_stack([self.lengths, self.minutes, self.weeks, self.online])[
                    events
                ]
                if has_choosers[events].any() or (alike != alike[0]).any():
                    same = "the same length, weeks and need of a room, and no choice of sections"
                    raise InputError(f"{kind}: {events} must have {same}")
            elif len(set(self.carriers[events].tolist())) < len(events):
                raise InputError(f"{kind}: two of {events} are cross-listed, and so are one class")


def _allowed_by(pins: IntArray, choices: int) -> BoolArray:
    return (pins[:, None] < 0) | (pins[:, None] == np.arange(choices))
