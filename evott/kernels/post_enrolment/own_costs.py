"""Users' day costs, looked up student by student. Without any, none of this runs."""

from evott.kernels.common.compiling import inline
from evott.kernels.post_enrolment.board import Board


@inline
def _bit(board: Board, slot: int) -> int:
    return 1 << slot - board.day_start[board.day_of[slot]]


@inline
def count_students(board: Board, event: int, slot: int, sign: int) -> None:
    """Add an event's students to a slot, or take them off."""
    days, loads, bit = board.periods[board.day_of[slot]], board.load[slot], _bit(board, slot)
    for index in range(board.student_start[event], board.student_start[event + 1]):
        student = board.students[index]
        loads[student] += sign
        days[student] = days[student] & ~bit | bit * (loads[student] > 0)


@inline
def recount_students(board: Board, slot: int) -> None:
    days, bit = board.periods[board.day_of[slot]], _bit(board, slot)
    for student in range(days.shape[0]):
        board.load[slot, student], days[student] = 0, days[student] & ~bit
    for index in range(board.n_members[slot]):
        count_students(board, board.members[slot, index], slot, 1)


@inline
def exchange_periods(board: Board, here: int, there: int) -> None:
    """For two whole slots that trade places. It leaves `load` behind."""
    ours, theirs = board.periods[board.day_of[here]], board.periods[board.day_of[there]]
    our_bit, their_bit = _bit(board, here), _bit(board, there)
    for student in range(ours.shape[0]):
        differ = (ours[student] & our_bit == 0) != (theirs[student] & their_bit == 0)
        ours[student] ^= our_bit * differ
        theirs[student] ^= their_bit * differ


@inline
def own_day_cost(board: Board, day: int) -> int:
    cost = 0
    for student in range(board.periods.shape[1]):
        cost += board.own_costs[day, board.periods[day, student]]
    return cost


@inline
def own_costs_shared_by(board: Board, event: int) -> int:
    """What its students pay for the day that it lies on."""
    day, cost = board.day_of[board.slot[event]], 0
    for index in range(board.student_start[event], board.student_start[event + 1]):
        cost += board.own_costs[day, board.periods[day, board.students[index]]]
    return cost


@inline
def own_change(board: Board, mover: int, partner: int) -> int:
    """For those of the mover's students who are not the partner's, if the two trade slots."""
    here, there = board.slot[mover], board.slot[partner]
    today, day = board.day_of[here], board.day_of[there]
    left, entered, change = _bit(board, here), _bit(board, there), 0
    for index in range(board.student_start[mover], board.student_start[mover + 1]):
        student = board.students[index]
        if board.attends[partner, student >> 6] >> (student & 63) & 1:
            continue
        before = board.periods[today, student]
        after = before & ~(left * (board.load[here, student] == 1))
        other = after if day == today else board.periods[day, student]
        change += board.own_costs[today, after] - board.own_costs[today, before]
        change += board.own_costs[day, other | entered] - board.own_costs[day, other]
    return change
