"""Each group's days, and what they cost.

`spans` adds up each meeting's set of periods, and above them its length. Where the set has as
many bits as the lengths sum to, nothing overlaps and it is the day's busy periods. Other days are
counted from the group's list of events.
"""

from evott.kernels.common.bits import bit_count
from evott.kernels.common.compiling import inline, kernel, step
from evott.kernels.common.simd import add_eight, eight_of, load_eight, lowest_bit
from evott.kernels.costs.days import plain_cost, plain_day, weighed
from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS, TICKS
from evott.kernels.faculty.board import BROKEN, LANES, NO_ROOM, PENALTY, SOFT, TOUCHED, WORK, Board
from evott.model.rules.day_costs import Day

LENGTH_SHIFT = 47
PERIOD_BITS = (1 << LENGTH_SHIFT) - 1


@inline
def span_of(board: Board, event: int, cell: int) -> int:
    return ((1 << board.length[event]) - 1) << cell - board.day_of[cell] * board.stride


@inline
def tally(board: Board, event: int, cell: int, sign: int, first: int, end: int) -> None:
    """Add a meeting to the day of the groups in `members[first:end]`, or take it off."""
    day, span = board.day_of[cell], span_of(board, event, cell)
    summand = sign * (span + (board.length[event] << LENGTH_SHIFT))
    for index in range(first, end):
        board.spans[board.members[index], day] += summand
    if board.has_lengths:
        for index in range(first, end):
            board.starts[board.members[index], day] += sign * (span & -span)


@inline
def _building_of(board: Board, event: int) -> int:
    return -1 if board.room[event] == NO_ROOM else board.building[board.room[event]]


@inline
def _changes_building(board: Board, event: int, meetings: int) -> bool:
    for index in range(meetings):
        before = board.listed[index]
        if board.slot[before] + board.length[before] == board.slot[event]:
            left, entered = _building_of(board, before), _building_of(board, event)
            if left != entered and min(left, entered) >= 0:
                return True
    return False


@inline
def _most_at_once(board: Board, cell: int, meetings: int) -> int:
    most = 0
    for layer in range(board.holder.shape[0] // board.n_cells):
        held = 0
        for index in range(meetings):
            event = board.listed[index]
            if 0 <= cell - board.slot[event] < board.length[event]:
                held += board.layers[event] >> layer & 1
        most = max(most, held)
    return most


@step
def listed_day(board: Board, group: int, day: int) -> Day:
    first_cell, busy, twice, meetings = day * board.stride, 0, 0, 0
    for index in range(board.agenda_start[group], board.agenda_end[group]):
        event = board.listed[meetings] = board.agenda[index]
        meetings += (board.slot[event] >= first_cell) & (
            board.slot[event] < first_cell + board.stride
        )
    for index in range(meetings):
        span = span_of(board, board.listed[index], board.slot[board.listed[index]])
        busy, twice = busy | span, twice | busy & span
    clashes = isolated = late = changes = 0
    for index in range(meetings):
        event = board.listed[index]
        span = span_of(board, event, board.slot[event])
        isolated += (span << 1 | span >> 1) & ~span & busy == 0
        late += span >> board.last_period[day] & 1
        if board.has_buildings and not span & -span & board.after_break[day]:
            changes += _changes_building(board, event, meetings)
    while twice:
        clashes += _most_at_once(board, first_cell + lowest_bit(twice), meetings) - 1
        twice &= twice - 1
    board.ledger[WORK] += 16 + board.agenda_end[group] - board.agenda_start[group]
    return Day(board.last_period[day] + 1, busy, meetings, clashes, isolated, late, changes)


@inline
def week_as_day(board: Board, group: int) -> Day:
    days = 0
    for day in range(board.n_days):
        days |= (board.spans[group, day] != 0) << day
    return Day(board.n_days, days, 0, 0, 0, 0, 0)


@step
def _listed_cost(board: Board, group: int, day: int) -> int:
    held = week_as_day(board, group) if day == board.n_days else listed_day(board, group, day)
    return weighed(board, board.who[group], day, held)


@inline
def _cost_of(board: Board, group: int, day: int) -> int:
    busy = board.spans[group, day] & PERIOD_BITS
    starts = board.starts[group, day] if board.has_lengths else busy
    overlaps = bit_count(busy) != board.spans[group, day] >> LENGTH_SHIFT
    if overlaps or (board.has_buildings and starts & busy << 1):
        return _listed_cost(board, group, day)
    return plain_cost(board, board.who[group], day, busy, starts)


@inline
def cost_with(board: Board, group: int, day: int, span: int) -> int:
    """About what the day would cost with a meeting in these periods added, or with none.

    It overlooks changes of building, and takes a day that has a clash already to stay as it is.
    """
    who, busy = board.who[group], board.spans[group, day] & PERIOD_BITS
    if bit_count(busy) != board.spans[group, day] >> LENGTH_SHIFT:
        return board.day_cost[group, day]
    starts = board.starts[group, day] if board.has_lengths else busy
    cost = plain_cost(board, who, day, busy | span, starts | span & -span)
    return cost + board.overlap_weight[who] * bit_count(busy & span)


@inline
def _charge(board: Board, group: int, day: int, cost: int) -> None:
    before, board.day_cost[group, day] = board.day_cost[group, day], cost
    board.ledger[SOFT] += board.people[group] * ((cost & SOFT_BITS) - (before & SOFT_BITS))
    if board.has_hard_days:
        broken = (cost >> HARD_SHIFT) - (before >> HARD_SHIFT)
        board.ledger[BROKEN] += broken
        board.ledger[PENALTY] += broken * board.group_price[group]


@inline
def _note(board: Board, group: int, day: int) -> None:
    entry = board.touched[board.ledger[TOUCHED]]
    entry[0], entry[1], entry[2] = group, day, board.day_cost[group, day]
    board.ledger[TOUCHED] += 1


@step
def recount(board: Board, day: int, first: int, end: int) -> None:
    """Count that day anew for the groups in `members[first:end]`, noting what it cost before."""
    for index in range(first, end):
        group = board.members[index]
        _note(board, group, day)
        _charge(board, group, day, _cost_of(board, group, day))
        if board.has_week_costs:
            _note(board, group, board.n_days)
            _charge(board, group, board.n_days, _listed_cost(board, group, board.n_days))
    board.ledger[WORK] += 4 + 2 * (end - first)


@step
def take_back_costs(board: Board) -> None:
    for index in range(board.ledger[TOUCHED] - 1, -1, -1):
        entry = board.touched[index]
        _charge(board, entry[0], entry[1], entry[2])


@inline
def _show(board: Board, group: int, day: int) -> None:
    """Bring `cell_costs` up to date with a day. One with a clash stays in them as it last was."""
    busy = board.spans[group, day] & PERIOD_BITS
    row, before = board.table_start[board.who[group], day] + busy, board.shown[group, day]
    if row == before or bit_count(busy) != board.spans[group, day] >> LENGTH_SHIFT:
        return
    board.shown[group, day] = row
    first, end = board.kind_start[group], board.kind_start[group + 1]
    for period in range(0, board.stride, LANES):
        change = load_eight(board.step_table[row], period)
        change -= load_eight(board.step_table[before], period)
        change *= eight_of(TICKS * board.people[group])
        for index in range(first, end):
            add_eight(board.cell_costs[board.kinds[index]], day * board.stride + period, change)
        board.ledger[WORK] += 3 + (end - first >> 1)


@step
def show_touched(board: Board) -> None:
    if board.has_cell_costs:
        for index in range(board.ledger[TOUCHED]):
            if board.touched[index, 1] < board.n_days:
                _show(board, board.touched[index, 0], board.touched[index, 1])


@step
def count_all_days(board: Board) -> None:
    for group in range(board.people.shape[0]):
        for day in range(board.n_days):
            _charge(board, group, day, _cost_of(board, group, day))
            if board.has_cell_costs:
                _show(board, group, day)
        if board.has_week_costs:
            _charge(board, group, board.n_days, _listed_cost(board, group, board.n_days))


@kernel
def tabulate(board: Board, who: int, day: int) -> None:
    """Fill the tables' rows for that day, for meetings of one period."""
    first, periods = board.table_start[who, day], board.last_period[day] + 1
    for busy in range(1 << periods):
        held = plain_day(busy, busy, periods - 1)
        board.cost_table[first + busy] = weighed(board, who, day, held)
    for busy in range(1 << periods if board.has_cell_costs else 0):
        for period in range(periods):
            taken = board.cost_table[first + (busy | 1 << period)]
            left = board.cost_table[first + (busy & ~(1 << period))]
            board.step_table[first + busy, period] = (taken & SOFT_BITS) - (left & SOFT_BITS)
