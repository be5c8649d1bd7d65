"""Proposing a move of a block to a random one of all the options that it can afford."""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.common.simd import lowest_bit
from evott.kernels.faculty.blocks import is_there, sole_holder
from evott.kernels.faculty.board import NO_ROOM, UNLIMITED, VACANT, WORK, Board
from evott.kernels.faculty.courses import A_BUILDING, A_SEAT, room_change, seatless
from evott.kernels.faculty.moves import Estimate, add_block, begin_move
from evott.kernels.faculty.option_prices import price_options
from evott.kernels.faculty.rooms import free_rooms


@step
def _count_neighbours(board: Board, event: int, has_moved: bool) -> int:
    """The people whom its party would have just before or after, in all and in `beside`."""
    everyone = 0
    for building in range(board.beside.shape[0]):
        board.beside[building] = 0
    for place in range(board.party_start[event], board.party_end[event]):
        meeting = board.meetings[place]
        start = board.new_slot[meeting] if has_moved else board.slot[meeting]
        end = start + board.length[meeting]
        for index in range(board.member_start[meeting], board.member_end[meeting]):
            group = board.members[index]
            for entry in range(board.agenda_start[group], board.agenda_end[group]):
                other = board.agenda[entry]
                adjoins = (board.slot[other] == end) | (
                    board.slot[other] + board.length[other] == start
                )
                room = board.room[other]
                if adjoins and room != NO_ROOM and board.block[other] != board.block[event]:
                    everyone += board.people[group] * (board.building[room] >= 0)
                    board.beside[board.building[room] + 1] += board.people[group]
            board.ledger[WORK] += board.agenda_end[group] - board.agenda_start[group] >> 1
    return everyone


@inline
def _room_price(board: Board, event: int, room: int, neighbours: int) -> int:
    """About what its party pays there, from its present room's seats on."""
    meetings, home = board.party_end[event] - board.party_start[event], board.room[event]
    price = room_change(board, event, room)
    if meetings > 1:
        seats = seatless(board, event, room) - seatless(board, event, home)
        price = board.about[A_SEAT] * meetings * seats
    if neighbours and board.building[room] >= 0:
        price += board.about[A_BUILDING] * (neighbours - board.beside[board.building[room] + 1])
    return price


@inline
def _cheapest_room(board: Board, event: int, spare: int) -> int:
    """Of the vacant ones that it can afford in its new cell, its own first; or NO_ROOM."""
    home, best, lowest = board.room[event], NO_ROOM, spare + 1
    is_home_vacant = sole_holder(board, event, home, VACANT) == VACANT
    neighbours = _count_neighbours(board, event, True) if board.has_buildings else 0
    if is_home_vacant and _room_price(board, event, home, neighbours) < lowest:
        return home
    for word in range(board.suits.shape[1]):
        rooms = free_rooms(board, event, word)
        while rooms:
            room, rooms = 64 * word + lowest_bit(rooms), rooms & rooms - 1
            price = _room_price(board, event, room, neighbours)
            if price < lowest:
                best, lowest = room, price
            board.ledger[WORK] += 2
    return best


@step
def propose_scanned(board: Board, event: int, threshold: int) -> tuple[bool, Estimate]:
    """It displaces nobody. The rooms of the block's other parties are left to the move."""
    block, home = board.block[event], board.room[event]
    bound = threshold + price_options(board, block)
    if board.has_buildings and home != NO_ROOM:
        bound += _room_price(board, event, home, _count_neighbours(board, event, False))
    affordable = 0
    for option in range(board.n_options[block]):
        board.affordable[affordable] = option
        affordable += board.option_prices[option] <= bound
    for _ in range(board.scanned_options):
        if not affordable:
            break
        place, affordable = scaled(draw(board.chance), affordable), affordable - 1
        option, board.affordable[place] = board.affordable[place], board.affordable[affordable]
        if is_there(board, block, option):
            continue
        begin_move(board)
        add_block(board, block, option)
        if home == NO_ROOM:
            return True, Estimate(-UNLIMITED, -UNLIMITED)
        room = _cheapest_room(board, event, bound - board.option_prices[option])
        if room != NO_ROOM:
            for index in range(board.party_start[event], board.party_end[event]):
                board.new_room[board.meetings[index]] = room
            return True, Estimate(-UNLIMITED, -UNLIMITED)
    return False, Estimate(0, 0)
