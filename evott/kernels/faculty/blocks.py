"""Proposing a move of any block, by sampling its options; alone, or with one that makes way."""

from typing import NamedTuple

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.common.simd import lowest_bit
from evott.kernels.faculty.board import (
    MOVERS,
    NO_ROOM,
    NOWHERE,
    SHUT,
    TRIES,
    UNLIMITED,
    VACANT,
    WORK,
    Board,
)
from evott.kernels.faculty.clashes import in_the_way
from evott.kernels.faculty.courses import (
    A_SEAT,
    seatless,
)
from evott.kernels.faculty.estimates import clashes_at, days_at, relief, tally_block
from evott.kernels.faculty.moves import (
    Estimate,
    Prices,
    add_block,
    add_mover,
    begin_move,
    is_moving,
)


@inline
def _add_trade(board: Board, block: int, other: int) -> bool:
    """Have two blocks trade cells, if they have one shape and the cells are open to them."""
    if other == block or board.shape[other] != board.shape[block]:
        return False
    first, theirs = board.block_start[block], board.block_start[other]
    begin_move(board)
    for index in range(board.block_start[block + 1] - first):
        one, two = board.block_events[first + index], board.block_events[theirs + index]
        here, there = board.slot[one], board.slot[two]
        if not (board.is_open[board.kind[one], there] and board.is_open[board.kind[two], here]):
            return False
        add_mover(board, one, there, board.room[one])
        add_mover(board, two, here, board.room[two])
    return True


@inline
def is_there(board: Board, block: int, option: int) -> bool:
    first, end = board.block_start[block], board.block_start[block + 1]
    cells, is_same = board.first_option[block] + option * (end - first) - first, True
    for index in range(first, end):
        is_same &= board.options[cells + index] == board.slot[board.block_events[index]]
    return is_same


@inline
def sole_holder(board: Board, event: int, room: int, leaver: int) -> int:
    """The block that keeps a mover's party out of the room; VACANT for none, SHUT for more."""
    found = VACANT
    for index in range(board.party_start[event], board.party_end[event]):
        member = board.meetings[index]
        first = lowest_bit(board.layers[member]) * board.n_cells + board.new_slot[member]
        for place in range(first, first + board.length[member]):
            holder = board.holder[place, room]
            if holder == SHUT:
                return SHUT
            if holder >= 0 and board.block[holder] != leaver and not is_moving(board, holder):
                if found >= 0 and found != board.block[holder]:
                    return SHUT
                found = board.block[holder]
    return found


@step
def _room_or_holder(board: Board, spare: int, leaver: int) -> tuple[int, int]:
    """A room whose seats the first mover can afford, and who holds it: a vacant one if any."""
    event = board.movers[0]
    home = board.room[event]
    if home == NO_ROOM or sole_holder(board, event, home, leaver) == VACANT:
        return home, VACANT
    found, held_by, offers = NO_ROOM, SHUT, 0
    for word in range(board.suits.shape[1]):
        rooms = board.suits[board.kind[event], word]
        while rooms:
            room, rooms = 64 * word + lowest_bit(rooms), rooms & rooms - 1
            seats = seatless(board, event, room) - seatless(board, event, home)
            holder = (
                sole_holder(board, event, room, leaver)
                if board.about[A_SEAT] * seats <= spare
                else SHUT
            )
            board.ledger[WORK] += 3
            if holder == VACANT:
                return home, VACANT
            offers += holder >= 0
            if holder >= 0 and scaled(draw(board.chance), offers) == 0:
                found, held_by = room, holder
    return found, held_by


class Offer(NamedTuple):
    option: int  # or NOWHERE
    room: int
    displaced: int  # the block that has to make way, or VACANT
    spare: int  # of the threshold
    clashes: int  # the change in their price


@inline
def _first_offer(board: Board, prices: Prices, block: int, threshold: int, leaver: int) -> Offer:
    clashes, days, rest = relief(board, prices, block)
    for _ in range(board.sampled_options):
        bits = draw(board.chance)
        option = scaled(bits, board.n_options[block])
        price, rival = clashes_at(board, block, option)
        board.ledger[TRIES] += 1
        displaced = VACANT
        if (
            rival >= 0
            and leaver < 0
            and (bits >> 22) % board.displacing_odds == 0
            and board.block[rival] != block
        ):
            price, displaced = 0, board.block[rival]
        bound = threshold + days + clashes - price + (rest >> (bits >> 20 & 3))
        spare = bound - days_at(board, prices, block, option, bound)
        if spare < 0 or is_there(board, block, option):
            continue
        begin_move(board)
        add_block(board, block, option)
        room, holder = _room_or_holder(board, spare, max(leaver, displaced))
        if holder == VACANT:
            return Offer(option, room, displaced, spare, price - clashes)
        if holder >= 0 and max(leaver, displaced) < 0:
            return Offer(option, room, holder, spare, price - clashes)
    return Offer(NOWHERE, NO_ROOM, VACANT, 0, 0)


@step
def _offer(board: Board, prices: Prices, block: int, threshold: int, leaver: int) -> Offer:
    """The first sampled option that it seems to afford. One that makes way displaces nobody."""
    tally_block(board, block, -1)
    offer = _first_offer(board, prices, block, threshold, leaver)
    tally_block(board, block, 1)
    return offer


@step
def propose_block(
    board: Board, prices: Prices, event: int, threshold: int
) -> tuple[bool, Estimate]:
    """A block that it displaces trades places with it, or looks for an option of its own."""
    block = board.block[event]
    ours = _offer(board, prices, block, threshold, VACANT)
    if ours.option == NOWHERE or ours.displaced == VACANT:
        return ours.option != NOWHERE, Estimate(-UNLIMITED, ours.clashes)
    # Meetings of one period always fit each other's places.
    trades = draw(board.chance) & 7 < (2 if board.has_lengths else 7)
    if trades and _add_trade(board, block, ours.displaced):
        theirs = in_the_way(board, board.movers[1])[1] * (board.ledger[MOVERS] >> 1)
        return True, Estimate(-UNLIMITED, min(ours.clashes, 0) - theirs)
    offer = _offer(board, prices, ours.displaced, ours.spare, block)
    if offer.option == NOWHERE:
        return False, Estimate(0, 0)
    begin_move(board)
    add_block(board, block, ours.option)
    for index in range(board.party_start[board.movers[0]], board.party_end[board.movers[0]]):
        board.new_room[board.meetings[index]] = ours.room
    add_block(board, ours.displaced, offer.option)
    return True, Estimate(-UNLIMITED, ours.clashes + min(offer.clashes, 0))
