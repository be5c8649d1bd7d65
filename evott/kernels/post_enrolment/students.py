"""The soft cost, counted on sets of students, hundreds at a time.

Runs and single events are counted together, under the weight of a run. Only where the weights
differ are single events counted again, for the difference.

`busy`, `twice` and `day_sets` are in the order of `store_row`, and cannot be indexed directly.
"""

from typing import Any

from evott.kernels.common.compiling import inline
from evott.kernels.common.sets import (
    SET_STEP,
    any_set,
    count_all,
    count_bits,
    empty_set,
    load_row,
    load_set,
    store_row,
    total,
)
from evott.kernels.post_enrolment.board import DAY_GAP, Board
from evott.kernels.post_enrolment.own_costs import (
    count_students,
    exchange_periods,
    own_change,
    own_costs_shared_by,
    own_day_cost,
    recount_students,
)


@inline
def _row(board: Board, slot: int) -> int:
    return slot + DAY_GAP * (board.day_of[slot] + 1)


@inline
def _gather_word(board: Board, slot: int, word: int) -> None:
    busy = twice = empty_set()
    for index in range(board.n_members[slot]):
        students = load_set(board.attends[board.members[slot, index]], word)
        twice = twice | (busy & students)
        busy = busy | students
    store_row(board.busy, _row(board, slot), word, busy)
    store_row(board.twice, slot, word, twice)


@inline
def gather_students(board: Board, slot: int) -> None:
    for word in range(0, board.attends.shape[1], SET_STEP):
        _gather_word(board, slot, word)
    if board.has_own_costs:
        recount_students(board, slot)


@inline
def trade_students(board: Board, slot: int, leaver: int, comer: int) -> None:
    """As `gather_students`, after one member has taken another's place."""
    for word in range(0, board.attends.shape[1], SET_STEP):
        going, twice = load_set(board.attends[leaver], word), load_row(board.twice, slot, word)
        if any_set(going & twice):
            _gather_word(board, slot, word)
        else:
            busy = load_row(board.busy, _row(board, slot), word) & ~going
            coming = load_set(board.attends[comer], word)
            store_row(board.twice, slot, word, twice | (busy & coming))
            store_row(board.busy, _row(board, slot), word, busy | coming)
    if board.has_own_costs:
        count_students(board, leaver, slot, -1)
        count_students(board, comer, slot, 1)


@inline
def _count_day(board: Board, day: int, word: int) -> tuple[Any, Any, Any, Any]:
    """The students busy in any, just one and just two periods, and the counts of their cost."""
    start = board.day_start[day] + DAY_GAP * (day + 1)
    end = board.day_start[day + 1] + DAY_GAP * (day + 1)
    # No run ends in the first two periods. After a day of one period comes an empty row.
    first, previous = load_row(board.busy, start, word), load_row(board.busy, start + 1, word)
    once, thrice, counts = first | previous, empty_set(), empty_set()
    twice = in_a_row = first & previous
    for row in range(start + 2, end):
        busy = load_row(board.busy, row, word)
        counts = counts + count_bits(in_a_row & busy)
        in_a_row, previous = previous & busy, busy
        thrice = thrice | (twice & busy)
        twice = twice | (once & busy)
        once = once | busy
    return once, once & ~twice, twice & ~thrice, counts + count_bits(once & ~twice)


@inline
def weigh_day(board: Board, day: int) -> int:
    """All that it costs but for its last period, counted afresh."""
    counts = singles = empty_set()
    for word in range(0, board.attends.shape[1], SET_STEP):
        _, one, _, cost = _count_day(board, day, word)
        counts = counts + cost
        if board.single_surplus:
            singles = singles + count_bits(one)
    cost = board.run_weight * total(counts) + own_day_cost(board, day)
    return cost + board.single_surplus * total(singles) if board.single_surplus else cost


@inline
def exchange_busy(board: Board, here: int, there: int) -> None:
    one, other = _row(board, here), _row(board, there)
    for word in range(0, board.attends.shape[1], SET_STEP):
        going = load_row(board.busy, one, word)
        store_row(board.busy, one, word, load_row(board.busy, other, word))
        store_row(board.busy, other, word, going)
    exchange_periods(board, here, there)


@inline
def tally_day(board: Board, day: int) -> None:
    counts = empty_set()
    for word in range(0, board.attends.shape[1], SET_STEP):
        some, one, two, cost = _count_day(board, day, word)
        store_row(board.day_sets, 3 * day, word, some)
        store_row(board.day_sets, 3 * day + 1, word, one)
        store_row(board.day_sets, 3 * day + 2, word, two)
        counts = counts + cost
    board.day_cost[day] = total(counts)


@inline
def _change_at(board: Board, slot: int, word: int, going: Any, coming: Any) -> tuple[Any, ...]:
    """As some leave the slot and others come, those whose day costs 1 more, 1 less, 2 more and
    2 less. A change of 3 is in two of these sets."""
    row, sets = _row(board, slot), 3 * board.day_of[slot]
    freed = going & ~load_row(board.twice, slot, word)
    taken = coming & ~load_row(board.busy, row, word)
    before, after = load_row(board.busy, row - 1, word), load_row(board.busy, row + 1, word)
    ends = before & load_row(board.busy, row - 2, word)
    starts = after & load_row(board.busy, row + 2, word)
    # The slot completes up to three runs of three; these are the two bits of their number.
    odd = ends ^ starts ^ (before & after)
    several = before & after & (ends | starts)
    dearer = taken & (odd | ~load_row(board.day_sets, sets, word))
    dearer = dearer | (freed & load_row(board.day_sets, sets + 2, word))
    cheaper = (freed & odd) | ((freed | taken) & load_row(board.day_sets, sets + 1, word))
    return dearer, cheaper, taken & several, freed & several


@inline
def _change_across_days(
    board: Board, here: int, there: int, word: int, going: Any, coming: Any
) -> Any:
    up_here, down_here, two_up_here, two_down_here = _change_at(board, here, word, going, coming)
    up, down, two_up, two_down = _change_at(board, there, word, coming, going)
    # Nobody comes to both slots or leaves both, so one count serves the two.
    two_up, two_down = two_up | two_up_here, two_down | two_down_here
    rise = count_all((up_here, up, two_up, two_up))
    return rise - count_all((down_here, down, two_down, two_down))


@inline
def _day_cost_after(board: Board, here: int, there: int, word: int, going: Any, coming: Any) -> Any:
    """Within one day the two ends of a swap affect each other, so try it and count afresh."""
    here_row, there_row = _row(board, here), _row(board, there)
    was_here = load_row(board.busy, here_row, word)
    was_there = load_row(board.busy, there_row, word)
    freed_here = going & ~load_row(board.twice, here, word)
    freed_there = coming & ~load_row(board.twice, there, word)
    store_row(board.busy, here_row, word, (was_here & ~freed_here) | coming)
    store_row(board.busy, there_row, word, (was_there & ~freed_there) | going)
    counts = _count_day(board, board.day_of[here], word)[3]
    store_row(board.busy, here_row, word, was_here)
    store_row(board.busy, there_row, word, was_there)
    return counts


@inline
def _singles_change(board: Board, slot: int, word: int, freed: Any, taken: Any) -> Any:
    """As some students get a free period more on the slot's day, and others one fewer."""
    sets = 3 * board.day_of[slot]
    more = taken & ~load_row(board.day_sets, sets, word)
    more = more | (freed & load_row(board.day_sets, sets + 2, word))
    return count_bits(more) - count_bits((freed | taken) & load_row(board.day_sets, sets + 1, word))


@inline
def _swap_singles(board: Board, event: int, partner: int) -> int:
    here, there = board.slot[event], board.slot[partner]
    counts = empty_set()
    for word in range(0, board.attends.shape[1], SET_STEP):
        ours, theirs = load_set(board.attends[event], word), load_set(board.attends[partner], word)
        going, coming = ours & ~theirs, theirs & ~ours
        freed_here = going & ~load_row(board.twice, here, word)
        freed_there = coming & ~load_row(board.twice, there, word)
        taken_here = coming & ~load_row(board.busy, _row(board, here), word)
        taken_there = going & ~load_row(board.busy, _row(board, there), word)
        if board.day_of[here] == board.day_of[there]:
            freed, taken = freed_here | freed_there, taken_here | taken_there
            counts = counts + _singles_change(board, here, word, freed & ~taken, taken & ~freed)
        else:
            counts = counts + _singles_change(board, here, word, freed_here, taken_here)
            counts = counts + _singles_change(board, there, word, freed_there, taken_there)
    return total(counts)


@inline
def swap_change(board: Board, event: int, partner: int) -> int:
    """How the soft cost changes if the two trade slots, but for last periods."""
    here, there = board.slot[event], board.slot[partner]
    same_day = board.day_of[here] == board.day_of[there]
    counts = empty_set()
    for word in range(0, board.attends.shape[1], SET_STEP):
        ours, theirs = load_set(board.attends[event], word), load_set(board.attends[partner], word)
        going, coming = ours & ~theirs, theirs & ~ours
        if same_day:
            counts = counts + _day_cost_after(board, here, there, word, going, coming)
        else:
            counts = counts + _change_across_days(board, here, there, word, going, coming)
    change = board.run_weight * (total(counts) - same_day * board.day_cost[board.day_of[here]])
    if board.single_surplus:
        change += board.single_surplus * _swap_singles(board, event, partner)
    if board.has_own_costs:
        change += own_change(board, event, partner) + own_change(board, partner, event)
    return change


@inline
def plain_counts(board: Board) -> tuple[int, int]:
    """Runs and single events together, and students in last periods."""
    both = late = 0
    for day in range(board.day_cost.shape[0]):
        both += board.day_cost[day]
        last = board.day_start[day + 1] - 1
        for index in range(board.n_members[last]):
            late += board.size[board.members[last, index]]
    return both, late


@inline
def soft_cost(board: Board) -> int:
    both, late = plain_counts(board)
    cost = board.run_weight * both + board.late_weight * late
    for day in range(board.periods.shape[0]):
        cost += own_day_cost(board, day)
    return cost + board.single_surplus * single_events(board) if board.single_surplus else cost


@inline
def in_ticks(board: Board, soft_weight: int, soft: int) -> int:
    """In two parts, since the product of a whole timetable's might not fit a word."""
    whole, rest = soft >> board.fineness, soft & (1 << board.fineness) - 1
    return soft_weight * whole + (soft_weight * rest >> board.fineness)


@inline
def single_events(board: Board) -> int:
    counts = empty_set()
    for day in range(board.day_cost.shape[0]):
        for word in range(0, board.attends.shape[1], SET_STEP):
            counts = counts + count_bits(load_row(board.day_sets, 3 * day + 1, word))
    return total(counts)


@inline
def is_costly(board: Board, event: int) -> bool:
    """Does any of its students pay for a cost that it takes part in?"""
    if board.has_own_costs and own_costs_shared_by(board, event):
        return True
    slot, troubled = board.slot[event], empty_set()
    row, alone = _row(board, slot), 3 * board.day_of[slot] + 1
    for word in range(0, board.attends.shape[1], SET_STEP):
        before, after = load_row(board.busy, row - 1, word), load_row(board.busy, row + 1, word)
        in_a_row = before & (after | load_row(board.busy, row - 2, word))
        in_a_row = in_a_row | (after & load_row(board.busy, row + 2, word))
        costly = in_a_row | load_row(board.day_sets, alone, word)
        troubled = troubled | (costly & load_set(board.attends[event], word))
    return any_set(troubled) | (board.is_last[slot] * board.size[event] != 0)


@inline
def costs_shared_by(board: Board, event: int) -> int:
    """Over its students: its runs of three, its being alone or last, and their own costs."""
    slot, counts, singles = board.slot[event], empty_set(), empty_set()
    row, alone = _row(board, slot), 3 * board.day_of[slot] + 1
    for word in range(0, board.attends.shape[1], SET_STEP):
        students = load_set(board.attends[event], word)
        before = students & load_row(board.busy, row - 1, word)
        after = students & load_row(board.busy, row + 1, word)
        ends = before & load_row(board.busy, row - 2, word)
        starts = after & load_row(board.busy, row + 2, word)
        single = students & load_row(board.day_sets, alone, word)
        counts = counts + count_all((ends, starts, before & after, single))
        singles = singles + count_bits(single)
    cost = board.run_weight * total(counts) + board.single_surplus * total(singles)
    cost += board.late_weight * board.is_last[slot] * board.size[event]
    return cost + own_costs_shared_by(board, event) if board.has_own_costs else cost
