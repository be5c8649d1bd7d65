"""Annealing over cells, rooms and sections, with broken rules priced rather than forbidden."""

from typing import NamedTuple

from evott.kernels.common.chance import draw, exponential, scaled
from evott.kernels.common.compiling import inline, kernel
from evott.kernels.costs.packing import TICKS, Array
from evott.kernels.faculty.blocks import propose_block
from evott.kernels.faculty.board import (
    ALTERED,
    BROKEN,
    MOVED,
    MOVES,
    NO_ROOM,
    NOWHERE,
    SAME_DAY,
    SOFT,
    TRIES,
    UNLIMITED,
    WORK,
    Board,
)
from evott.kernels.faculty.chains import propose_chain
from evott.kernels.faculty.clusters import propose_cluster
from evott.kernels.faculty.laying_out import write_state
from evott.kernels.faculty.moves import Estimate, Prices, attempt, cost_in_ticks
from evott.kernels.faculty.room_moves import propose_rooms
from evott.kernels.faculty.scans import propose_scanned
from evott.kernels.faculty.sections import try_sections
from evott.kernels.faculty.surcharges import surcharge

RANKS = 1 << 20  # more than any count that shares a part of a score with another


class Mix(NamedTuple):
    """Of 256 visits, those up to each of four numbers are of that sort.

    The rest scan where meetings have lengths, and otherwise follow chains.
    """

    sections: int
    rooms: int
    blocks: int
    clusters: int
    section_heat: int  # of 256: the share of the heat that students choose under
    round_work: int  # between two rounds of surcharges


@inline
def _visit(board: Board, prices: Prices, mix: Mix) -> bool:
    bits = draw(board.chance)
    threshold, sort = exponential(bits, prices.heat), bits >> 12 & 255
    if sort < mix.sections:
        board.ledger[TRIES] += 1
        return try_sections(board, prices, threshold * mix.section_heat >> 8)
    event = scaled(bits >> 20, board.n_events)
    board.ledger[WORK] += 2
    if board.slot[event] == NOWHERE:
        return False
    if sort < mix.rooms:
        board.ledger[TRIES] += 1
        estimate = Estimate(-UNLIMITED * board.has_buildings, 0)
        is_found = board.room[event] != NO_ROOM
        is_found = is_found and propose_rooms(board, event, threshold, draw(board.chance))
    elif sort >= mix.blocks and board.has_lengths:
        is_found, estimate = propose_scanned(board, event, threshold)
    elif sort < mix.blocks or not board.is_single[event]:
        is_found, estimate = propose_block(board, prices, event, threshold)
    elif sort < mix.clusters:
        is_found, estimate = propose_cluster(board, event, threshold)
    else:
        is_found, estimate = propose_chain(board, event, threshold, draw(board.chance))
    return is_found and attempt(board, prices, threshold, estimate)


@inline
def _score(board: Board, prices: Prices) -> tuple[int, int]:
    """Orders the states that break no rule, as a cost's rank does."""
    ledger = board.ledger
    if ledger[BROKEN] or not prices.soft_weight:
        return UNLIMITED * (ledger[BROKEN] > 0), 0
    if board.keeps_first:
        changes = (ledger[MOVED] * RANKS + ledger[ALTERED]) * RANKS + ledger[SAME_DAY]
        return changes, ledger[SOFT] * RANKS
    return ledger[SAME_DAY], ledger[SOFT] * RANKS + ledger[ALTERED]


@kernel
def anneal(
    board: Board, prices: Prices, mix: Mix, work: int, best: Array, record: tuple[int, int]
) -> tuple[bool, int, int, int]:
    """Visit random events until `work` is done, or nothing is left to gain.

    A state that breaks no rule and scores below `record` is written to `best`. Returns whether one
    was, the mean cost and broken rules over the second half, both times TICKS, and the rounds that
    found no rule broken.
    """
    ledger = board.ledger
    ledger[WORK] = next_round = valid_rounds = samples = cost = broken = 0
    changed, is_found = True, False
    while True:
        if changed and _score(board, prices) < record:
            record, is_found = _score(board, prices), True
            write_state(board, best)
        done = ledger[WORK] >= work or record[0] | record[1] == 0
        if done or ledger[WORK] >= next_round:
            next_round = ledger[WORK] + mix.round_work
            if done or 2 * ledger[WORK] > work:
                cost, broken = cost + cost_in_ticks(board, prices), broken + ledger[BROKEN]
                samples += 1
            if done:
                return is_found, cost // samples, TICKS * broken // samples, valid_rounds
            valid_rounds += ledger[BROKEN] == 0
            if ledger[BROKEN] and prices.surcharge:
                surcharge(board, prices.surcharge)
        changed = _visit(board, prices, mix)
        ledger[MOVES] += changed
