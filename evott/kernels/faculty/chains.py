"""Proposing moves, swaps and Kempe chains of one-period meetings, from `cell_costs`.

A visit prices a meeting's own side in eight cells at a time, and follows up only the cells where
that is within the threshold. A swap in which it loses more is found from its partner's side.
"""

from evott.kernels.common.bits import highest_bit
from evott.kernels.common.chance import scaled
from evott.kernels.common.compiling import inline
from evott.kernels.common.simd import (
    add_eight,
    eight_of,
    lanes_at_most,
    load_eight,
    lowest_bit,
)
from evott.kernels.costs.packing import TICKS
from evott.kernels.faculty.board import (
    CLOSED,
    LANES,
    MOVERS,
    NO_ROOM,
    TRIES,
    UNLIMITED,
    VACANT,
    WORK,
    Board,
)
from evott.kernels.faculty.clashes import (
    COUNT_BITS,
    count_in,
    entry_of,
    event_in,
    own_entry,
    price_in,
)
from evott.kernels.faculty.courses import day_change, room_change
from evott.kernels.faculty.moves import Estimate, add_mover, begin_move, is_moving
from evott.kernels.faculty.rooms import best_room, suits


@inline
def _clash_price(board: Board, event: int) -> int:
    return price_in(board.clash[board.kind[event], board.slot[event]] - own_entry(board, event))


@inline
def _price_own_day(board: Board, event: int) -> None:
    """`cell_costs` count on the meeting being there. Note how they differ close by without."""
    day = board.day_of[board.slot[event]]
    period, change = board.slot[event] - day * board.stride, eight_of(0)
    for index in range(board.member_start[event], board.member_end[event]):
        group = board.members[index]
        row = board.shown[group, day]
        without = load_eight(board.step_table[row & ~(1 << period)], period & -LANES)
        without -= load_eight(board.step_table[row], period & -LANES)
        change += without * eight_of(TICKS * board.people[group])
    add_eight(board.own_day, 0, change - load_eight(board.own_day, 0))
    board.ledger[WORK] += board.member_end[event] - board.member_start[event]


@inline
def _promising_cells(board: Board, event: int, first: int, threshold: int) -> int:
    """A bit for each of 64 cells from `first` on that has one meeting in the way at most."""
    kind, course, here = board.kind[event], board.course[event], board.slot[event]
    today = board.day_of[here]
    bound = min(threshold + board.cell_costs[kind, here] + _clash_price(board, event), CLOSED // 2)
    on_new_day = bound - day_change(board, course, today, True)
    on_used_day = bound - day_change(board, course, today, False)
    cells, cell = 0, first
    for shift in range(0, min(board.n_cells, 64), LANES):
        day = board.day_of[cell]
        limit = on_used_day if board.on_day[course, day] else on_new_day
        is_near = eight_of(-(cell == here & -LANES))
        prices = load_eight(board.cell_costs[kind], cell) + (load_eight(board.own_day, 0) & is_near)
        within = lanes_at_most(prices, eight_of(bound if day == today else limit))
        rivals = load_eight(board.clash[kind], cell) & eight_of(COUNT_BITS)
        cells |= (within & lanes_at_most(rivals, eight_of(1))) << shift
        board.ledger[TRIES] += min(
            max(day * board.stride + board.last_period[day] + 1 - cell, 0), LANES
        )
        cell = cell + LANES if cell + LANES < board.n_cells else 0
    return cells


@inline
def _own_side(board: Board, event: int) -> int:
    kind, course = board.kind[event], board.course[event]
    here, there = board.slot[event], board.new_slot[event]
    change = board.cell_costs[kind, there] - board.cell_costs[kind, here]
    today, day = board.day_of[here], board.day_of[there]
    spread = day_change(board, course, today, board.on_day[course, day] == 0)
    return change + spread * (day != today)


@inline
def _displace(board: Board, event: int, by: int, cause: int) -> bool:
    """Send an event that is in a mover's way to where that comes from, if it can go."""
    if board.ledger[MOVERS] == board.longest_chain or board.kind[event] == board.kind[by]:
        return False
    if not (board.is_single[event] and board.is_open[board.kind[event], board.slot[by]]):
        return False
    add_mover(board, event, board.slot[by], board.room[event])
    board.cause[event] = cause
    return True


@inline
def _clear_cell(board: Board, event: int, spare: int) -> int:
    """What a mover pays for clashes in its new cell, after displacing a rival that it cannot."""
    entry = board.clash[board.kind[event], board.new_slot[event]] - board.cause[event]
    if count_in(entry) == 1 and is_moving(board, event_in(entry)):
        return 0
    if price_in(entry) <= spare or count_in(entry) != 1:
        return price_in(entry)
    cause = entry_of(event, price_in(entry))
    return 0 if _displace(board, event_in(entry), event, cause) else UNLIMITED


@inline
def _clear_room(board: Board, event: int, spare: int) -> int:
    """What a mover pays for its room: the one that it wishes for, another, or its holder's."""
    wish, cell = board.new_room[event], board.new_slot[event]
    if wish == NO_ROOM:
        return 0
    holder = board.holder[cell, wish]
    if holder == VACANT or (holder >= 0 and is_moving(board, holder)):
        return room_change(board, event, wish)
    room = best_room(board, event)
    price = UNLIMITED if room == NO_ROOM else room_change(board, event, room)
    for index in range(board.ledger[MOVERS]):
        leaver = board.movers[index]
        vacated = board.room[leaver]
        if board.slot[leaver] == cell and vacated != NO_ROOM and suits(board, event, vacated):
            its_price = room_change(board, event, vacated)
            if its_price < price:
                room, price = vacated, its_price
    if price <= spare:
        board.new_room[event] = room
        return price
    if holder < 0 or not _displace(board, holder, event, 0):
        return UNLIMITED
    return room_change(board, event, wish)


@inline
def _follow(board: Board, event: int, cell: int, wish: int, threshold: int) -> tuple[bool, int]:
    """Grow the chain while it stays within the threshold. Returns its change in clashes too."""
    begin_move(board)
    add_mover(board, event, cell, wish)
    board.cause[event] = 0
    promised = min(room_change(board, event, wish), 0)
    spare, clashes, timed, housed = threshold - promised, 0, 0, 0
    near = board.own_day[cell & LANES - 1] * (cell ^ board.slot[event] < LANES)
    while housed < board.ledger[MOVERS]:
        board.ledger[WORK] += 5
        if timed < board.ledger[MOVERS]:
            mover, timed = board.movers[timed], timed + 1
            relief = _clash_price(board, mover)
            spare += relief - _own_side(board, mover)
            if timed > 1 and spare < 0:
                return False, 0
            price = _clear_cell(board, mover, spare)
            spare, clashes = spare - price, clashes + price - relief
            if board.ledger[MOVERS] == 1:
                spare -= near
            elif timed == 1 and price == 0:
                continue  # its partner may gain what it loses
        else:
            mover, housed = board.movers[housed], housed + 1
            spare, promised = spare + promised, 0
            spare -= _clear_room(board, mover, spare)
        if spare < 0:
            return False, 0
    return True, clashes


@inline
def propose_chain(board: Board, event: int, threshold: int, bits: int) -> tuple[bool, Estimate]:
    """It wishes for the room of a random meeting of its course."""
    course, here, wish = board.course[event], board.slot[event], board.room[event]
    first, end = board.meeting_start[course], board.meeting_start[course + 1]
    theirs = board.room[board.meetings[first + scaled(bits, end - first)]]
    if theirs != wish and theirs != NO_ROOM and suits(board, event, theirs):
        wish = theirs
    _price_own_day(board, event)
    start = scaled(bits >> 20, board.n_cells) & -LANES
    promised = min(room_change(board, event, wish), 0)
    cells = _promising_cells(board, event, start, threshold - promised)
    backwards = bits >> 40 & 1  # through each day, so that no end of it is favoured
    board.ledger[WORK] += 16
    while cells:
        lane = lowest_bit(cells)
        if backwards:
            lane = lane & -LANES | highest_bit(cells >> (lane & -LANES) & 255)
        cells ^= 1 << lane
        cell = start + lane if start + lane < board.n_cells else start + lane - board.n_cells
        if cell != here:
            is_found, clashes = _follow(board, event, cell, wish, threshold)
            if is_found:
                return True, Estimate(-UNLIMITED, clashes)
    return False, Estimate(0, 0)
