"""Proposing other rooms: for one meeting, for a whole course, or for a chain of courses."""

from evott.kernels.common.chance import scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.common.simd import lowest_bit
from evott.kernels.faculty.board import MOVERS, NO_ROOM, SHUT, WORK, Board
from evott.kernels.faculty.courses import (
    A_BUILDING,
    A_ROOM,
    A_SEAT,
    AN_ALTERATION,
    N_ALTERED,
    N_ROOMS,
    room_change,
    seatless,
)
from evott.kernels.faculty.moves import add_mover, begin_move, is_moving
from evott.kernels.faculty.rooms import holder_of, suits


@inline
def _some_room(board: Board, event: int, bits: int) -> int:
    """One that its course had or has, or one that suits it and is hardly too small."""
    course, rooms = board.course[event], board.seats.shape[0]
    if board.has_kept and bits >> 32 & 1 and board.counts[course, N_ALTERED]:
        first, end = board.kept_start[event], board.kept_end[event]
        return board.kept[first + scaled(bits, end - first), 1] if first < end else NO_ROOM
    if bits >> 20 & 1 and board.counts[course, N_ROOMS] > 1:
        first, end = board.meeting_start[course], board.meeting_start[course + 1]
        return board.room[board.meetings[first + scaled(bits, end - first)]]
    fit = board.first_fit[min(board.need[event], board.first_fit.shape[0] - 1)]
    smallest = max(fit - 1, 0) if bits >> 21 & 7 else 0
    start = smallest + scaled(bits, rooms - smallest)
    for word in range(start >> 6, board.suits.shape[1]):
        found = board.suits[board.kind[event], word] & -1 << max(start - 64 * word, 0)
        if found:
            return 64 * word + lowest_bit(found)
    return NO_ROOM


@step
def _send(board: Board, event: int, room: int, with_course: bool) -> None:
    """Its party goes to that room, and `with_course` so do all that share its course and room."""
    first, end = board.party_start[event], board.party_end[event]
    if with_course:
        course = board.course[event]
        first, end = board.meeting_start[course], board.meeting_start[course + 1]
    for index in range(first, end):
        meeting = board.meetings[index]
        if board.room[meeting] == board.room[event] and not is_moving(board, meeting):
            add_mover(board, meeting, board.slot[meeting], room)


@inline
def propose_rooms(board: Board, event: int, threshold: int, bits: int) -> bool:
    """Whoever holds a room that a mover wishes for wishes for the mover's."""
    room, home = _some_room(board, event, bits), board.room[event]
    board.ledger[WORK] += 6
    if room == NO_ROOM or room == home or not suits(board, event, room):  # noqa: SIM109
        return False
    with_course = bits >> 24 & 3 == 0
    chains = with_course and bits >> 26 & 3 != 0
    if board.has_buildings:
        threshold += board.about[A_BUILDING] * (board.member_end[event] - board.member_start[event])
    is_alone = board.party_end[event] - board.party_start[event] == 1 and not with_course
    if is_alone and room_change(board, event, room) > threshold:
        return False
    if board.has_kept and not is_alone:
        threshold += board.about[AN_ALTERATION] * board.counts[board.course[event], N_ALTERED]
    begin_move(board)
    _send(board, event, room, with_course)
    # Trading whole courses adds no room to any, and may save one.
    unites = chains or (with_course and board.in_room[board.course[event], room] > 0)
    spare, done = threshold + board.about[A_ROOM] * unites, 0
    is_hopeful = is_alone and bits >> 28 & 7 == 0  # that the holder finds a better room elsewhere
    while done < board.ledger[MOVERS]:
        mover, done = board.movers[done], done + 1
        wish, left = board.new_room[mover], board.room[mover]
        board.ledger[WORK] += 4
        if is_alone or (left == room and not chains):
            spare -= room_change(board, mover, wish)
        else:
            seats = seatless(board, mover, wish) - seatless(board, mover, left)
            spare -= board.about[A_SEAT] * seats
        holder = holder_of(board, mover, board.slot[mover], wish)
        if holder == SHUT or done > board.longest_room_chain or (spare < 0 and not is_hopeful):
            return False
        if holder >= 0 and not is_moving(board, holder):
            _send(board, holder, left, chains)
    return True
