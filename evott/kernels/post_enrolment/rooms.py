"""Rooms by bipartite matching, slot by slot."""

from evott.kernels.common.compiling import inline
from evott.kernels.common.simd import lanes_set, load, lowest_bit, splat, spread, where
from evott.kernels.post_enrolment.board import ANY_ROOM, FEW_ROOMS, NO_ROOM, NOBODY, Board


@inline
def clear_rooms(board: Board, slot: int) -> None:
    for word in range(board.vacant.shape[1]):
        board.vacant[slot, word] = board.crowded[slot, word] = 0
    for room in range(board.n_rooms):
        _vacate(board, slot, room)


@inline
def _vacate(board: Board, slot: int, room: int) -> None:
    board.owner[slot, room] = NOBODY
    board.vacant[slot, room >> 6] |= 1 << (room & 63)
    if board.n_rooms <= FEW_ROOMS:
        board.owner_needs[slot, room] = 1 << room


@inline
def _occupy(board: Board, slot: int, room: int, event: int) -> None:
    board.owner[slot, room], board.room[event] = event, room
    board.vacant[slot, room >> 6] &= ~(1 << (room & 63))
    if board.n_rooms <= FEW_ROOMS:
        board.owner_needs[slot, room] = board.needs[event]


@inline
def give_up_room(board: Board, slot: int, event: int) -> None:
    if board.room[event] != NO_ROOM:
        _vacate(board, slot, board.room[event])
        board.room[event] = NO_ROOM


@inline
def search_rooms(board: Board, slot: int, event: int) -> tuple[int, int]:
    """Breadth first through the rooms that `event` could get if their owners moved on.

    Returns a vacant one or NO_ROOM, and how many occupied ones `board.queue` lists. If there is
    no vacant one, `board.reached` is the set of them all.
    """
    words = board.reached.shape[0]
    for word in range(words):
        board.reached[word] = 0
    mover, origin, done, found = event, NO_ROOM, 0, 0
    while True:
        for word in range(words):
            fresh = board.suits[mover, word] & ~board.reached[word]
            if fresh & board.vacant[slot, word]:
                room = 64 * word + lowest_bit(fresh & board.vacant[slot, word])
                board.came_from[room] = origin
                return room, found
            board.reached[word] |= fresh
            while fresh:
                room = 64 * word + lowest_bit(fresh)
                board.queue[found], board.came_from[room] = room, origin
                found += 1
                fresh &= fresh - 1
        if done == found:
            return NO_ROOM, found
        origin = board.queue[done]
        mover = board.owner[slot, origin]
        done += 1


@inline
def find_room(board: Board, slot: int, event: int) -> bool:
    """Give a roomless member a room, shuffling the others if need be."""
    room, _ = search_rooms(board, slot, event)
    if room == NO_ROOM:
        return False
    while board.came_from[room] != NO_ROOM:
        _occupy(board, slot, room, board.owner[slot, board.came_from[room]])
        room = board.came_from[room]
    _occupy(board, slot, room, event)
    return True


@inline
def rematch(board: Board, slot: int) -> bool:
    """Grow the slot's matching to a maximum. True if every member has a room."""
    for word in range(board.crowded.shape[1]):
        board.crowded[slot, word] = 0
    complete = True
    for index in range(board.n_members[slot]):
        event = board.members[slot, index]
        if board.room[event] == NO_ROOM and not find_room(board, slot, event):
            complete = False
            for word in range(board.crowded.shape[1]):
                board.crowded[slot, word] |= board.reached[word]
    return complete


@inline
def is_surplus(board: Board, slot: int, event: int) -> bool:
    """Would the event's leaving lessen its slot's shortage of rooms?"""
    room = board.room[event]
    return room == NO_ROOM or board.crowded[slot, room >> 6] >> (room & 63) & 1 == 1


@inline
def tabulate_offers(board: Board, slot: int, complete: bool) -> None:
    """With few rooms, make "does a newcomer fit in this member's place?" one AND."""
    leads_to = load(board.owner_needs[slot], 0)
    # Warshall's closure, a room to a lane. A fixed range is unrolled, so each lane is a constant.
    for via in range(FEW_ROOMS):
        if via == board.n_rooms:
            break
        leads_to = where(leads_to & splat(1 << via), leads_to | spread(leads_to, via), leads_to)
    free = lanes_set(leads_to & splat(board.vacant[slot, 0])) | ANY_ROOM
    board.offers[board.n_events + slot] = free
    for index in range(board.n_members[slot]):
        event = board.members[slot, index]
        if complete or not is_surplus(board, slot, event):
            board.offers[event] = free | lanes_set(leads_to & splat(1 << board.room[event]))
        else:
            board.offers[event] = free


@inline
def fits_in_place_of(board: Board, event: int, leaver: int) -> bool:
    """What `offers` tabulates, searched for on demand. The leaver may be a hole."""
    slot = board.slot[leaver]
    if leaver >= board.n_events or is_surplus(board, slot, leaver):
        return search_rooms(board, slot, event)[0] != NO_ROOM
    word, bit = board.room[leaver] >> 6, 1 << (board.room[leaver] & 63)
    board.vacant[slot, word] ^= bit  # so that the search ends there
    fits = search_rooms(board, slot, event)[0] != NO_ROOM
    board.vacant[slot, word] ^= bit
    return fits
