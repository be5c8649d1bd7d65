"""About what a block would pay at each of its options, all at once, where meetings have lengths.

What a meeting adds to a day from each start is a row of `start_costs`. Rows are remembered by the
day's entry in `others`: the periods of its other meetings, and above them their starts.
"""

from evott.kernels.common.bits import bit_count
from evott.kernels.common.compiling import inline, step
from evott.kernels.common.simd import add_eight, eight_of, load_eight
from evott.kernels.costs.days import SCRAMBLER, plain_cost
from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS, TICKS
from evott.kernels.faculty.board import DEAREST, LANES, NOWHERE, TRIES, WORK, Board
from evott.kernels.faculty.clashes import own_entry, price_in
from evott.kernels.faculty.courses import day_change
from evott.kernels.faculty.days import span_of
from evott.kernels.faculty.estimates import cell_price

START_ROWS = 1 << 15  # of soft costs, in ticks; as many of broken rules follow them
LONGEST_DAY = 32
PERIODS = (1 << LONGEST_DAY) - 1


@step
def _fill_row(board: Board, row: int, who: int, day: int, length: int) -> None:
    """All of it is written, since days of several lengths may share it."""
    busy, starts = board.others[day] & PERIODS, board.others[day] >> LONGEST_DAY & PERIODS
    before = plain_cost(board, who, day, busy, starts)
    for start in range(board.stride):
        cost, span = before, (1 << length) - 1 << start
        if start + length <= board.last_period[day] + 1:
            cost = plain_cost(board, who, day, busy | span, starts | board.counts_meetings << start)
            cost += board.overlap_weight[who] * bit_count(busy & span)
        soft = TICKS * ((cost & SOFT_BITS) - (before & SOFT_BITS))
        board.start_costs[row, start] = max(min(soft, DEAREST), -DEAREST)
        if board.has_hard_days:
            broken = (cost >> HARD_SHIFT) - (before >> HARD_SHIFT)
            board.start_costs[START_ROWS + row, start] = broken


@inline
def _row_for(board: Board, who: int, day: int, length: int) -> int:
    key, sort = board.others[day], board.table_start[who, day] + length
    row = (key + (sort << 36)) * SCRAMBLER >> 48 & START_ROWS - 1
    if board.start_keys[row, 0] != key or board.start_keys[row, 1] != sort:
        board.start_keys[row, 0], board.start_keys[row, 1] = key, sort
        _fill_row(board, row, who, day, length)
    return row


@inline
def _add_row(board: Board, row: int, day: int, factor: int) -> None:
    for period in range(0, LONGEST_DAY, LANES):  # a loop of fixed length is unrolled
        if period < board.stride:
            prices = load_eight(board.start_costs[row], period)
            if factor != 1:  # few processors multiply such lanes fast
                prices *= eight_of(factor)
            add_eight(board.cell_prices, day * board.stride + period, prices)


@inline
def _note_other_meetings(board: Board, group: int, block: int) -> None:
    for index in range(board.agenda_start[group], board.agenda_end[group]):
        event = board.agenda[index]
        cell = max(board.slot[event], 0)
        counts = (board.block[event] != block) & (board.slot[event] != NOWHERE)
        span = span_of(board, event, cell) * counts
        start = span & -span & -board.counts_meetings
        board.others[board.day_of[cell]] |= span | start << LONGEST_DAY
    board.ledger[WORK] += board.agenda_end[group] - board.agenda_start[group]


@inline
def _price_cells(board: Board, event: int) -> None:
    """What it would pay from each cell, with its block out of the way."""
    prices, clashes = board.cell_prices, board.clash[board.kind[event]]
    for cell in range(board.n_cells):
        prices[cell] = cell_price(board, event, cell)
    for later in range(board.length[event]):
        for cell in range(board.n_cells - later):
            prices[cell] += price_in(clashes[cell + later])
    for index in range(board.member_start[event], board.member_end[event]):
        group = board.members[index]
        _note_other_meetings(board, group, board.block[event])
        for day in range(board.n_days):
            row = _row_for(board, board.who[group], day, board.length[event])
            _add_row(board, row, day, board.people[group])
            if board.has_hard_days:
                _add_row(board, START_ROWS + row, day, board.group_price[group])
            board.others[day] = 0
        board.ledger[WORK] += board.n_days + (board.n_cells >> 4)
    board.ledger[WORK] += 8 + (board.n_cells * (1 + board.length[event]) >> 4)


@inline
def _price_days(board: Board, event: int) -> None:
    """What its course pays for its days, if it leaves this one alone."""
    course, today = board.course[event], board.day_of[board.slot[event]]
    for day in range(board.n_days):
        price = day_change(board, course, today, board.on_day[course, day] == 0) * (day != today)
        for period in range(0, board.stride, LANES):
            add_eight(board.cell_prices, day * board.stride + period, eight_of(price))


@inline
def _post_to_twins(board: Board, block: int, sign: int) -> None:
    for index in range(board.block_start[block], board.block_start[block + 1]):
        event = board.block_events[index]
        for cell in range(board.slot[event], board.slot[event] + board.length[event]):
            board.clash[board.kind[event], cell] += sign * own_entry(board, event)


@step
def price_options(board: Board, block: int) -> int:
    """Fills `option_prices`, and returns the price of where it is.

    It overlooks rooms, precedences and the costs of a whole week.
    """
    first, size = board.block_start[block], board.block_start[block + 1] - board.block_start[block]
    present, kind = 0, -1
    _post_to_twins(board, block, -1)
    for option in range(board.n_options[block]):
        board.option_prices[option] = 0
    for index in range(size):
        event, cells = board.block_events[first + index], board.first_option[block] + index
        if board.kind[event] != kind:
            kind = board.kind[event]
            _price_cells(board, event)
        if size == 1:
            _price_days(board, event)
        present += board.cell_prices[board.slot[event]]
        for option in range(board.n_options[block]):
            board.option_prices[option] += board.cell_prices[board.options[cells + option * size]]
    _post_to_twins(board, block, 1)
    board.ledger[WORK] += board.n_options[block] * (size + 1) >> 1
    board.ledger[TRIES] += board.n_options[block]
    return present
