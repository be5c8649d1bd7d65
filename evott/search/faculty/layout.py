"""A problem as the kernels' board."""

from typing import Any

import numpy as np

from evott.kernels.common.pinning import pinned
from evott.kernels.common.simd import aligned_zeros
from evott.kernels.costs.days import MEMO_ROWS
from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS, TICKS, Array
from evott.kernels.faculty import board as b
from evott.kernels.faculty import courses, days
from evott.kernels.faculty.board import Board
from evott.kernels.faculty.option_prices import START_ROWS
from evott.model.arrays import BoolArray, IntArray
from evott.model.problem import Problem
from evott.model.rules.user_costs import UserCost
from evott.model.twins import twins_of
from evott.search.common.facts import course_weights, kept_rows
from evott.search.common.groups import Groups
from evott.search.common.lists import Lists, numbered
from evott.search.faculty.blocks import Blocks
from evott.search.faculty.tuning import MOVES, MoveTuning

MOST_TABULATED = 1 << 25  # entries
MOST_AT_STAKE = 1 << 27  # ticks that one meeting can have at stake
_ZEROED = ("on_day", "in_room", "used", "counts", "clash", "spans", "starts", "day_cost", "shown")
_RESTORED = (
    *("slot", "room", "stamp", "ledger", "need"),
    *("holder", "taken", "member_end", "agenda_end", "cell_costs"),
)
# These need all 64 bits. Other whole numbers get 32, so that more of them stay in the cache.
_WIDE = (
    *("after_break", "layers", "distance", "need", "suits", "seats", "taken", "used", "clash"),
    *("course_weight", "fixed_size", "counts", "people", "rules", "spans", "starts", "day_cost"),
    *(
        "cost_table",
        "memo",
        "overlap_weight",
        "short_price",
        "about",
        "ledger",
        "stamp",
        "cause",
        "touched",
        "own_day",
    ),
    *("start_keys", "user_costs", "user_fault", "others", "cell_prices", "option_prices", "beside"),
)
_PRICES = ("pair_price", "link_price", "group_price", "course_price")
Fields = dict[str, Any]


class Layout:
    """The board, and what turns a problem's slots and rooms into its cells and rooms, and back."""

    def __init__(self, problem: Problem, moves: MoveTuning = MOVES) -> None:
        self.problem, week = problem, problem.week
        self.blocks, self.groups = Blocks(problem), Groups(problem)
        self._stride = -(-max(week.day_lengths) // b.LANES) * b.LANES
        self._n_cells = week.n_days * self._stride
        # Each of these four ends in -1, which keeps a gap a gap.
        self.cell_of = np.append(week.day_of * self._stride + week.period_of, -1)
        self.slot_of = np.full(self._n_cells + 1, -1)
        self.slot_of[self.cell_of[:-1]] = np.arange(week.n_slots)
        self.room_of = np.append(np.argsort(problem.seats, kind="stable"), -1)
        self.rank_of = np.append(np.argsort(self.room_of[:-1]), -1)

        self.kind = twins_of(problem).kind.copy()
        self.twins = Lists.of_members(self.kind)
        self._delegates = self.twins.items[self.twins.start[:-1]]  # an event of each kind
        self._course = numbered(problem.courses.tolist())
        self._meetings = Lists.of_members(self._course)
        self._layers = _layers(problem.weeks)

        fields = self._week() | self._events() | self._rooms() | self._clashes() | self._courses()
        fields |= self._sections() | self._groups() | self._kept()
        fields |= {number.name: getattr(moves, number.name) for number in moves.numbers().values()}
        tables = self._tables(fields)
        fields |= self._prices(fields) | self._scratch(fields) | self._scans(fields)
        self.board = pinned(
            Board(**{name: _for_kernels(name, value) for name, value in fields.items()})
        )
        for who, day in tables:
            days.tabulate(self.board, who, day)
        self._blank = {name: getattr(self.board, name).copy() for name in _RESTORED}

    def clear(self) -> None:
        for name in _ZEROED:
            getattr(self.board, name).fill(0)
        for name, blank in self._blank.items():
            getattr(self.board, name)[...] = blank

    def _by_cell(self, by_slot: Array, dtype: type) -> Array:
        by_cell: Array = np.zeros((len(by_slot), self._n_cells), dtype)
        by_cell[:, self.cell_of[:-1]] = by_slot
        return by_cell

    def _week(self) -> Fields:
        week = self.problem.week
        breaks = (~week.follows_on).astype(np.int64) << week.period_of
        return {
            "n_days": week.n_days,
            "n_cells": self._n_cells,
            "stride": self._stride,
            "day_of": (np.arange(self._n_cells) // self._stride).astype(np.uint8),
            "last_period": np.array(week.day_lengths) - 1,
            "after_break": np.add.reduceat(breaks, week.day_starts[:-1]),
        }

    def _events(self) -> Fields:
        problem, blocks, meetings = self.problem, self.blocks, self._meetings
        is_tied, place = (
            np.isin(problem.courses, problem.day_sets[:, 0]),
            np.argsort(meetings.items),
        )
        avoided = np.zeros((len(self._delegates), problem.n_slots), np.uint8)
        for later in range(min(int(problem.lengths.max()), problem.n_slots)):
            lasts = problem.lengths[self._delegates, None] > later
            avoided[:, : problem.n_slots - later] += (
                problem.avoided[self._delegates, later:] & lasts
            )
        return {
            "n_events": problem.n_events,
            "has_lengths": "lengths" in problem.extras,
            "kind": self.kind,
            "course": self._course,
            "block": blocks.of_event,
            "length": problem.lengths,
            "layers": self._layers,
            "distance": problem.sizes,
            "is_online": problem.online,
            "has_head_count": problem.head_counts >= 0,
            "need": np.where(problem.head_counts < 0, problem.enrolled, problem.head_counts),
            "is_single": blocks.is_single,
            "party_start": np.where(is_tied, meetings.start[self._course], place),
            "party_end": np.where(is_tied, meetings.start[self._course + 1], place + 1),
            "twin_start": self.twins.start,
            "twins": self.twins.items,
            "block_start": blocks.events.start,
            "block_events": blocks.events.items,
            "largest_first": np.argsort(
                -problem.sizes[blocks.events.items[blocks.events.start[:-1]]], kind="stable"
            ),
            "first_option": blocks.first_option,
            "n_options": blocks.n_options,
            "shape": blocks.shape,
            "options": self.cell_of[blocks.options],
            "is_open": self._by_cell(blocks.is_open[self._delegates], np.bool_),
            "avoided": self._by_cell(avoided, np.uint8),
            "slot": np.full(problem.n_events, b.NOWHERE),
            "room": np.full(problem.n_events, b.NO_ROOM),
        }

    def _rooms(self) -> Fields:
        problem, order = self.problem, self.room_of[:-1]
        seats, layers = problem.seats[order], int(self._layers.max()).bit_length()
        is_shut = np.tile(self._by_cell(~problem.room_available[order], np.bool_).T, (layers, 1))
        needs = np.arange(min(int(seats.max()), 1 << 20) + 2)
        return {
            "suits": _room_sets(problem.suitable_rooms[self._delegates][:, order]),
            "seats": seats,
            "building": problem.buildings[order],
            "first_fit": np.searchsorted(seats, needs).astype(np.int16),
            "holder": np.where(is_shut, b.SHUT, b.VACANT).astype(np.int16),
            "taken": _room_sets(is_shut),
        }

    def _clashes(self) -> Fields:
        problem, people, n_kinds = self.problem, self.groups.events_of_person, len(self._delegates)
        first = 0 if problem.is_hard("clash") else problem.n_students
        share_person = np.zeros((n_kinds, n_kinds), bool)
        for key in dict.fromkeys(people.keys()[first:]):
            kinds = self.kind[np.frombuffer(key, np.int64)]
            share_person[kinds[:, None], kinds] = True
        is_exclusive = share_person.diagonal().copy()
        np.fill_diagonal(share_person, False)
        kind, other = np.nonzero(share_person)
        weeks = problem.weeks[self._delegates]
        share_week = weeks[kind] & weeks[other] != 0
        neighbours = Lists.by_owner(kind[share_week], other[share_week], n_kinds)
        ends = problem.precedences.ravel()
        links = Lists.by_owner(ends, np.arange(len(ends)) // 2, problem.n_events)
        return {
            "neighbour_start": neighbours.start,
            "neighbours": neighbours.items.astype(np.int16),
            "is_exclusive": is_exclusive,
            "link_start": links.start,
            "links": links.items,
            "precedences": problem.precedences,
            "clash": np.zeros((n_kinds, self._n_cells), np.int64),
        }

    def _courses(self) -> Fields:
        problem, meetings = self.problem, self._meetings
        first = meetings.items[meetings.start[:-1]]
        self.course_weights = weights = course_weights(problem)
        ranking = np.where(
            problem.min_days[first] < 0, courses.RANKED_BY_PAIRS, courses.RANKED_BY_DAYS
        )
        is_priced = any(rule.cost == "same_day" for rule in problem.costs)
        return {
            "meeting_start": meetings.start,
            "meetings": meetings.items,
            "has_distinct_days": problem.is_hard("same_day"),
            "course_weight": np.array(list(weights.values())),
            "wanted_days": np.array(list(problem.wanted_days.values())),
            "same_day_rule": np.where(is_priced, courses.NOT_RANKED, ranking),
            "max_size": problem.max_sizes[first],
            "fixed_size": np.maximum.reduceat(
                problem.enrolled[meetings.items], meetings.start[:-1]
            ),
            "on_day": np.zeros((len(first), problem.week.n_days), np.int16),
            "in_room": np.zeros((len(first), problem.n_rooms), np.int16),
            "used": _room_sets(np.zeros((len(first), problem.n_rooms), bool)),
            "counts": np.zeros((len(first), courses.COLUMNS), np.int64),
        }

    def _sections(self) -> Fields:
        problem, split = self.problem, self.problem.choices[:, 0]
        first = self._meetings.items[self._meetings.start[:-1]]
        divided = np.flatnonzero(problem.splits[first] >= 0)
        sections = Lists.by_owner(problem.splits[first[divided]], divided, problem.n_events)
        return {
            "chooser": self.groups.of_choice,
            "split": split,
            "choice_start": np.searchsorted(split, np.arange(problem.n_events + 1)),
            "section_start": sections.start,
            "section_courses": sections.items,
            "section": np.zeros(len(split), np.int64),
        }

    def _groups(self) -> Fields:
        problem, groups, n_days = self.problem, self.groups, self.problem.week.n_days
        (event, group), n_groups = groups.attendance, len(groups.people)
        choosing = np.append(np.bincount(problem.choices[:, 0], minlength=problem.n_events), 0)
        most_meetings = np.zeros(problem.n_events + 1, np.int64)
        np.maximum.at(most_meetings, problem.splits, np.diff(self._meetings.start)[self._course])
        to_come = np.bincount(groups.of_choice, most_meetings[problem.choices[:, 0]], n_groups)
        members = Lists.by_owner(event, group, problem.n_events).with_space(
            choosing[problem.splits]
        )
        agenda = Lists.by_owner(group, event, n_groups).with_space(to_come.astype(np.int64))
        attended = np.unique(group * problem.n_events + self.kind[event])
        kinds = Lists.by_owner(*np.divmod(attended, problem.n_events), n_groups)
        profiles = [rules for by_day in groups.rules for rules in by_day]
        return {
            **dict(zip(("member_start", "member_end", "members"), members, strict=True)),
            **dict(zip(("agenda_start", "agenda_end", "agenda"), agenda, strict=True)),
            "has_buildings": groups.read("building_changes")
            and len(set(problem.buildings) - {-1}) > 1,
            "has_week_costs": any(by_day[-1] for by_day in groups.rules),
            "counts_meetings": groups.read("meetings") or groups.read("isolated"),
            "has_hard_days": any(rule[2] >> HARD_SHIFT for rule in groups.all_rules()),
            "who": groups.who,
            "people": groups.people,
            "kind_start": kinds.start,
            "kinds": kinds.items.astype(np.int16),
            "rule_start": np.cumsum([0, *map(len, profiles)]),
            "rules": np.array(groups.all_rules(), np.int64).reshape(-1, 3),
            "user_costs": groups.user_costs.array(),
            "user_fault": np.array([-1, 0]),
            "spans": np.zeros((n_groups, n_days), np.int64),
            "starts": np.zeros((n_groups, n_days), np.int64),
            "day_cost": np.zeros((n_groups, n_days + 1), np.int64),
            "shown": np.zeros((n_groups, n_days), np.int64),
        }

    def _kept(self) -> Fields:
        problem = self.problem
        kept, start, end = kept_rows(problem)
        slot, room = kept.T
        is_kept = np.zeros((len(self._delegates) * bool(len(kept)), self._n_cells), np.uint8)
        for kind, delegate in enumerate(self._delegates[: len(is_kept)]):
            slots = slot[start[delegate] : end[delegate]]
            is_kept[kind, self.cell_of[slots[slots >= 0]]] = 1
        return {
            "has_kept": len(kept) > 0,
            "keeps_first": problem.keeps_first,
            "kept_start": start,
            "kept_end": end,
            "kept": np.column_stack([self.cell_of[slot], self.rank_of[room]]),
            "is_kept": is_kept,
            "kept_section": problem.kept_sections,
        }

    def _tables(self, fields: Fields) -> list[tuple[int, int]]:
        """Adds the tables of day costs, and returns the days that fill them. The first stays 0."""
        problem, lengths = self.problem, self.problem.week.day_lengths
        alike = self.groups.alike_days()
        rows = len(alike) + 1 << max(lengths)
        is_plain = not (fields["has_lengths"] or fields["has_buildings"])
        is_tabulated = is_plain and rows * self._stride <= MOST_TABULATED
        avoided_weight = self.course_weights["avoided"] & SOFT_BITS
        at_stake = (
            TICKS * _dearest_day(problem) * (int(problem.enrolled.max()) + problem.n_teachers + 1)
        )
        has_cell_costs = is_tabulated and at_stake < MOST_AT_STAKE and problem.is_hard("clash")
        has_cell_costs &= not len(problem.choices) and self._layers.max() == 1
        table_start = np.zeros((len(self.groups.rules), len(lengths)), np.int64)
        for number, places in enumerate(alike, 1):
            first = number << max(lengths) if is_tabulated else number * MEMO_ROWS
            table_start[tuple(zip(*places, strict=True))] = first
        kinds = slice(None if has_cell_costs else 0)
        avoiding = TICKS * avoided_weight * fields["avoided"][kinds].astype(np.int64)
        fields.update(
            is_tabulated=is_tabulated,
            has_cell_costs=bool(has_cell_costs),
            table_start=table_start,
            memo=np.full(((len(alike) + 1) * MEMO_ROWS * (not is_tabulated), 2), -1),
            overlap_weight=self.groups.clash_weights() * (self._layers.max() == 1),
            cost_table=np.zeros(rows * is_tabulated, np.int64),
            step_table=np.zeros((rows * has_cell_costs, self._stride), np.int32),
            cell_costs=np.where(fields["is_open"][kinds], avoiding, b.CLOSED),
        )
        return [places[0] for places in alike if is_tabulated]

    def _prices(self, fields: Fields) -> Fields:
        """The prices of the rules are stretches of one array, `rule_prices`."""
        n_courses = len(fields["counts"])
        counts = [
            len(fields["neighbours"]),
            len(fields["precedences"]),
            len(fields["who"]),
            n_courses,
        ]
        self.rule_prices = np.zeros(sum(counts), np.int32)
        return {
            **dict(zip(_PRICES, np.split(self.rule_prices, np.cumsum(counts)[:-1]), strict=True)),
            "eject_weight": np.zeros(self.problem.n_events, np.int64),
            "short_price": np.zeros(n_courses, np.int64),
            "about": np.zeros(6, np.int64),
            "pull": np.zeros(fields["is_open"].shape, np.int32),
        }

    def _scratch(self, fields: Fields) -> Fields:
        events = self.problem.n_events
        ledger = np.zeros(b.LEDGER_ENTRIES, np.int64)
        ledger[b.UNPLACED], ledger[b.DISTANCE] = events, self.problem.sizes.sum()
        lists = ("movers", "new_slot", "new_room", "old_slot", "old_room", "listed")
        return {
            **{name: np.zeros(events + 1, np.int64) for name in lists},
            "ledger": ledger,
            "stamp": np.full(events, -1),
            "cause": np.zeros(events, np.int64),
            "touched": np.zeros((4 * len(fields["members"]) + 8 * events, 3), np.int64),
            "came_from": np.zeros(self.problem.n_rooms, np.int64),
            "own_day": np.zeros(b.LANES, np.int64),
            "chance": np.zeros(1, np.uint64),
        }

    def _scans(self, fields: Fields) -> Fields:
        rows, options = START_ROWS * fields["has_lengths"], self.blocks.n_options.max() + 1
        halves = 1 + fields["has_hard_days"]
        return {
            "start_keys": np.zeros((rows, 2), np.int64),
            "start_costs": np.zeros((halves * rows, self._stride), np.int32),
            "others": np.zeros(fields["n_days"], np.int64),
            "cell_prices": np.zeros(self._n_cells, np.int64),
            "option_prices": np.zeros(options, np.int64),
            "affordable": np.zeros(options, np.int64),
            "beside": np.zeros(self.problem.buildings.max() + 2, np.int64),
        }


def _dearest_day(problem: Problem) -> int:
    """About the most that one person's day can cost."""
    lengths, most = problem.week.day_lengths, 0
    for rule in (rule for rule in problem.costs_in_units if not rule.is_hard):
        counts = rule.cost.counts_in(lengths) if isinstance(rule.cost, UserCost) else lengths
        most += rule.weight * int(np.max(counts))
    return most


def _layers(weeks: IntArray) -> IntArray:
    """Each event's set of layers. A week whose events all meet in another too needs none."""
    patterns, of_event = np.unique(weeks, return_inverse=True)
    holds = np.unique(patterns >> np.arange(63)[:, None] & 1, axis=0)
    is_within = (holds[:, None] <= holds).all(axis=2).sum(axis=1) > 1
    layers = holds[~is_within]
    return (layers << np.arange(len(layers))[:, None]).sum(axis=0)[of_event]


def _room_sets(flags: BoolArray) -> Array:
    padded = np.zeros((len(flags), -(-flags.shape[1] // 64) * 64), bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")


def _for_kernels(name: str, value: Any) -> Any:
    """Whatever the problem, each field must have the same type, or the kernels compile again."""
    if not isinstance(value, np.ndarray):
        return value.item() if isinstance(value, np.generic) else value
    if name in _PRICES:
        return value
    is_narrowed = value.dtype == np.int64 and name not in _WIDE
    array = aligned_zeros(value.shape, np.int32 if is_narrowed else value.dtype)
    if value.any():  # pages that are never written take no memory
        array[...] = value
    return array
