"""Placing unplaced blocks, at the expense of what is in their way.

It minds clashes, rooms, precedences and a hard `same_day`. The board's groups and courses are left
behind, so it must be laid out anew afterwards.
"""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, kernel, step
from evott.kernels.costs.packing import Array
from evott.kernels.faculty.board import (
    DISTANCE,
    MOVERS,
    NO_ROOM,
    NOWHERE,
    SHUT,
    UNLIMITED,
    UNPLACED,
    WORK,
    Board,
)
from evott.kernels.faculty.clashes import in_the_way, post, rival_of
from evott.kernels.faculty.courses import must_differ_in_days
from evott.kernels.faculty.estimates import clashes_at
from evott.kernels.faculty.laying_out import put_block, write_state
from evott.kernels.faculty.moves import add_block, begin_move
from evott.kernels.faculty.rooms import best_room, holder_of, lift, put_by_matching, suits

HEAVIEST = 1 << 20


@inline
def _first_of(board: Board, block: int) -> int:
    return board.block_events[board.block_start[block]]


@step
def _eject(board: Board, event: int, waiting: Array, n_waiting: int) -> int:
    block = board.block[event]
    for index in range(board.block_start[block], board.block_start[block + 1]):
        member = board.block_events[index]
        post(board, member, board.slot[member], -1)
        lift(board, member)
    waiting[n_waiting] = block
    return n_waiting + 1


@inline
def _stands_apart(board: Board, event: int, block: int) -> bool:
    return board.slot[event] != NOWHERE and board.block[event] != block


@step
def _opponents(board: Board, event: int, cell: int) -> tuple[int, int]:
    """The weight of the placed events that a rule forbids beside it in that cell; one of them."""
    weight, opponent, block, course = 0, -1, board.block[event], board.course[event]
    for index in range(board.link_start[event], board.link_start[event + 1]):
        link = board.precedences[board.links[index]]
        first, second = link[0], link[1]
        other = first + second - event
        gap = board.slot[other] - cell if first == event else cell - board.slot[other]
        if _stands_apart(board, other, block) and gap < board.length[first]:
            weight, opponent = weight + board.eject_weight[other], other
        board.ledger[WORK] += 2
    if must_differ_in_days(board, course):
        for index in range(board.meeting_start[course], board.meeting_start[course + 1]):
            other = board.meetings[index]
            is_that_day = board.slot[other] // board.stride == board.day_of[cell]
            if _stands_apart(board, other, block) and is_that_day:
                weight, opponent = weight + board.eject_weight[other], other
            board.ledger[WORK] += 2
    return weight, opponent


@step
def _cheapest_room(board: Board, event: int, rival: int) -> tuple[int, int]:
    """The room for its party whose holders weigh least, and their weight. The rival goes anyway."""
    best, lowest, rooms = NO_ROOM, UNLIMITED, board.seats.shape[0]
    start = scaled(draw(board.chance), rooms)
    for offset in range(rooms):
        room, weight = (start + offset) % rooms, 0
        for index in range(board.party_start[event], board.party_end[event]):
            member = board.meetings[index]
            holder = SHUT
            if suits(board, member, room):
                holder = holder_of(board, member, board.new_slot[member], room)
            if holder == SHUT or (holder >= 0 and board.block[holder] == board.block[event]):
                weight = UNLIMITED
                break
            weight += board.eject_weight[holder] if holder >= 0 and holder != rival else 0
        if weight < lowest:
            best, lowest = room, weight
    board.ledger[WORK] += 3 * rooms
    return best, lowest


@inline
def _cheapest_option(board: Board, block: int, ejects: bool, shunned: int) -> tuple[int, int]:
    best, lowest, options = NOWHERE, UNLIMITED, board.n_options[block]
    start = scaled(draw(board.chance), options)
    for offset in range(min(options, board.insertion_options)):
        option = (start + offset) % options
        price, rival = clashes_at(board, block, option)
        price = (price + (HEAVIEST if option == shunned and price else 0) << 8) + (
            draw(board.chance) & 255
        )
        if price < lowest:
            begin_move(board)
            add_block(board, block, option)
            for index in range(board.ledger[MOVERS]):
                event = board.movers[index]
                if ejects:
                    price += _opponents(board, event, board.new_slot[event])[0] << 8
                if not board.is_online[event] and best_room(board, event) == NO_ROOM:
                    weight = _cheapest_room(board, event, rival)[1] if ejects else 1 << 40
                    price = min(price + (min(weight, 1 << 50) << 8), UNLIMITED >> 1)
        if price < lowest:
            best, lowest = option, price
    return best, lowest >> 8


@inline
def _make_way(board: Board, waiting: Array, n_waiting: int) -> int:
    for index in range(board.ledger[MOVERS]):
        event = board.movers[index]
        rival = rival_of(board, event, board.new_slot[event])
        while rival >= 0:
            n_waiting = _eject(board, rival, waiting, n_waiting)
            rival = rival_of(board, event, board.new_slot[event])
        opponent = _opponents(board, event, board.new_slot[event])[1]
        while opponent >= 0:
            n_waiting = _eject(board, opponent, waiting, n_waiting)
            opponent = _opponents(board, event, board.new_slot[event])[1]
    return n_waiting


@inline
def _vacate_room(board: Board, event: int, waiting: Array, n_waiting: int) -> int:
    room = _cheapest_room(board, event, -1)[0]
    for index in range(board.party_start[event], board.party_end[event] * (room != NO_ROOM)):
        member = board.meetings[index]
        holder = holder_of(board, member, board.new_slot[member], room)
        while holder >= 0 and board.block[holder] != board.block[event]:
            n_waiting = _eject(board, holder, waiting, n_waiting)
            holder = holder_of(board, member, board.new_slot[member], room)
    return n_waiting


@inline
def _insert(board: Board, block: int, ejects: bool, waiting: Array, n_waiting: int) -> int:
    """Put the movers in. If they find no rooms and it `ejects`, the block waits again."""
    first, end = board.block_start[block], board.block_start[block + 1]
    if ejects:
        n_waiting = _make_way(board, waiting, n_waiting)
    for index in range(first, end if ejects else first):
        event = board.block_events[index]
        if board.slot[event] == NOWHERE and not put_by_matching(board, event):
            n_waiting = _vacate_room(board, event, waiting, n_waiting)
            put_by_matching(board, event)
    if put_block(board, block):
        for index in range(first, end):
            post(board, board.block_events[index], board.slot[board.block_events[index]], 1)
    elif ejects:
        waiting[n_waiting], n_waiting = block, n_waiting + 1
    return n_waiting


@kernel
def insert(
    board: Board, ejects: bool, growth: Array, work: int, waiting: Array, last: Array, best: Array
) -> None:
    """Take random waiting blocks to their cheapest options until none is left or `work` is done.

    If it `ejects`, none of its rules stays broken, and a block's weight rises by its `growth`
    each time that it has to wait. Otherwise each is tried once, and may clash. `best` gets the
    state with the least distance. `waiting` is scratch, and `last` holds each block's last option.
    """
    n_waiting, lowest, board.ledger[WORK] = 0, UNLIMITED, 0
    for block in range(board.n_options.shape[0]):
        if board.slot[_first_of(board, block)] == NOWHERE and board.n_options[block]:
            waiting[n_waiting], n_waiting = block, n_waiting + 1
    for event in range(board.n_events * ejects):
        cell = board.slot[event]
        if cell != NOWHERE and (in_the_way(board, event)[0] or _opponents(board, event, cell)[0]):
            n_waiting = _eject(board, event, waiting, n_waiting)
    is_unsaved = False
    while True:
        score = (board.ledger[DISTANCE] << 14) + board.ledger[UNPLACED]
        if score < lowest:
            lowest, is_unsaved = score, True
        if n_waiting == 0 or (ejects and board.ledger[WORK] >= work):
            break
        place, n_waiting = scaled(draw(board.chance), n_waiting), n_waiting - 1
        block, waiting[place] = waiting[place], waiting[n_waiting]
        option, price = _cheapest_option(board, block, ejects, last[block])
        last[block] = option
        if is_unsaved and (price > 0 or not board.is_single[_first_of(board, block)]):
            write_state(board, best)
            is_unsaved = False
        begin_move(board)
        add_block(board, block, option)
        for index in range(board.ledger[MOVERS] * ejects):
            event = board.movers[index]
            board.eject_weight[event] = min(board.eject_weight[event] + growth[event], HEAVIEST)
        n_waiting = _insert(board, block, ejects, waiting, n_waiting)
    if is_unsaved:
        write_state(board, best)
