"""The price table: what each event would pay in each slot for clashes, links and a last period.

Prices only steer. They have 16 bits and may wrap on freak input; no result rests on them.
"""

from evott.kernels.common.chance import draw
from evott.kernels.common.compiling import inline, kernel
from evott.kernels.common.raw import raw
from evott.kernels.common.simd import PRICE_LANES, load, store
from evott.kernels.post_enrolment.board import (
    ANY_ROOM,
    APART,
    CLOSED,
    FEW_ROOMS,
    NO_ROOM,
    SURCHARGES,
    Array,
    Board,
)
from evott.kernels.post_enrolment.rooms import is_surplus, rematch, tabulate_offers
from evott.kernels.post_enrolment.slots import barred_slots, clear, enter, is_broken, leave
from evott.kernels.post_enrolment.students import in_ticks

TICKS = 256  # to a unit of price; heat and the weight of the soft cost are finer than prices
DEAREST = 2000  # no pair or link costs more
OLDEST, NEWEST, ROUND, TURNS = range(4)  # the entries of `board.ledger`


@inline
def _charge_links(board: Board, event: int, slot: int, sign: int) -> None:
    for link in range(board.link_start[event], board.link_start[event + 1]):
        _charge_link(board, link, slot, sign * board.link_price[link])


@inline
def _charge_link(board: Board, link: int, slot: int, amount: int) -> None:
    other = board.link_to[link]
    first, end = barred_slots(board, link, slot)
    for barred in range(first, end):
        board.price[barred, other] += amount
    if first <= board.slot[other] < end:
        board.pays[other] += amount


@inline
def charge(board: Board, event: int, slot: int) -> None:
    """Add to the table what the others would pay for a newly placed event."""
    _charge_links(board, event, slot, 1)
    prices, clashes = board.price[slot], board.clash_price[event]
    for column in range(0, board.n_events, PRICE_LANES):
        store(prices, column, load(prices, column) + load(clashes, column))


@inline
def settle(board: Board, slot: int, room_price: int) -> None:
    """Bring a slot's rooms and payments up to date with its members."""
    complete = rematch(board, slot)
    if board.n_rooms <= FEW_ROOMS:
        tabulate_offers(board, slot, complete)
    for index in range(board.n_members[slot]):
        event = board.members[slot, index]
        board.pays[event] = board.price[slot, event]
        if not complete and is_surplus(board, slot, event):
            board.pays[event] += room_price


@inline
def _set_base_prices(board: Board, soft_weight: int, guides: Array, pulls: Array) -> None:
    for event in range(board.n_events):
        late = in_ticks(board, soft_weight, board.late_weight * board.size[event])
        board.late_price[event] = min(late // TICKS, 2 * DEAREST)
    for slot in range(board.n_slots):
        for event in range(board.n_events):
            board.base_price[slot, event] = board.late_price[event] * board.is_last[slot]
    for event in range(guides.shape[1]):
        # A pull is finer than a price, so it is rounded by chance.
        owed, left = draw(board.chance) % TICKS, DEAREST
        for row in range(guides.shape[0]):
            if guides[row, event] >= 0:
                owed += pulls[row, event]
                discount = min(owed // TICKS, left)
                board.base_price[guides[row, event], event] -= discount
                owed, left = owed % TICKS, left - discount
    for slot in range(board.n_slots):
        for event in range(board.n_events):
            base = board.base_price[slot, event]
            board.price[slot, event] = base if board.is_open[event, slot] else CLOSED


@kernel
def set_prices(
    board: Board, soft_weight: int, room_price: int, guides: Array, pulls: Array
) -> None:
    """Price the timetable that has been laid out.

    Each slot that a row of `guides` gives an event is cheaper for it by the ticks in `pulls`.
    """
    board = raw(board)
    for column in range(board.slot.shape[0]):
        board.pays[column], board.offers[column] = 0, ANY_ROOM
    _set_base_prices(board, soft_weight, guides, pulls)
    for event in range(board.n_events):
        if board.slot[event] < board.n_slots:
            charge(board, event, board.slot[event])
    for slot in range(board.n_slots):
        settle(board, slot, room_price)


@inline
def _reprice(board: Board, event: int, other: int, amount: int) -> None:
    """Change the price of a pair, or of the link `~other`, at both of its ends."""
    if other < 0:
        link = ~other
        for end, way in ((event, link), (board.link_to[link], board.link_twin[link])):
            board.link_price[way] += amount
            if board.slot[end] < board.n_slots:
                _charge_link(board, way, board.slot[end], amount)
        return
    for end, far_end in ((event, other), (other, event)):
        board.clash_price[end, far_end] += amount
        if board.slot[end] < board.n_slots:
            board.price[board.slot[end], far_end] += amount
            board.pays[far_end] += amount * (board.slot[end] == board.slot[far_end])


@inline
def _surcharge(board: Board, event: int, other: int, amount: int) -> None:
    if board.ledger[NEWEST] - board.ledger[OLDEST] < SURCHARGES:
        entry = board.surcharges[board.ledger[NEWEST] % SURCHARGES]
        entry[0], entry[1], entry[2], entry[3] = event, other, amount, board.ledger[ROUND]
        board.ledger[NEWEST] += 1
        _reprice(board, event, other, amount)


@inline
def adapt_prices(board: Board, step: int, memory: int) -> None:
    """Make what is broken now dearer by `step`, for the next `memory` rounds."""
    board.ledger[ROUND] += 1
    while board.ledger[OLDEST] < board.ledger[NEWEST]:
        entry = board.surcharges[board.ledger[OLDEST] % SURCHARGES]
        if entry[3] + memory > board.ledger[ROUND]:
            break
        _reprice(board, entry[0], entry[1], -entry[2])
        board.ledger[OLDEST] += 1
    for event in range(board.n_events):
        slot = board.slot[event]
        if slot == board.n_slots or not pays_penalty(board, event):
            continue
        for index in range(board.n_members[slot]):
            other = board.members[slot, index]
            if other > event and 0 < board.clash_price[event, other] < DEAREST:
                _surcharge(board, event, other, step)
        for link in range(board.link_start[event], board.link_start[event + 1]):
            adapts = board.link_kind[link] != APART and board.link_price[link] < DEAREST
            if adapts and board.link_to[link] > event and is_broken(board, link, slot):
                _surcharge(board, event, ~link, step)


@inline
def pays_penalty(board: Board, event: int) -> bool:
    return board.pays[event] != board.base_price[board.slot[event], event]


@inline
def penalty(board: Board, room_price: int) -> int:
    """The price of all that is broken."""
    both_ends = roomless = 0
    for slot in range(board.n_slots):
        for index in range(board.n_members[slot]):
            event = board.members[slot, index]
            both_ends += board.price[slot, event] - board.base_price[slot, event]
            roomless += board.room[event] == NO_ROOM
    return both_ends // 2 + room_price * roomless


@inline
def _transfer(board: Board, event: int, here: int, there: int) -> None:
    _charge_links(board, event, here, -1)
    leave(board, event)
    enter(board, event, there)
    _charge_links(board, event, there, 1)


@inline
def carry(board: Board, event: int, here: int, there: int) -> None:
    """Move an event between two slots, whose rooms and students must then follow."""
    _transfer(board, event, here, there)
    left, joined, clashes = board.price[here], board.price[there], board.clash_price[event]
    for column in range(0, board.n_events, PRICE_LANES):
        clash = load(clashes, column)
        store(left, column, load(left, column) - clash)
        store(joined, column, load(joined, column) + clash)


@inline
def carry_both(board: Board, event: int, partner: int, here: int, there: int) -> None:
    """As `carry`, while the partner goes the other way, in one pass over the prices."""
    _transfer(board, event, here, there)
    _transfer(board, partner, there, here)
    left, joined = board.price[here], board.price[there]
    for column in range(0, board.n_events, PRICE_LANES):
        clash = load(board.clash_price[event], column) - load(board.clash_price[partner], column)
        store(left, column, load(left, column) - clash)
        store(joined, column, load(joined, column) + clash)


@kernel
def restore_surcharges(board: Board) -> None:
    """Add the ring's surcharges to a board that has only the plain prices."""
    board = raw(board)
    clear(board)
    for index in range(board.ledger[OLDEST], board.ledger[NEWEST]):
        entry = board.surcharges[index % SURCHARGES]
        _reprice(board, entry[0], entry[1], entry[2])
