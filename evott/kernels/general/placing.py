"""Putting a meeting down and lifting it, with all that two meetings decide between them."""

from evott.kernels.common.compiling import inline, step
from evott.kernels.costs.packing import Array
from evott.kernels.general.board import (
    BREAK_END,
    BROKEN,
    CLOSED,
    DAYS,
    KIND,
    LIMIT,
    NONE,
    OTHER,
    PENALTY,
    ROOM,
    RULE,
    SOFT,
    WALK,
    WORK,
    Board,
)
from evott.kernels.general.kinds import are_within, breaks, placed, travel
from evott.model.rules.relations import Placed


@inline
def book(board: Board, rule: int, change: int) -> None:
    board.amount[rule] += change
    if rule < board.n_hard:
        board.ledger[BROKEN] += change
        board.ledger[PENALTY] += change * board.price[rule]
    else:
        board.ledger[SOFT] += change * board.weight[rule]


@inline
def are_too_close(board: Board, a: Placed, b: Placed) -> bool:
    """For one person. Most pairs are told apart without looking up the travel."""
    return are_within(a, b, board.longest_travel) and are_within(a, b, travel(board, a, b))


@inline
def is_clash(board: Board, a: Placed, b: Placed) -> bool:
    """As `clash_rule` counts it."""
    return are_too_close(board, a, b) and (board.counts_overlaps or not are_within(a, b, 0))


@inline
def students_in_clashes(board: Board, event: int) -> int:
    ours, students = placed(board, event), 0
    for index in range(board.partner_start[event], board.partner_end[event]):
        if is_clash(board, ours, placed(board, board.partners[index, 0])):
            students += board.partners[index, 1]
    board.ledger[WORK] += board.partner_end[event] - board.partner_start[event]
    return students


@inline
def remove(items: Array, item: int, end: int) -> None:
    """From a list that ends there, whose last item takes its place."""
    place = end - 1
    while items[place] != item:
        place -= 1
    items[place] = items[end - 1]


@inline
def _load_room(board: Board, room: int, time: int, sign: int) -> None:
    load, first, end = board.load[room], board.overlap_start[time], board.overlap_start[time + 1]
    for index in range(first, end):
        load[board.overlaps[index]] += sign
    board.ledger[WORK] += end - first >> 2


@inline
def _book_own(board: Board, event: int, sign: int) -> None:
    option = board.option[event]
    board.ledger[SOFT] += sign * (board.option_cost[option] + board.seat_cost[board.seat[event]])
    board.ledger[PENALTY] -= sign * board.option_pull[option]
    book(board, board.clash_rule, sign * students_in_clashes(board, event))


@step
def put(board: Board, event: int, option: int, seat: int) -> None:
    time, room = board.option_time[option], board.seat_room[seat]
    board.option[event], board.seat[event], board.at[event, ROOM] = option, seat, room
    for column in range(BREAK_END + 1):
        board.at[event, column] = board.times[time, column]
    if room != NONE:
        book(board, board.room_rule + room, board.load[room, time] & CLOSED - 1)
        _load_room(board, room, time, 1)
        board.occupants[board.occupant_end[room]] = event
        board.occupant_end[room] += 1
    _book_own(board, event, 1)
    ours, first = placed(board, event), 3 * event
    for index in range(board.edge_start[first], board.edge_start[first + 1]):
        edge = board.edges[index]
        theirs = placed(board, edge[OTHER])
        if are_within(ours, theirs, board.longest_travel if edge[LIMIT] == WALK else edge[LIMIT]):
            is_broken = edge[LIMIT] != WALK or are_within(ours, theirs, travel(board, ours, theirs))
            book(board, edge[RULE], int(is_broken))
    for index in range(board.edge_start[first + 1], board.edge_start[first + 3]):
        edge = board.edges[index]
        theirs = placed(board, edge[OTHER])
        if theirs.days and breaks(board, edge[KIND], edge[LIMIT], ours, theirs):
            book(board, edge[RULE], 1)
    board.ledger[WORK] += 20 + 4 * board.edge_start[first + 3] - 3 * board.edge_start[first + 1]
    board.ledger[WORK] -= board.edge_start[first]


@step
def lift(board: Board, event: int) -> None:
    if board.option[event] == NONE:
        return
    time, room = board.option_time[board.option[event]], board.at[event, ROOM]
    if room != NONE:
        _load_room(board, room, time, -1)
        book(board, board.room_rule + room, -(board.load[room, time] & CLOSED - 1))
        remove(board.occupants, event, board.occupant_end[room])
        board.occupant_end[room] -= 1
    _book_own(board, event, -1)
    first, end = board.edge_start[3 * event], board.edge_start[3 * event + 3]
    for index in range(first, end):
        if board.amount[board.edges[index, RULE]]:
            book(board, board.edges[index, RULE], -1)
    board.option[event], board.at[event, DAYS] = NONE, 0
    board.ledger[WORK] += 20 + (end - first >> 1)


@inline
def option_in_step(board: Board, leader: int, option: int, member: int) -> int:
    return option - board.option_start[leader] + board.option_start[member]


@inline
def seat_in_step(board: Board, leader: int, seat: int, member: int) -> int:
    return seat - board.seat_start[leader] + board.seat_start[member]


@inline
def put_block(board: Board, leader: int, option: int, seat: int) -> None:
    for index in range(board.block_start[leader], board.block_start[leader + 1]):
        member = board.blocks[index]
        its_option = option_in_step(board, leader, option, member)
        put(board, member, its_option, seat_in_step(board, leader, seat, member))


@inline
def lift_block(board: Board, leader: int) -> None:
    for index in range(board.block_start[leader], board.block_start[leader + 1]):
        lift(board, board.blocks[index])


@inline
def is_closed(board: Board, leader: int, option: int, seat: int) -> bool:
    """Whether the room is, for any of the block. The seat has a room."""
    load, most = board.load[board.seat_room[seat]], 0
    for index in range(board.block_start[leader], board.block_start[leader + 1]):
        its_option = option_in_step(board, leader, option, board.blocks[index])
        most = max(most, load[board.option_time[its_option]])
    return most >= CLOSED
