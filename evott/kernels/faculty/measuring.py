"""The cost by kind, and what each event has a part in."""

from evott.kernels.common.compiling import inline, kernel, step
from evott.kernels.costs.definitions import count_course, count_day
from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS, Array
from evott.kernels.faculty.board import NOWHERE, Board
from evott.kernels.faculty.clashes import in_the_way
from evott.kernels.faculty.courses import N_COSTS, PAID_BROKEN, PAID_SOFT, course_of
from evott.kernels.faculty.days import listed_day, week_as_day
from evott.kernels.faculty.rooms import is_out_of_order


@step
def broken_by(board: Board, event: int) -> int:
    """The broken rules that a placed event has a part in."""
    broken = in_the_way(board, event)[0] + board.counts[board.course[event], PAID_BROKEN]
    for index in range(board.link_start[event], board.link_start[event + 1]):
        broken += is_out_of_order(board, board.links[index])
    for index in range(board.member_start[event], board.member_end[event] * board.has_hard_days):
        costs = board.day_cost[board.members[index]]
        broken += costs[board.day_of[board.slot[event]]] + costs[board.n_days] >> HARD_SHIFT
    return broken


@inline
def _paid_by(board: Board, event: int) -> int:
    paid = board.counts[board.course[event], PAID_SOFT]
    for index in range(board.member_start[event], board.member_end[event]):
        costs = board.day_cost[board.members[index]]
        its_day = costs[board.day_of[board.slot[event]]] + costs[board.n_days]
        paid += board.people[board.members[index]] * (its_day & SOFT_BITS)
    return paid


@kernel
def measure(board: Board, counts: Array, of_events: Array) -> None:
    """Count each cost of courses, then each of `rules`. `of_events` has all events, or no row."""
    for group in range(board.people.shape[0]):
        for day in range(board.n_days + 1):
            if board.day_cost[group, day] & SOFT_BITS:
                is_week = day == board.n_days
                held = week_as_day(board, group) if is_week else listed_day(board, group, day)
                profile = board.who[group] * (board.n_days + 1) + day
                for index in range(board.rule_start[profile], board.rule_start[profile + 1]):
                    rule = board.rules[index]
                    count = count_day(board, rule[0], rule[1], held)
                    counts[N_COSTS + index] += board.people[group] * count
    for course in range(board.counts.shape[0]):
        its = course_of(board, course, board.wanted_days[course])
        for cost in range(N_COSTS):
            counts[cost] += count_course(cost, (its,))
    for event in range(of_events.shape[0]):
        if board.slot[event] != NOWHERE:
            of_events[event, 0], of_events[event, 1] = (
                broken_by(board, event),
                _paid_by(board, event),
            )
