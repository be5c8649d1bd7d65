"""Annealing over moves and swaps, with broken hard rules priced rather than forbidden."""

from typing import NamedTuple

from evott.kernels.common.chance import draw, exponential, scaled
from evott.kernels.common.compiling import inline, kernel
from evott.kernels.common.raw import raw
from evott.kernels.common.simd import (
    LOOKUP_ENTRIES,
    PRICE_LANES,
    SET_WORDS,
    SHORT_LOOKUP_ENTRIES,
    gather,
    lanes_at_most,
    load,
    look_up,
    look_up_short,
    lowest_bit,
    splat,
    store,
    where,
)
from evott.kernels.post_enrolment.board import BLOCK, CANDIDATES, CLOSED, FEW_ROOMS, Array, Board
from evott.kernels.post_enrolment.prices import (
    TICKS,
    TURNS,
    adapt_prices,
    carry,
    carry_both,
    pays_penalty,
    penalty,
    settle,
)
from evott.kernels.post_enrolment.rooms import fits_in_place_of
from evott.kernels.post_enrolment.slots import conflicts_in, write_slots
from evott.kernels.post_enrolment.students import (
    in_ticks,
    is_costly,
    soft_cost,
    swap_change,
    tally_day,
    trade_students,
)

SAMPLE_TURNS = 2048


class Prices(NamedTuple):
    """What a stretch of annealing accepts. All are whole numbers, so that runs repeat."""

    heat: int  # in ticks: the mean of the worsening that a visit accepts
    soft_weight: int  # in ticks: see the board's `fineness`
    slack: int  # in ticks: the fall in soft cost that a swap may count on before it is counted
    room_price: int
    step: int  # the surcharge on a broken pair or link
    memory: int  # for how many rounds
    round_sweeps: int
    idle_visits: int  # of 256: how often an event that costs nothing gets its turn
    strict: bool  # break nothing, whatever it would gain


@inline
def _price_swaps(board: Board, event: int, column: int, bound: int, room_price: int) -> int:
    """Price the swaps with 32 partners; returns a bit for each that is within the bound."""
    slots = load(board.slot, column)
    ours = look_up_short(board.slot_prices, slots)  # always, so that its table is made only once
    if board.n_slots >= SHORT_LOOKUP_ENTRIES:
        ours = look_up(board.slot_prices, slots)
        if board.n_slots >= LOOKUP_ENTRIES:
            ours = gather(board.slot_prices, slots)
    theirs = load(board.price[board.slot[event]], column) - load(board.pays, column)
    clash = load(board.clash_price[event], column)
    swaps = ours + theirs - clash - clash
    short = splat(room_price)
    swaps = where(load(board.needs, column) & splat(board.offers[event]), swaps, swaps + short)
    swaps = where(load(board.offers, column) & splat(board.needs[event]), swaps, swaps + short)
    store(board.swap_prices, column, swaps)
    return lanes_at_most(swaps, splat(bound))


@inline
def _price_block(board: Board, event: int, column: int, bound: int, room_price: int) -> int:
    low = _price_swaps(board, event, column, bound, room_price)
    return low | _price_swaps(board, event, column + PRICE_LANES, bound, room_price) << PRICE_LANES


@inline
def _list_partners(board: Board, event: int, bound: int, room_price: int, bits: int) -> int:
    """Fill `board.candidates` with partners whose price is within the bound; returns how many."""
    for slot in range(board.n_slots):
        board.slot_prices[slot] = board.price[slot, event]
    board.slot_prices[board.slot[event]] = board.slot_prices[board.n_slots] = CLOSED
    columns = board.slot.shape[0]
    # Where the list fills early, starting at the holes now and then keeps plain moves in play.
    start = scaled(bits >> 2, columns) if bits & 3 else board.n_events
    column, found = start & -BLOCK, 0
    ahead = _price_block(board, event, column, bound, room_price)
    for left in range(columns // BLOCK - 1, -1, -1):
        within, following = ahead, column + BLOCK if column + BLOCK < columns else 0
        if left:  # priced before the listing, to go on while its branches are mispredicted
            ahead = _price_block(board, event, following, bound, room_price)
        while True:
            for _ in range(2):  # written whether there or not, to spare a mispredicted branch
                board.candidates[found] = column + lowest_bit(within)
                found += within != 0
                within &= within - 1
            if not within:
                break
        if found >= CANDIDATES:
            break
        column = following
    return found


@inline
def _is_allowed(board: Board, event: int, partner: int, spare: int, prices: Prices) -> bool:
    """The last word on a swap that has `spare` ticks left: what the prices could not see."""
    here, there = board.slot[event], board.slot[partner]
    if here == there or not (board.is_open[event, there] and board.is_open[partner, here]):
        return False
    if board.n_rooms <= FEW_ROOMS and not prices.strict:
        return True
    short = 0
    for mover, leaver in ((event, partner), (partner, event)):
        if mover < board.n_events:
            # Parting two meetings of a course can save more than a broken rule costs.
            if prices.strict and conflicts_in(board, mover, board.slot[leaver], leaver):
                return False
            short += not fits_in_place_of(board, mover, leaver)
    return short == 0 or (short * prices.room_price * TICKS <= spare and not prices.strict)


@inline
def _swap(board: Board, event: int, partner: int, room_price: int) -> None:
    here, there = board.slot[event], board.slot[partner]
    if partner < board.n_events:
        carry_both(board, event, partner, here, there)
    else:
        carry(board, event, here, there)
    for slot, leaver, comer in ((here, event, partner), (there, partner, event)):
        trade_students(board, slot, leaver, comer)
        settle(board, slot, room_price)
    for slot in (here, there):
        tally_day(board, board.day_of[slot])


@inline
def _penalty_change(board: Board, event: int, partner: int) -> int:
    """The part of a priced swap that is for broken rules."""
    here, there = board.slot[event], board.slot[partner]
    base = board.base_price[there, event] - board.base_price[here, event]
    base += board.base_price[here, partner] - board.base_price[there, partner]
    return board.swap_prices[partner] - board.pays[event] - base


@inline
def _choose_partner(board: Board, event: int, prices: Prices) -> tuple[int, int, int]:
    """The first acceptable partner or -1, the change in soft cost, and the swaps counted."""
    bits = draw(board.chance)
    limit = exponential(bits, prices.heat)
    bound = min((limit + prices.slack) // TICKS + board.pays[event], CLOSED // 2)
    found = _list_partners(board, event, bound, prices.room_price, bits >> 12)
    index, counted = scaled(bits >> 40, found), 0
    for _ in range(found):
        partner = board.candidates[index]
        index = index + 1 if index + 1 < found else 0
        later = board.is_last[board.slot[partner]] - board.is_last[board.slot[event]]
        fine = board.swap_prices[partner] - board.pays[event]
        fine -= later * (board.late_price[event] - board.late_price[partner])
        if board.slot[partner] == board.n_slots:
            continue
        if prices.strict and _penalty_change(board, event, partner) > 0:
            continue
        change = swap_change(board, event, partner)
        change += later * board.late_weight * (board.size[event] - board.size[partner])
        spare = limit - TICKS * fine - (prices.soft_weight * change >> board.fineness)
        counted += 1
        if spare >= 0 and _is_allowed(board, event, partner, spare, prices):
            return partner, change, counted
    return -1, 0, counted


@inline
def _deserves_visit(board: Board, event: int, prices: Prices) -> bool:
    if board.slot[event] == board.n_slots:
        return False
    by_chance = draw(board.chance) & 255 < prices.idle_visits
    return by_chance | pays_penalty(board, event) | is_costly(board, event)


@inline
def _find_payer(board: Board, suspect: int) -> int:
    """An event that breaks a rule, or -1. The last one found is the likeliest."""
    if pays_penalty(board, suspect):
        return suspect
    for event in range(board.n_events):
        if pays_penalty(board, event):
            return event
    return -1


@inline
def _work_of(board: Board) -> tuple[int, int, int]:
    """A visit, a count of soft cost and a swap, in units of about equal time."""
    vectors = board.slot.shape[0] // PRICE_LANES
    sets = -(-board.attends.shape[1] // SET_WORDS)  # whatever step this processor takes
    members = board.n_events // board.n_slots
    swap = 40 + 6 * vectors + (8 + 2 * sets) * members + 20 * sets
    looked_up = board.has_own_costs * board.students.shape[0] // board.n_events
    visit = 10 + board.n_slots // 2 + 4 * vectors
    return visit, 8 + 12 * sets + 2 * looked_up, swap + 3 * looked_up


@kernel
def anneal(
    board: Board, prices: Prices, work: int, best: Array, best_soft: int
) -> tuple[int, int, int]:
    """Sweep over the events until `work` is done, or nothing is left to gain.

    A state that pays no penalty and costs less than `best_soft` is written to `best`. Returns
    that best cost, the mean priced cost in ticks over the second half, and the visits made.
    """
    board = raw(board)
    visit_work, count_work, swap_work = _work_of(board)
    event, turns = board.ledger[TURNS] % board.n_events, board.ledger[TURNS]
    soft, half, suspect, visits, samples, sampled = soft_cost(board), work // 2, 0, 0, 0, 0
    changed = True
    while True:
        if changed and soft < best_soft:
            payer = _find_payer(board, suspect)
            suspect = max(payer, 0)
            if payer < 0:
                best_soft = soft
                write_slots(board, best)
        done = work <= 0 or best_soft == 0
        if done or (work < half and turns % SAMPLE_TURNS == 0):
            sampled += in_ticks(board, prices.soft_weight, soft)
            sampled += TICKS * penalty(board, prices.room_price)
            samples += 1
        if done:
            break
        event = event + 1 if event + 1 < board.n_events else 0
        turns, work, changed = turns + 1, work - count_work // 2, False
        if turns >= prices.round_sweeps * board.n_events:
            adapt_prices(board, prices.step, prices.memory)
            turns = 0
        if _deserves_visit(board, event, prices):
            partner, change, counted = _choose_partner(board, event, prices)
            visits, work = visits + 1, work - visit_work - counted * count_work
            if partner >= 0:
                _swap(board, event, partner, prices.room_price)
                soft, work, changed = soft + change, work - swap_work, True
    board.ledger[TURNS] = turns
    return best_soft, sampled // samples, visits
