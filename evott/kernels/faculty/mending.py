"""Making any state one that breaks no rule, by leaving blocks out."""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, kernel
from evott.kernels.faculty.board import BROKEN, NOWHERE, UNLIMITED, WORK, Board
from evott.kernels.faculty.estimates import clashes_at
from evott.kernels.faculty.measuring import broken_by
from evott.kernels.faculty.moves import Estimate, Prices, add_block, attempt, begin_move


@inline
def _force(board: Board, block: int, option: int, strict: bool) -> bool:
    begin_move(board)
    add_block(board, block, option)
    return attempt(board, Prices(0, 0, 0, 0, 0, 0, 0, strict), UNLIMITED, Estimate(0, 0))


@inline
def _worst_offence(board: Board) -> int:
    worst = 0
    for event in range(board.n_events):
        if board.slot[event] != NOWHERE:
            worst = max(worst, _offence(board, event))
    return worst


@inline
def _offence(board: Board, event: int) -> int:
    """Small events that break much go first."""
    return -(-(broken_by(board, event) << 20) // (board.distance[event] + 1))


@kernel
def mend(board: Board, work: int) -> None:
    """Unplace what breaks a rule. Then, while `work` lasts, put back what fits as it is."""
    while board.ledger[BROKEN]:
        worst = _worst_offence(board)
        for event in range(board.n_events):
            if board.slot[event] != NOWHERE and 4 * _offence(board, event) > 3 * worst:
                _force(board, board.block[event], NOWHERE, False)
    board.ledger[WORK] = 0
    for block in range(board.n_options.shape[0]):
        options = board.n_options[block]
        if board.slot[board.block_events[board.block_start[block]]] == NOWHERE:
            start = scaled(draw(board.chance), options) if work else 0
            for offset in range(options * (board.ledger[WORK] < work)):
                option = (start + offset) % options
                if clashes_at(board, block, option)[0] == 0 and _force(board, block, option, True):
                    break
