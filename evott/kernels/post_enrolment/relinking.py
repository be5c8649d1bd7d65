"""Taking over, chain by chain, those parts of another timetable that lower the cost."""

from evott.kernels.common.compiling import inline, kernel
from evott.kernels.common.raw import raw
from evott.kernels.post_enrolment.board import NO_ROOM, Array, Board
from evott.kernels.post_enrolment.prices import TICKS, carry, settle
from evott.kernels.post_enrolment.rooms import is_surplus, rematch
from evott.kernels.post_enrolment.students import gather_students, in_ticks, soft_cost, tally_day


@inline
def _roomless(board: Board, slot: int) -> int:
    count = 0
    for index in range(board.n_members[slot]):
        count += board.room[board.members[slot, index]] == NO_ROOM
    return count


@inline
def _move(board: Board, event: int, there: int, room_price: int) -> int:
    """Move an event and rematch; returns the change in penalty."""
    here = board.slot[event]
    change = board.price[there, event] - board.base_price[there, event]
    change -= board.price[here, event] - board.base_price[here, event]
    change -= room_price * (_roomless(board, here) + _roomless(board, there))
    carry(board, event, here, there)
    for slot in (here, there):
        rematch(board, slot)
        change += room_price * _roomless(board, slot)
    return change


@inline
def _in_the_way(board: Board, guide: Array, event: int) -> int:
    """A member of the event's slot that conflicts with it and that the guide has elsewhere."""
    slot, rival = board.slot[event], -1
    for index in range(board.n_members[slot]):
        member = board.members[slot, index]
        if guide[member] != slot:
            if board.clash_price[event, member] > 0:
                return member
            if is_surplus(board, slot, member):
                rival = member
    return rival


@inline
def _settle_chain(board: Board, chain: Array, length: int, room_price: int) -> None:
    for link in range(length):
        for slot in (chain[link, 1], chain[link, 2]):
            gather_students(board, slot)
            settle(board, slot, room_price)
    for day in range(board.day_cost.shape[0]):
        tally_day(board, day)


@kernel
def relink(
    board: Board, guide: Array, starts: Array, chain: Array, soft_weight: int, room_price: int
) -> None:
    """Move each of `starts` to the guide's slot for it, then whatever is in its way, and so on.

    A chain stays if it closes within `len(chain)` moves and lowers the priced cost. The guide
    must have the same gaps as the board, and every other event in an open slot.
    """
    board = raw(board)
    soft = soft_cost(board)
    for start in starts:
        event, length, cleared, fine = start, 0, 0, 0
        if board.slot[event] == guide[event]:
            continue
        while event >= 0 and length < len(chain):
            chain[length, 0], chain[length, 1] = event, board.slot[event]
            chain[length, 2], length = guide[event], length + 1
            fine += _move(board, event, guide[event], room_price)
            event = -1
            while event < 0 and cleared < length:
                event = _in_the_way(board, guide, chain[cleared, 0])
                cleared += event < 0
        closed = event < 0
        if closed:
            _settle_chain(board, chain, length, room_price)
            if TICKS * fine + in_ticks(board, soft_weight, soft_cost(board) - soft) < 0:
                soft = soft_cost(board)
                continue
        for link in range(length - 1, -1, -1):
            _move(board, chain[link, 0], chain[link, 1], room_price)
        if closed:
            _settle_chain(board, chain, length, room_price)
