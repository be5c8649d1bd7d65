"""The cost by kind, and what each meeting has a part in."""

from evott.kernels.common.compiling import inline, kernel, step
from evott.kernels.costs.definitions import count_course, count_day
from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS, Array
from evott.kernels.general.board import CLOSED, DAYS, NONE, ROOM, RULE, Board
from evott.kernels.general.courses import N_COSTS, course_of
from evott.kernels.general.days import day_of
from evott.kernels.general.placing import students_in_clashes


@inline
def _split(board: Board, rule: int, amount: int) -> tuple[int, int]:
    return (amount, 0) if rule < board.n_hard else (0, amount * board.weight[rule])


@step
def part_of(board: Board, event: int, with_edges: bool) -> tuple[int, int]:
    """The broken rules and the soft cost that a placed meeting has a part in."""
    option, room = board.option[event], board.at[event, ROOM]
    hard, soft = 0, board.option_cost[option] + board.seat_cost[board.seat[event]]
    if room != NONE:
        hard += (board.load[room, board.option_time[option]] & CLOSED - 1) - 1
    if with_edges or (board.clash_rule < board.n_hard and board.amount[board.clash_rule]):
        its_hard, its_soft = _split(board, board.clash_rule, students_in_clashes(board, event))
        hard, soft = hard + its_hard, soft + its_soft
    for index in range(board.edge_start[3 * event], board.edge_start[3 * event + 3] * with_edges):
        rule = board.edges[index, RULE]
        its_hard, its_soft = _split(board, rule, board.amount[rule])
        hard, soft = hard + its_hard, soft + its_soft
    for index in range(board.membership_start[event], board.membership_start[event + 1]):
        rule = board.sets[board.memberships[index], 1]
        its_hard, its_soft = _split(board, rule, board.amount[rule])
        hard, soft = hard + its_hard, soft + its_soft
    for index in range(board.carried_start[event], board.carried_start[event + 1]):
        hard += board.amount[board.course_rule + board.carried[index]]
        soft += board.course_paid[board.carried[index], 0]
    for index in range(board.member_start[event], board.member_end[event] * board.has_days):
        group, cost = board.members[index], 0
        for day in range(board.n_days + 1):
            cost += board.day_cost[group, day] * (
                (board.at[event, DAYS] | 1 << board.n_days) >> day & 1
            )
        hard, soft = hard + (cost >> HARD_SHIFT), soft + board.people[group] * (cost & SOFT_BITS)
    return hard, soft


@kernel
def measure(board: Board, counts: Array, of_events: Array) -> None:
    """Count each cost of courses, then each of `rules`. `of_events` has all meetings, or no row."""
    for group in range(board.people.shape[0] * board.has_days):
        for day in range(board.n_days + 1):
            if board.day_cost[group, day] & SOFT_BITS:
                held, profile = (
                    day_of(board, group, day),
                    board.who[group] * (board.n_days + 1) + day,
                )
                for index in range(board.rule_start[profile], board.rule_start[profile + 1]):
                    count = count_day(board, board.rules[index, 0], board.rules[index, 1], held)
                    counts[N_COSTS + index] += board.people[group] * count
    for course in range(board.size.shape[0]):
        its = course_of(board, course)[0]
        for cost in range(N_COSTS):
            counts[cost] += count_course(cost, (its,))
    for event in range(of_events.shape[0]):
        if board.option[board.carrier[event]] != NONE:
            of_events[event, 0], of_events[event, 1] = part_of(board, board.carrier[event], True)
