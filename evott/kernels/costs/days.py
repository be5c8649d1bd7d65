"""The packed cost of a person's day, by the rules that hold for them."""

from evott.kernels.common.bits import bit_count
from evott.kernels.common.compiling import inline
from evott.kernels.costs.definitions import count_day
from evott.kernels.costs.packing import AnyBoard
from evott.model.rules.day_costs import Day

MEMO_ROWS = 1 << 14  # for each sort of day
SCRAMBLER = 0x2545F4914F6CDD1D


@inline
def plain_day(busy: int, starts: int, last_period: int) -> Day:
    """A day on which nothing overlaps, and nobody changes buildings."""
    following = starts & busy << 1
    # A carry from the start of each run leaves the run only if no meeting follows its first.
    isolated = bit_count(((busy & ~following) + (starts & ~following)) & ~busy)
    return Day(last_period + 1, busy, bit_count(starts), 0, isolated, busy >> last_period & 1, 0)


@inline
def weighed(board: AnyBoard, who: int, day: int, held: Day) -> int:
    cost, profile = 0, who * (board.n_days + 1) + day
    for index in range(board.rule_start[profile], board.rule_start[profile + 1]):
        rule = board.rules[index]
        cost += rule[2] * count_day(board, rule[0], rule[1], held)
    return cost


@inline
def plain_cost(board: AnyBoard, who: int, day: int, busy: int, starts: int) -> int:
    """Of a day on which nothing overlaps. Where no table holds them all, it is remembered."""
    if board.is_tabulated:
        return board.cost_table[board.table_start[who, day] + busy]
    key = busy | starts << 32
    memo = board.memo[board.table_start[who, day] + (key * SCRAMBLER >> 48 & MEMO_ROWS - 1)]
    if memo[0] != key:
        held = plain_day(busy, starts, board.last_period[day])
        memo[0], memo[1] = key, weighed(board, who, day, held)
    return memo[1]
