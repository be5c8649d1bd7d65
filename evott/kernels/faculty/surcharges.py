"""Making each rule that is found broken dearer, by a share of its price."""

from evott.kernels.common.compiling import inline, step
from evott.kernels.costs.packing import HARD_SHIFT
from evott.kernels.faculty.board import DEAREST, NOWHERE, WORK, Board
from evott.kernels.faculty.clashes import PRICE_SHIFT, in_the_way, overlaps
from evott.kernels.faculty.courses import PAID_BROKEN
from evott.kernels.faculty.rooms import is_out_of_order


@inline
def _rise(price: int, share: int) -> int:
    return min((price * share >> 8) + 1, DEAREST - price)


@inline
def _surcharge_clashes(board: Board, kind: int, share: int) -> None:
    """Raise what its neighbours pay for the clashes that they have with it. They do likewise."""
    first, end = board.twin_start[kind], board.twin_start[kind + 1]
    for index in range(board.neighbour_start[kind], board.neighbour_start[kind + 1]):
        other, clashes = board.neighbours[index], False
        for ours in range(first, end):
            event = board.twins[ours]
            for theirs in range(board.twin_start[other], board.twin_start[other + 1]):
                clashes |= board.slot[event] >= 0 and overlaps(
                    board, event, board.slot[event], board.twins[theirs]
                )
        if clashes:
            rise = _rise(board.pair_price[index], share)
            board.pair_price[index] += rise
            for ours in range(first, end):
                start = board.slot[board.twins[ours]]
                for cell in range(start, start + board.length[board.twins[ours]] * (start >= 0)):
                    board.clash[other, cell] += rise << PRICE_SHIFT
        board.ledger[WORK] += 4 * (end - first)


@step
def surcharge(board: Board, share: int) -> None:
    """The share is of 256."""
    for kind in range(board.is_exclusive.shape[0]):
        for index in range(board.twin_start[kind], board.twin_start[kind + 1]):
            event = board.twins[index]
            if board.slot[event] != NOWHERE and in_the_way(board, event)[0]:
                _surcharge_clashes(board, kind, share)
                break
    for link in range(board.precedences.shape[0]):
        if is_out_of_order(board, link):
            board.link_price[link] += _rise(board.link_price[link], share)
    for course in range(board.counts.shape[0]):
        if board.counts[course, PAID_BROKEN]:
            board.course_price[course] += _rise(board.course_price[course], share)
    for group in range(board.people.shape[0] * board.has_hard_days):
        for day in range(board.n_days + 1):
            if board.day_cost[group, day] >> HARD_SHIFT:
                board.group_price[group] += _rise(board.group_price[group], share)
    board.ledger[WORK] += 2 * board.n_events + 2 * board.people.shape[0] * board.has_hard_days
