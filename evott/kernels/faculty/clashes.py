"""Which meetings stand in a kind's way in each cell, and at what price.

An entry of `clash` is a sum over those meetings, of three packed numbers: 1, the price, and the
meeting's number. So where one meeting alone is in the way, the entry names it.
"""

from evott.kernels.common.compiling import inline, step
from evott.kernels.faculty.board import BROKEN, DEAREST, PENALTY, WORK, Board

PRICE_SHIFT, EVENT_SHIFT = 14, 50
COUNT_BITS = (1 << PRICE_SHIFT) - 1


@inline
def entry_of(event: int, price: int) -> int:
    return 1 + (price << PRICE_SHIFT) + (event << EVENT_SHIFT)


@inline
def count_in(entry: int) -> int:
    return entry & COUNT_BITS


@inline
def price_in(entry: int) -> int:
    return (entry & (1 << EVENT_SHIFT) - 1) >> PRICE_SHIFT


@inline
def event_in(entry: int) -> int:
    return entry >> EVENT_SHIFT & COUNT_BITS


@inline
def own_entry(board: Board, event: int) -> int:
    """What a placed event adds for its own kind. Nothing is gained by two twins that overlap."""
    return entry_of(event, DEAREST) * board.is_exclusive[board.kind[event]]


@inline
def in_the_way(board: Board, event: int) -> tuple[int, int]:
    """How many clashes a placed event has, and their price."""
    clashes = price = 0
    for cell in range(board.slot[event], board.slot[event] + board.length[event]):
        entry = board.clash[board.kind[event], cell] - own_entry(board, event)
        clashes, price = clashes + count_in(entry), price + price_in(entry)
    return clashes, price


@inline
def overlaps(board: Board, event: int, cell: int, other: int) -> bool:
    """Would the event, in that cell, overlap the other where it is?"""
    there = board.slot[other]
    return there >= 0 and -board.length[event] < cell - there < board.length[other]


@step
def post(board: Board, event: int, start: int, sign: int) -> None:
    """Enter a meeting in its neighbours' rows, or strike it, and book its clashes."""
    kind, own = board.kind[event], own_entry(board, event)
    first, end = board.neighbour_start[kind], board.neighbour_start[kind + 1]
    common = entry_of(event, board.eject_weight[event])
    for cell in range(start, start + board.length[event]):
        others = board.clash[kind, cell] - (own if sign < 0 else 0)
        board.ledger[BROKEN] += sign * count_in(others)
        board.ledger[PENALTY] += sign * price_in(others)
        board.clash[kind, cell] += sign * own
        for index in range(first, end):
            entry = common + (board.pair_price[index] << PRICE_SHIFT)
            board.clash[board.neighbours[index], cell] += sign * entry
        board.ledger[WORK] += 4 + (end - first >> 1)


@step
def rival_of(board: Board, event: int, cell: int) -> int:
    """A placed event, none of the movers, that it would clash with in that cell; or -1."""
    kind, stamp = board.kind[event], board.stamp[event]
    first = board.neighbour_start[kind]
    for index in range(first - board.is_exclusive[kind], board.neighbour_start[kind + 1]):
        other = board.neighbours[index] if index >= first else kind
        for place in range(board.twin_start[other], board.twin_start[other + 1]):
            rival = board.twins[place]
            if board.stamp[rival] != stamp and overlaps(board, event, cell, rival):
                return rival
        board.ledger[WORK] += 3
    return -1
