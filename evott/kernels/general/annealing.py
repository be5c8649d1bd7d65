"""Annealing over times, rooms and sections, with broken rules priced rather than forbidden."""

from typing import NamedTuple

from evott.kernels.common.chance import draw, exponential, scaled
from evott.kernels.common.compiling import inline, kernel
from evott.kernels.costs.packing import TICKS, Array
from evott.kernels.general.board import (
    ALTERED,
    BROKEN,
    MOVED,
    MOVES,
    NONE,
    PLAIN,
    SAME_DAY,
    SOFT,
    SUSPECTS,
    UNLIMITED,
    WORK,
    Board,
    Prices,
)
from evott.kernels.general.measuring import part_of
from evott.kernels.general.recounting import cost_in_ticks
from evott.kernels.general.students import try_sections
from evott.kernels.general.visits import try_room, try_time

RANKS = 1 << 20  # more than any count that shares a part of a score with another
HIGHEST_FACTOR = 1024 * PLAIN


class Mix(NamedTuple):
    """Of 1,024 visits, those up to each of three numbers are of that sort. The rest try times."""

    sections: int
    rooms: int
    chains: int
    focus: int  # of 1,024 visits to meetings: those to one that breaks a rule
    section_heat: int  # of 1,024: the share of the heat that students choose under
    idle_odds: int
    round_work: int  # between two rounds of surcharges
    surcharge: int  # of 1,024: how much dearer a broken rule gets in a round
    fading: int  # of PLAIN: how much of its surcharge any rule loses


@inline
def _visit(board: Board, prices: Prices, mix: Mix) -> bool:
    bits = draw(board.chance)
    threshold, sort = exponential(bits, prices.heat), bits >> 12 & 1023
    if sort < mix.sections:
        return try_sections(board, prices, threshold * mix.section_heat >> 10, mix.idle_odds)
    event = scaled(bits >> 22, board.n_events)
    if bits >> 42 & 1023 < mix.focus and board.ledger[BROKEN] and board.ledger[SUSPECTS]:
        event = board.suspects[scaled(bits >> 22, board.ledger[SUSPECTS])]
    event, board.ledger[WORK] = board.leader[event], board.ledger[WORK] + 5
    if board.option[event] == NONE:
        return False
    if sort < mix.rooms:
        return try_room(board, prices, event, threshold)
    return try_time(
        board, prices, event, threshold, prices.ejection if sort < mix.chains else UNLIMITED
    )


@inline
def _surcharge(board: Board, prices: Prices, mix: Mix) -> None:
    """Make each broken rule dearer, let the others fade, and list the meetings that break any."""
    n = 0
    for rule in range(board.n_hard):
        factor = board.factor[rule]
        if factor > PLAIN or board.amount[rule]:
            factor -= (factor - PLAIN) * mix.fading // PLAIN + (factor > PLAIN and mix.fading > 0)
            if board.amount[rule]:
                factor = min(factor + (factor * mix.surcharge >> 10), HIGHEST_FACTOR)
                if rule < board.room_rule and n < board.n_events:
                    board.suspects[n], board.suspects[n + 1] = (
                        board.edge_ends[rule, 0],
                        board.edge_ends[rule, 1],
                    )
                    n += 2
            board.factor[rule], board.price[rule] = factor, prices.rule_price * (factor >> 8) >> 8
    for event in range(board.n_events * (board.ledger[BROKEN] > 0)):
        if board.option[event] != NONE and part_of(board, event, False)[0]:
            board.suspects[n], n = event, n + 1
    board.ledger[SUSPECTS] = n
    board.ledger[WORK] += (board.n_hard >> 1) + 6 * board.n_events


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


@inline
def _write_state(board: Board, state: Array) -> None:
    events = board.n_events
    for event in range(events):
        state[event], state[events + event] = board.option[event], board.seat[event]
    for choice in range(board.section.shape[0]):
        state[2 * events + choice] = board.section[choice]
    board.ledger[WORK] += events + board.section.shape[0] >> 2


@kernel
def anneal(
    board: Board, prices: Prices, mix: Mix, work: int, best: Array, record: tuple[int, int]
) -> tuple[bool, int, int]:
    """Make random visits until `work` is done, or nothing is left to gain.

    A state that breaks no rule and scores below `record` is written to `best`. Returns whether one
    was, and the mean cost and broken rules over the second half, both times TICKS.
    """
    ledger = board.ledger
    ledger[WORK] = next_round = samples = cost = broken = 0
    changed, is_found = True, False
    while True:
        if changed and _score(board, prices) < record:
            record, is_found = _score(board, prices), True
            _write_state(board, best)
        done = ledger[WORK] >= work or record[0] | record[1] == 0
        if done or ledger[WORK] >= next_round:
            next_round = ledger[WORK] + mix.round_work
            if done or 2 * ledger[WORK] > work:
                cost, broken = cost + cost_in_ticks(board, prices), broken + ledger[BROKEN]
                samples += 1
            if done:
                return is_found, cost // samples, TICKS * broken // samples
            if not prices.strict:
                _surcharge(board, prices, mix)
        changed = _visit(board, prices, mix)
        ledger[MOVES] += changed
