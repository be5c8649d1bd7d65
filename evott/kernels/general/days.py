"""Each group's days on the grid of periods, and what they cost."""

from evott.kernels.common.bits import bit_count
from evott.kernels.common.compiling import inline, step
from evott.kernels.common.simd import lowest_bit
from evott.kernels.costs.days import plain_cost, weighed
from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS
from evott.kernels.general.board import DAYS, NONE, ROOM, SOFT, WEEKS, WORK, Board, Prices
from evott.kernels.general.placing import book, option_in_step
from evott.model.rules.day_costs import Day


@inline
def _span_of(board: Board, event: int, day: int) -> int:
    option = board.option[event]
    return 0 if option == NONE else board.spans[board.option_time[option], day]


@inline
def _list_day(board: Board, group: int, day: int) -> tuple[int, int, int, int]:
    """Its meetings go into `listed`. Returns how many, and the periods busy, begun and shared."""
    n = busy = starts = twice = 0
    for index in range(board.agenda_start[group], board.agenda_end[group]):
        event = board.agenda[index]
        if board.at[event, DAYS] >> day & 1:
            span, board.listed[n] = _span_of(board, event, day), event
            n, busy, starts, twice = (
                n + (span != 0),
                busy | span,
                starts | span & -span,
                twice | busy & span,
            )
    board.ledger[WORK] += 8 + board.agenda_end[group] - board.agenda_start[group]
    return n, busy, starts, twice


@inline
def _most_at_once(board: Board, n: int, day: int, period: int) -> int:
    most, weeks = 0, (1 << 62) - 1
    while weeks:
        week, alike, held = weeks & -weeks, weeks, 0
        for index in range(n):
            if _span_of(board, board.listed[index], day) & period:
                its = board.at[board.listed[index], WEEKS]
                alike, held = alike & (its if its & week else ~its), held + (its & week != 0)
        most, weeks = max(most, held), weeks & ~alike
    return most


@inline
def _changes_building(board: Board, n: int, day: int, event: int) -> bool:
    span, entered = _span_of(board, event, day), board.building[board.at[event, ROOM] + 1]
    start = span & -span
    for index in range(n if entered >= 0 and not start & board.after_break[day] else 0):
        before = board.listed[index]
        theirs, left = _span_of(board, before, day), board.building[board.at[before, ROOM] + 1]
        if theirs << 1 & ~theirs == start and left >= 0 and left != entered:
            return True
    return False


@step
def day_of(board: Board, group: int, day: int) -> Day:
    """The day past the last is the week."""
    if day == board.n_days:
        days = 0
        for each in range(board.n_days):
            days |= (board.busy[group, each] != 0) << each
        return Day(board.n_days, days, 0, 0, 0, 0, 0)
    n, busy, _, twice = _list_day(board, group, day)
    clashes = isolated = late = changes = 0
    for index in range(n):
        span = _span_of(board, board.listed[index], day)
        isolated += (span << 1 | span >> 1) & ~span & busy == 0
        late += span >> board.last_period[day] & 1
        if board.has_buildings:
            changes += _changes_building(board, n, day, board.listed[index])
    board.ledger[WORK] += 20 + n * (4 + bit_count(twice))
    while twice:
        clashes += _most_at_once(board, n, day, twice & -twice) - 1
        twice &= twice - 1
    return Day(board.last_period[day] + 1, busy, n, clashes, isolated, late, changes)


@inline
def _charge(board: Board, group: int, day: int, cost: int) -> None:
    before, board.day_cost[group, day] = board.day_cost[group, day], cost
    board.ledger[SOFT] += board.people[group] * ((cost & SOFT_BITS) - (before & SOFT_BITS))
    book(board, board.group_rule + group, (cost >> HARD_SHIFT) - (before >> HARD_SHIFT))


@step
def recount_days(board: Board, group: int, days: int) -> None:
    who = board.who[group]
    while days:
        day, days = lowest_bit(days), days & days - 1
        _, busy, starts, twice = _list_day(board, group, day)
        board.busy[group, day], board.starts[group, day] = busy, starts
        if twice or (board.has_buildings and starts & busy << 1):
            _charge(board, group, day, weighed(board, who, day, day_of(board, group, day)))
        else:
            _charge(board, group, day, plain_cost(board, who, day, busy, starts))
    if board.has_week_costs:
        week = day_of(board, group, board.n_days)
        _charge(board, group, board.n_days, weighed(board, who, board.n_days, week))


@inline
def day_price(board: Board, prices: Prices, group: int, cost: int) -> int:
    soft = prices.soft_weight * board.people[group] * (cost & SOFT_BITS)
    return soft + board.price[board.group_rule + group] * (cost >> HARD_SHIFT)


@inline
def _own_span(board: Board, leader: int, day: int) -> int:
    """What the groups' days still have of its block."""
    own = 0
    for index in range(board.block_start[leader], board.block_start[leader + 1]):
        time = board.counted[board.blocks[index]]
        own |= 0 if time == NONE else board.spans[time, day]
    return own


@inline
def _added_to_day(board: Board, prices: Prices, event: int, time: int, day: int) -> int:
    price, own, span = 0, _own_span(board, board.leader[event], day), board.spans[time, day]
    for index in range(board.member_start[event], board.member_end[event]):
        group = board.members[index]
        who, busy = board.who[group], board.busy[group, day] & ~own
        starts = board.starts[group, day] & ~own
        price -= day_price(board, prices, group, plain_cost(board, who, day, busy, starts))
        with_it = plain_cost(board, who, day, busy | span, starts | span & -span)
        price += day_price(board, prices, group, with_it)
    board.ledger[WORK] += 4 + 5 * (board.member_end[event] - board.member_start[event])
    return price


@step
def days_estimate(board: Board, prices: Prices, leader: int, option: int) -> int:
    """About what its block adds to its groups' days there. Clashes and buildings are left out."""
    price = 0
    for index in range(board.block_start[leader], board.block_start[leader + 1]):
        member = board.blocks[index]
        time = board.option_time[option_in_step(board, leader, option, member)]
        days = board.times[time, DAYS]
        while days:
            price += _added_to_day(board, prices, member, time, lowest_bit(days))
            days &= days - 1
    return price
