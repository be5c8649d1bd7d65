"""Placing meetings in rooms: who holds which, which is best, and matching where none is free."""

from evott.kernels.common.bits import highest_bit
from evott.kernels.common.compiling import inline, step
from evott.kernels.common.simd import lowest_bit
from evott.kernels.faculty.board import (
    BROKEN,
    DISTANCE,
    NO_ROOM,
    NOWHERE,
    PENALTY,
    SHUT,
    UNLIMITED,
    UNPLACED,
    VACANT,
    WORK,
    Board,
)
from evott.kernels.faculty.courses import (
    A_ROOM,
    A_SEAT,
    count_meeting,
    seatless,
)


@inline
def suits(board: Board, event: int, room: int) -> bool:
    return board.suits[board.kind[event], room >> 6] >> (room & 63) & 1 != 0


@inline
def is_out_of_order(board: Board, link: int) -> bool:
    first, second = board.precedences[link, 0], board.precedences[link, 1]
    if min(board.slot[first], board.slot[second]) == NOWHERE:
        return False
    return board.slot[first] + board.length[first] > board.slot[second]


@inline
def _book(board: Board, event: int, sign: int) -> None:
    start, room, layers = board.slot[event], board.room[event], board.layers[event]
    while layers and room != NO_ROOM:
        first = lowest_bit(layers) * board.n_cells + start
        for place in range(first, first + board.length[event]):
            board.holder[place, room] = event if sign > 0 else VACANT
            board.taken[place, room >> 6] ^= 1 << (room & 63)
        layers &= layers - 1
    count_meeting(board, event, sign)
    for index in range(board.link_start[event], board.link_start[event + 1]):
        if is_out_of_order(board, board.links[index]):
            board.ledger[BROKEN] += sign
            board.ledger[PENALTY] += sign * board.link_price[board.links[index]]
    board.ledger[PENALTY] -= sign * board.pull[board.kind[event], start]
    board.ledger[UNPLACED] -= sign
    board.ledger[DISTANCE] -= sign * board.distance[event]
    board.ledger[WORK] += 6


@step
def put(board: Board, event: int, cell: int, room: int) -> None:
    """Its clashes, its groups' days and its course's charge are left to the caller."""
    board.slot[event], board.room[event] = cell, room
    if cell != NOWHERE:
        _book(board, event, 1)


@step
def lift(board: Board, event: int) -> None:
    if board.slot[event] != NOWHERE:
        _book(board, event, -1)
        board.slot[event], board.room[event] = NOWHERE, NO_ROOM


@inline
def holder_of(board: Board, event: int, cell: int, room: int) -> int:
    """One that holds the room where the event would need it, SHUT if it is closed, or VACANT."""
    found, layers = VACANT, board.layers[event]
    while layers:
        first = lowest_bit(layers) * board.n_cells + cell
        for place in range(first, first + board.length[event]):
            holder = board.holder[place, room]
            if holder == SHUT:
                return SHUT
            found = max(found, holder)
        layers &= layers - 1
    return found


@inline
def free_rooms(board: Board, event: int, word: int) -> int:
    """Those that suit all its party, and are vacant in their new cells."""
    free = -1
    for index in range(board.party_start[event], board.party_end[event]):
        member = board.meetings[index]
        free, layers = free & board.suits[board.kind[member], word], board.layers[member]
        while layers:
            first = lowest_bit(layers) * board.n_cells + board.new_slot[member]
            for place in range(first, first + board.length[member]):
                free &= ~board.taken[place, word]
            layers &= layers - 1
    return free


@inline
def is_free(board: Board, event: int, room: int) -> bool:
    return room != NO_ROOM and free_rooms(board, event, room >> 6) >> (room & 63) & 1 != 0


@step
def best_room(board: Board, event: int) -> int:
    """The cheapest that is free for its party in their new cells, or NO_ROOM."""
    best, lowest, course = NO_ROOM, UNLIMITED, board.course[event]
    fit = board.first_fit[min(board.need[event], board.first_fit.shape[0] - 1)]
    for word in range(board.taken.shape[1]):
        free, used = free_rooms(board, event, word), board.used[course, word]
        small = free if fit >= 64 * word + 64 else free & (1 << max(fit - 64 * word, 0)) - 1
        large = free & ~small
        rooms = free & used | large & -large | (1 << highest_bit(small) if small else 0)
        while rooms:
            room = 64 * word + lowest_bit(rooms)
            price = (board.about[A_SEAT] + 1) * seatless(board, event, room)
            price += board.about[A_ROOM] * (board.in_room[course, room] == 0)
            if price < lowest:
                best, lowest = room, price
            rooms &= rooms - 1
    board.ledger[WORK] += 8
    return best


@inline
def put_party(board: Board, event: int, room: int) -> None:
    for index in range(board.party_start[event], board.party_end[event]):
        put(board, board.meetings[index], board.new_slot[board.meetings[index]], room)


@step
def _sole_holder(board: Board, event: int, room: int) -> int:
    """As `holder_of` in its new cell, but SHUT unless one event alone, of no party, must leave."""
    cell = board.new_slot[event]
    holder = holder_of(board, event, cell, room)
    if holder < 0:
        return holder
    if board.party_end[holder] - board.party_start[holder] > 1:
        return SHUT
    there = board.slot[holder]
    lift(board, holder)
    is_alone = holder_of(board, event, cell, room) == VACANT
    put(board, holder, there, room)
    return holder if is_alone else SHUT


@step
def put_by_matching(board: Board, event: int) -> bool:
    """Put its party in their new cells; others change rooms along an augmenting path if need be."""
    room = NO_ROOM if board.is_online[event] else best_room(board, event)
    if room != NO_ROOM or board.is_online[event]:
        put_party(board, event, room)
        return True
    if board.party_end[event] - board.party_start[event] > 1:
        return False
    for room in range(board.seats.shape[0]):
        board.came_from[room] = -1
    board.listed[0], reached, done = event, 1, 0
    while done < reached:
        seeker, done = board.listed[done], done + 1
        board.ledger[WORK] += board.seats.shape[0]
        for room in range(board.seats.shape[0]):
            if board.came_from[room] >= 0 or not suits(board, seeker, room):
                continue
            holder = _sole_holder(board, seeker, room)
            if holder == VACANT:
                _shift_along(board, seeker, room)
                return True
            if holder != SHUT:
                board.came_from[room], board.new_slot[holder] = seeker, board.slot[holder]
                board.listed[reached], reached = holder, reached + 1
    return False


@inline
def _shift_along(board: Board, seeker: int, room: int) -> None:
    while True:
        vacated = board.room[seeker]
        lift(board, seeker)
        put(board, seeker, board.new_slot[seeker], room)
        if vacated == NO_ROOM:
            return
        seeker, room = board.came_from[vacated], vacated
