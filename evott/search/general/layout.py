"""A problem as the general kernels' board."""

from typing import Any

import numpy as np

from evott.kernels.common.pinning import pinned
from evott.kernels.costs.days import MEMO_ROWS
from evott.kernels.costs.packing import SOFT_BITS
from evott.kernels.general import courses
from evott.kernels.general.board import LANES, LEDGER_ENTRIES, NONE, PLAIN, ROOM, Board
from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.search.common.facts import course_weights, kept_rows
from evott.search.common.groups import Groups
from evott.search.common.lists import Lists, numbered
from evott.search.general.places import Fields, Places
from evott.search.general.requests import Requests
from evott.search.general.rules import Rules
from evott.search.general.tuning import MoveTuning

_ZEROED = ("amount", "size", "course_paid", "busy", "starts", "day_cost", "at", "ledger")
_RESTORED = (
    *("option", "seat", "stamp", "counted", "load", "agenda"),
    *("occupant_end", "agenda_end", "member_end", "taker_end"),
)
# Other whole numbers get 32 bits, so that more of them stay in the cache.
_WIDE = (
    *("times", "at", "spans", "option_cost", "seat_cost", "capacity", "sets", "weight"),
    *("distance", "fixed_need", "course_weight", "space", "cost_table", "memo", "rules"),
    *("user_costs", "user_fault", "after_break", "people", "clash_weight", "price", "factor"),
    *("option_price", "option_pull", "seat_price", "short_price", "about", "ledger", "amount"),
    *("size", "course_paid", "busy", "starts", "day_cost", "stamp", "near", "costs"),
)
_OF_ONE_MEETING = ("avoided", "room_penalty")  # costs that options and seats carry


class Layout:
    """The board, and what turns a timetable's sections into its courses, and back."""

    def __init__(self, problem: Problem, moves: MoveTuning, shift: int) -> None:
        self.problem, self.groups = problem, Groups(problem, by_pairs=True)
        self.places, self.requests = Places(problem), Requests(problem)
        self._course = numbered(problem.courses.tolist())
        self._meetings = Lists.of_members(self._course)
        self._first = self._meetings.items[self._meetings.start[:-1]]  # of each course
        self.rules = Rules(problem, self.groups, len(self._first))
        # These three end in NONE, which keeps a gap a gap.
        self.number = np.full(problem.n_events + 1, NONE)  # for each of the problem's courses
        self.number[problem.courses] = self._course
        self.course_of = np.append(problem.courses[self._first], NONE)
        self.section_of = np.full(len(self._first) + 1, NONE)
        for its in problem.sections.values():
            self.section_of[self.number[its]] = np.arange(len(its))
        self._sections = Lists.of_members(problem.splits[self._first] + 1)

        fields = self.places.fields() | self.rules.fields() | self.requests.fields(self.number)
        fields |= self._courses() | self._people() | self._days() | self._kept()
        fields |= self._prices() | self._scratch(fields) | {"shift": shift}
        fields["tried_times"] = moves.tried_days if fields["has_days"] else moves.tried_times
        fields |= {"longest_chain": moves.longest_chain, "tried_sections": moves.tried_sections}
        self.board = pinned(Board(**{name: _for_kernels(name, v) for name, v in fields.items()}))
        self._blank = {name: getattr(self.board, name).copy() for name in _RESTORED}

    def clear(self) -> None:
        for name in _ZEROED:
            getattr(self.board, name).fill(0)
        for name, blank in self._blank.items():
            getattr(self.board, name)[...] = blank

    def courses_of(self, sections: IntArray) -> IntArray:
        """The board's, for each choice."""
        first = self._sections.start[self.problem.choices[:, 0] + 1]
        return np.where(sections < 0, NONE, self._sections.items[first + sections])

    def _courses(self) -> Fields:
        problem, meetings, first = self.problem, self._meetings, self._first
        self.course_weights = weights = course_weights(problem)
        ranking = np.where(
            problem.min_days[first] < 0, courses.RANKED_BY_PAIRS, courses.RANKED_BY_DAYS
        )
        is_priced = any(rule.cost == "same_day" for rule in problem.costs)
        carried = np.unique(np.column_stack([problem.carriers, self._course]), axis=0)
        carried_lists = Lists.of_pairs(carried, problem.n_events)
        needs = np.where(problem.head_counts < 0, problem.enrolled, problem.head_counts)
        enrolled = np.maximum.reduceat(problem.enrolled[meetings.items], meetings.start[:-1])
        return {
            "n_events": problem.n_events,
            "has_course_costs": self._has_course_costs(),
            "option_cost": self.places.option_penalty * (weights["avoided"] & SOFT_BITS),
            "seat_cost": self.places.seat_penalty * (weights["room_penalty"] & SOFT_BITS),
            "course": self._course,
            "length": problem.lengths,
            "carrier": problem.carriers,
            "carried_start": carried_lists.start,
            "carried": carried_lists.items,
            "distance": problem.seated_together(problem.sizes),
            "fixed_need": problem.seated_together(needs),
            "seats_choosers": (problem.head_counts < 0).astype(np.int64),
            "meeting_start": meetings.start,
            "meetings": meetings.items,
            "course_weight": np.array([w * (c not in _OF_ONE_MEETING) for c, w in weights.items()]),
            "wanted_days": np.array(list(problem.wanted_days.values())),
            "same_day_rule": np.where(is_priced, courses.NOT_RANKED, ranking),
            "space": problem.section_limits[first] - enrolled,
            "split": problem.splits[first],
            "size": np.zeros(len(first), np.int64),
            "course_paid": np.zeros((len(first), 4), np.int64),
        }

    def _has_course_costs(self) -> bool:
        """Whether a move of a meeting or of a student can change what a course pays."""
        problem, weights = self.problem, self.course_weights
        minds_seats = weights["overfull"] & SOFT_BITS or (
            weights["overfull"] and len(problem.choices)
        )
        has_several = len(self._first) < problem.n_events or problem.min_days.max() > 1
        others = weights.keys() - {*_OF_ONE_MEETING, "overfull", "same_day", "room_change", "moved"}
        return bool(
            minds_seats or has_several or len(problem.kept) or any(map(weights.get, others))
        )

    def _people(self) -> Fields:
        problem, groups, n_events = self.problem, self.groups, self.problem.n_events
        (event, group), n_groups, split = (
            groups.attendance,
            len(groups.people),
            problem.choices[:, 0],
        )
        choosing = np.bincount(split, minlength=n_events + 1)
        most_meetings = np.zeros(n_events + 1, np.int64)
        np.maximum.at(most_meetings, problem.splits, np.diff(self._meetings.start)[self._course])
        to_come = np.bincount(groups.of_choice, most_meetings[split], n_groups).astype(np.int64)
        members = Lists.by_owner(event, group, n_events).with_space(choosing[problem.splits])
        agenda = Lists.by_owner(group, event, n_groups).with_space(to_come)
        longest = agenda[1] - agenda[0] + to_come
        shared = np.bincount(split, longest[groups.of_choice], n_events + 1)[problem.splits]
        partners = (shared + np.bincount(event, longest[group], n_events)).clip(max=n_events)
        partner_start = np.cumsum([0, *partners.astype(np.int64)])
        takers = choosing[problem.splits[self._first]]
        is_hard, taker_start = problem.is_hard("clash"), np.cumsum(takers) - takers
        return {
            **dict(zip(("member_start", "member_end", "members"), members, strict=True)),
            **dict(zip(("agenda_start", "agenda_end", "agenda"), agenda, strict=True)),
            "agenda_fixed": agenda[1],
            "counts_overlaps": is_hard or bool(problem.week.patterns),
            "people": groups.people,
            "clash_weight": groups.are_students * (1 if is_hard else groups.people),
            "chooser": groups.of_choice,
            "section": np.zeros(len(split), np.int64),
            "partner_start": partner_start[:-1],
            "partner_end": partner_start[:-1],
            "partners": np.zeros((partner_start[-1], 2), np.int32),
            "partner_place": np.zeros((n_events, n_events), np.int16),
            "taker_start": taker_start,
            "taker_end": taker_start,
            "takers": np.zeros(takers.sum(), np.int32),
            "taker_place": np.zeros(len(split), np.int32),
        }

    def _days(self) -> Fields:
        problem, groups, grid = self.problem, self.groups, self.problem.week.grid
        alike, profiles = groups.alike_days(), [rules for days in groups.rules for rules in days]
        table_start = np.zeros((len(groups.rules), grid.n_days), np.int64)
        for number, places in enumerate(alike, 1):
            table_start[tuple(zip(*places, strict=True))] = number * MEMO_ROWS
        n_groups = len(groups.people) * any(profiles)
        breaks = (~grid.follows_on).astype(np.int64) << grid.period_of
        return {
            "n_days": grid.n_days,
            "n_weeks": problem.week.n_weeks,
            "has_days": any(profiles),
            "has_week_costs": any(by_day[-1] for by_day in groups.rules),
            "has_buildings": groups.read("building_changes")
            and len(set(problem.buildings) - {-1}) > 1,
            "is_tabulated": False,
            "cost_table": np.zeros(0, np.int64),
            "table_start": table_start,
            "memo": np.full(((len(alike) + 1) * MEMO_ROWS, 2), -1),
            "rule_start": np.cumsum([0, *map(len, profiles)]),
            "rules": np.array(groups.all_rules(), np.int64).reshape(-1, 3),
            "user_costs": groups.user_costs.array(),
            "user_fault": np.array([-1, 0]),
            "last_period": np.array(grid.day_lengths) - 1,
            "after_break": np.add.reduceat(breaks, grid.day_starts[:-1]),
            "who": groups.who,
            "busy": np.zeros((n_groups, grid.n_days), np.int64),
            "starts": np.zeros((n_groups, grid.n_days), np.int64),
            "day_cost": np.zeros((n_groups, grid.n_days + 1), np.int64),
        }

    def _kept(self) -> Fields:
        problem = self.problem
        kept, start, end = kept_rows(problem)
        return {
            "has_kept": len(kept) > 0,
            "keeps_first": problem.keeps_first,
            "kept_start": start,
            "kept_end": end,
            "kept": kept,
            "kept_section": self.courses_of(problem.kept_sections),
        }

    def _prices(self) -> Fields:
        options, seats = len(self.places.option_event), len(self.places.seat_event)
        sizes = {"price": self.rules.n_rules, "option_price": options, "option_pull": options}
        sizes |= {"seat_price": seats, "short_price": len(self._first), "about": 3}
        arrays = {name: np.zeros(size, np.int64) for name, size in sizes.items()}
        return {**arrays, "factor": np.full(self.rules.n_hard, PLAIN)}

    def _scratch(self, fields: Fields) -> Fields:
        events, options = self.problem.n_events, np.diff(self.places.option_start).max() + 1
        rivals = 2 * events + np.diff(fields["edge_start"]).max() + 1
        lists = (
            "movers",
            "old_option",
            "old_seat",
            "suspects",
            "listed",
            "listed_starts",
            "listed_ends",
        )
        return {
            **{name: np.zeros(2 * events + 2, np.int32) for name in lists},
            **{name: np.full(events, NONE) for name in ("stamp", "target", "counted")},
            "ledger": np.zeros(LEDGER_ENTRIES, np.int64),
            "at": np.zeros((events, ROOM + 1), np.int64),
            "rivals": np.zeros((rivals, 6), np.int32),
            "near": np.zeros((rivals, 3), np.int64),
            "sums": np.zeros(LANES, np.int32),
            "costs": np.zeros(options, np.int64),
            "affordable": np.zeros(options, np.int32),
            "chance": np.zeros(1, np.uint64),
        }


def _for_kernels(name: str, value: Any) -> Any:
    """Whatever the problem, each field must have the same type, or the kernels compile again."""
    if not isinstance(value, np.ndarray):
        return value.item() if isinstance(value, np.generic) else value
    if value.dtype != np.int64:  # such as large zeros, whose unwritten pages take no memory
        return np.ascontiguousarray(value)
    return np.array(value, np.int64 if name in _WIDE else np.int32, order="C")
