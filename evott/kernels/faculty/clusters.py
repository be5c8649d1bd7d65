"""Moving neighbouring one-period meetings to another day together.

Meetings that follow each other in some group's day are bound: either would cost more alone. At a
low temperature no single move parts them, and so none could change their day.
"""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.costs.packing import SOFT_BITS, TICKS
from evott.kernels.faculty.board import MOVERS, TRIES, WORK, Board
from evott.kernels.faculty.clashes import count_in, event_in, own_entry, price_in
from evott.kernels.faculty.courses import day_change
from evott.kernels.faculty.moves import Estimate, add_mover, begin_move, is_moving


@inline
def _is_bound(board: Board, row: int, period: int, beside: int) -> bool:
    """Whether the day would cost less without the meeting beside, once this one has left."""
    rest = row & ~(1 << period)
    return board.cost_table[rest] > board.cost_table[rest & ~(1 << beside)]


@step
def _add_bound(board: Board, event: int) -> None:
    """Its neighbours that are bound to it become movers, as yet with no new cell."""
    cell, day = board.slot[event], board.day_of[board.slot[event]]
    period = cell - day * board.stride
    for side in (-1, 1):
        if 0 <= period + side <= board.last_period[day]:
            for index in range(board.member_start[event], board.member_end[event]):
                group = board.members[index]
                if _is_bound(board, board.shown[group, day], period, period + side):
                    for place in range(board.agenda_start[group], board.agenda_end[group]):
                        other = board.agenda[place]
                        if board.slot[other] == cell + side and not is_moving(board, other):
                            add_mover(board, other, cell + side, board.room[other])
                    board.ledger[WORK] += board.agenda_end[group] - board.agenda_start[group] >> 1
    board.ledger[WORK] += 4 + 2 * (board.member_end[event] - board.member_start[event])


@inline
def _send(board: Board, event: int, cell: int) -> bool:
    """Whoever is in its way there becomes a mover. Returns whether it can go."""
    if not (board.is_single[event] and board.is_open[board.kind[event], cell]):
        return False
    board.new_slot[event], entry = cell, board.clash[board.kind[event], cell]
    if count_in(entry) == 1 and not is_moving(board, event_in(entry)):
        add_mover(board, event_in(entry), cell, board.room[event_in(entry)])
    return count_in(entry) <= 1


@inline
def _grow(board: Board, bound: int, here: int, there: int, direction: int) -> bool:
    """The two cells trade, and so do those on either side of them, perhaps crosswise.

    The first `bound` movers have their neighbours among the movers already.
    """
    done = 0
    while done < board.ledger[MOVERS] <= board.largest_cluster:
        event, done = board.movers[done], done + 1
        cell = board.slot[event]
        source, goal = (here, there) if board.day_of[cell] == board.day_of[here] else (there, here)
        day = board.day_of[goal]
        period = goal - day * board.stride + direction * (cell - source)
        board.ledger[WORK] += 5
        if not 0 <= period <= board.last_period[day]:
            return False
        if not _send(board, event, day * board.stride + period):
            return False
        if done > bound:
            _add_bound(board, event)
    return done == board.ledger[MOVERS]


@inline
def _toggle(board: Board, group: int, cell: int) -> int:
    """In the row that the group's day has. Returns the change in its soft cost."""
    day = board.day_of[cell]
    before = board.shown[group, day]
    board.shown[group, day] = after = before ^ 1 << cell - day * board.stride
    return (board.cost_table[after] & SOFT_BITS) - (board.cost_table[before] & SOFT_BITS)


@step
def _toggle_days(board: Board) -> int:
    """What the move does to the groups' days, if none has a clash. Doing it again undoes it."""
    change = 0
    for index in range(board.ledger[MOVERS]):
        event = board.movers[index]
        for place in range(board.member_start[event], board.member_end[event]):
            group = board.members[place]
            own = _toggle(board, group, board.slot[event])
            change += board.people[group] * (own + _toggle(board, group, board.new_slot[event]))
        board.ledger[WORK] += 2 + 2 * (board.member_end[event] - board.member_start[event])
    return TICKS * change


@inline
def _estimate(board: Board) -> tuple[int, Estimate]:
    """About what the movers' courses pay for their new days, and the other changes."""
    spread = clashes = 0
    for index in range(board.ledger[MOVERS]):
        event = board.movers[index]
        course, cell = board.course[event], board.slot[event]
        today, day = board.day_of[cell], board.day_of[board.new_slot[event]]
        spread += day_change(board, course, today, board.on_day[course, day] == 0)
        clashes += price_in(board.clash[board.kind[event], cell] - own_entry(board, event))
    days = _toggle_days(board)
    _toggle_days(board)
    board.ledger[WORK] += 4 * board.ledger[MOVERS]
    return spread, Estimate(days, -clashes)


@step
def propose_cluster(board: Board, event: int, threshold: int) -> tuple[bool, Estimate]:
    here, done = board.slot[event], 0
    begin_move(board)
    add_mover(board, event, here, board.room[event])
    while done < board.ledger[MOVERS] <= board.largest_cluster:
        _add_bound(board, board.movers[done])
        done += 1
    for _ in range(board.cluster_tries if 1 < done == board.ledger[MOVERS] else 0):
        bits = draw(board.chance)
        day = scaled(bits >> 2, board.n_days)
        if day != board.day_of[here]:
            begin_move(board)
            for index in range(done):
                add_mover(board, board.movers[index], here, board.room[board.movers[index]])
            there = day * board.stride + scaled(bits >> 22, board.last_period[day] + 1)
            board.ledger[TRIES] += 1
            if _grow(board, done, here, there, 1 - 2 * (bits & 1)):
                spread, estimate = _estimate(board)
                if spread + estimate.days + estimate.clashes <= threshold:
                    return True, estimate
        board.ledger[WORK] += 3 + done
    return False, Estimate(0, 0)
