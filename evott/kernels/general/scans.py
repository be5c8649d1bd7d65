"""About what a meeting would pay at each of its times, and then in each of its rooms.

Its *rivals* are the placed meetings that it should keep clear of. With an `ejection` price, a hard
rule against a meeting that has not moved yet costs only that, since the chain will displace it.
"""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.general.board import (
    CLOSED,
    DAYS,
    END,
    KIND,
    LANES,
    LIMIT,
    NEAR,
    NONE,
    OTHER,
    RIVALS,
    ROOM,
    RULE,
    STAMP,
    START,
    TRIES,
    UNLIMITED,
    WALK,
    WEEKS,
    WORK,
    Board,
)
from evott.kernels.general.courses import room_estimate
from evott.kernels.general.kinds import are_within, breaks, placed, placed_at, price_options
from evott.kernels.general.placing import option_in_step, seat_in_step
from evott.kernels.general.vectors import add_up_conflicts

DEAREST_RIVAL = 1 << 24
LONG_AGO = 1 << 20  # minutes


@inline
def folded(weeks: int) -> int:
    return (weeks | weeks >> 31) & (1 << 31) - 1


@inline
def is_moving(board: Board, event: int) -> bool:
    return board.stamp[board.leader[event]] == board.ledger[STAMP]


@inline
def _price_against(board: Board, rule: int, other: int, ejection: int) -> int:
    is_displaced = (rule < board.n_hard) & (not is_moving(board, other))
    return min(board.price[rule], ejection) if is_displaced else board.price[rule]


@inline
def _add_rival(board: Board, n: int, leader: int, other: int, gap: int, price: int) -> int:
    at, rival = board.at[other], board.rivals[n]
    rival[0], rival[1] = at[START] - max(gap, 0), at[END] + max(gap, 0)
    rival[2], rival[3] = at[DAYS], folded(at[WEEKS])
    rival[4], rival[5] = min(price >> board.shift, DEAREST_RIVAL), at[ROOM] if gap == WALK else NONE
    return n + ((at[DAYS] != 0) & (price != 0) & (board.leader[other] != leader))


@inline
def _list_rivals(board: Board, event: int, ejection: int) -> int:
    n, course, each = 0, board.course[event], board.price[board.clash_rule]
    leader = board.leader[event]
    for index in range(board.edge_start[3 * event], board.edge_start[3 * event + 1]):
        edge = board.edges[index]
        price = _price_against(board, edge[RULE], edge[OTHER], ejection)
        n = _add_rival(board, n, leader, edge[OTHER], edge[LIMIT], price)
    for index in range(board.partner_start[event], board.partner_end[event] * (each != 0)):
        partner = board.partners[index]
        n = _add_rival(board, n, leader, partner[0], WALK, each * partner[1])
    for index in range(board.meeting_start[course], board.meeting_start[course + 1]):
        other = board.carrier[board.meetings[index]]
        if other != event:
            n = _add_rival(board, n, leader, other, LONG_AGO, board.short_price[course])
    return n


@inline
def _add_to_costs(board: Board, event: int, ejection: int) -> None:
    first, n = board.option_start[event], _list_rivals(board, event, ejection)
    options, board.ledger[RIVALS] = board.option_start[event + 1] - first, n
    for done in range(0, options, LANES):
        row = board.first_lanes[event] + done * 4 // LANES
        add_up_conflicts(board.lanes, row, board.rivals, n, board.sums)
        for lane in range(min(LANES, options - done)):
            own = board.option_price[first + done + lane]
            board.costs[done + lane] += own + (board.sums[lane] << board.shift)
    others = board.edge_start[3 * event + 2] - board.edge_start[3 * event + 1]
    for index in range(board.edge_start[3 * event + 1], board.edge_start[3 * event + 2]):
        edge = board.edges[index]
        price = _price_against(board, edge[RULE], edge[OTHER], ejection)
        theirs, kind = placed(board, edge[OTHER]), edge[KIND]
        if price and theirs.days and board.leader[edge[OTHER]] != board.leader[event]:
            price_options(kind >> 1, (board, event, theirs, kind & 1, edge[LIMIT], price))
    board.ledger[WORK] += 30 + options * (1 + others) + n * (2 + (options + LANES - 1) // LANES)


@step
def scan(board: Board, leader: int, ejection: int) -> None:
    """Fills `costs`, but for rooms, travel, sets and days. The leader's rivals stay listed."""
    options = board.option_start[leader + 1] - board.option_start[leader]
    for place in range(options):
        board.costs[place] = 0
    for index in range(board.block_start[leader], board.block_start[leader + 1]):
        _add_to_costs(board, board.blocks[index], ejection)
    board.ledger[TRIES] += options


@inline
def _list_near(board: Board, time: int) -> None:
    """The rivals to which the travel decides: rows of room, minutes between, and price."""
    ours, n = board.times[time], 0
    for index in range(board.ledger[RIVALS] * (board.longest_travel > 0)):
        rival = board.rivals[index]
        between = max(rival[0] - ours[END], ours[START] - rival[1])
        shares = (rival[2] & ours[DAYS] != 0) & (rival[3] & folded(ours[WEEKS]) != 0)
        if shares & (between >= 0) & (between < board.longest_travel) & (rival[5] != NONE):
            near = board.near[n]
            near[0], near[1], near[2], n = rival[5], between, rival[4], n + 1
    board.ledger[NEAR] = n
    board.ledger[WORK] += board.ledger[RIVALS] * (board.longest_travel > 0)


@inline
def _holders_price(board: Board, event: int, option: int, room: int, ejection: int) -> int:
    ours, price = placed_at(board, option, room), 0
    for index in range(board.occupant_start[room], board.occupant_end[room]):
        other = board.occupants[index]
        if are_within(ours, placed(board, other), 0) and board.leader[other] != board.leader[event]:
            price += _price_against(board, board.room_rule + room, other, ejection)
    board.ledger[WORK] += board.occupant_end[room] - board.occupant_start[room]
    return price


@inline
def _seat_price(board: Board, event: int, option: int, seat: int, bound: int, ejection: int) -> int:
    """Once it is past the bound, it may be too low."""
    room, price = board.seat_room[seat], board.seat_price[seat]
    board.ledger[WORK] += 3
    if room != NONE:
        load = board.load[room, board.option_time[option]]
        if load >= CLOSED:
            return UNLIMITED
        if room == board.at[event, ROOM]:
            leader, ours = board.leader[event], placed_at(board, option, room)
            for index in range(board.block_start[leader], board.block_start[leader + 1]):
                load -= are_within(ours, placed(board, board.blocks[index]), 0)
        least = load * min(board.price[board.room_rule + room], ejection)
        if price + least > bound:
            return UNLIMITED
        is_plain = not load or ejection >= board.price[board.room_rule + room]
        price += least if is_plain else _holders_price(board, event, option, room, ejection)
        for index in range(board.ledger[NEAR]):
            near = board.near[index]
            price += (near[2] << board.shift) * (board.travel[room + 1, near[0] + 1] > near[1])
        if board.has_course_costs:
            price += room_estimate(board, event, room)
    for index in range(board.edge_start[3 * event + 2], board.edge_start[3 * event + 3]):
        edge = board.edges[index]
        ours, theirs = placed_at(board, option, room), placed(board, edge[OTHER])
        is_other = theirs.days != 0 and board.leader[edge[OTHER]] != board.leader[event]
        if is_other and breaks(board, edge[KIND], edge[LIMIT], ours, theirs):
            price += _price_against(board, edge[RULE], edge[OTHER], ejection)
        board.ledger[WORK] += 4
    return price


@inline
def _block_price(
    board: Board, leader: int, option: int, seat: int, bound: int, ejection: int
) -> int:
    price = 0
    for index in range(board.block_start[leader], board.block_start[leader + 1]):
        member = board.blocks[index]
        its = (
            option_in_step(board, leader, option, member),
            seat_in_step(board, leader, seat, member),
        )
        price += _seat_price(board, member, its[0], its[1], bound - price, ejection)
        if price > bound:
            break
    return price


@step
def cheapest_seat(
    board: Board, event: int, option: int, bound: int, ejection: int, only: int
) -> tuple[int, int]:
    """Of those within the bound, or NONE; and its price. Its own wins a tie. It needs a `scan`."""
    _list_near(board, board.option_time[option])
    first, end = board.seat_start[event], board.seat_start[event + 1]
    best, lowest = NONE, bound + 1
    seat, following = board.seat[event] if only == NONE else only, first
    if end - first > 1 and only == NONE:
        following += scaled(draw(board.chance), end - first)
    for _ in range(end - first + 1 if only == NONE and end - first > 1 else 1):
        if board.seat_price[seat] < lowest:
            price = _block_price(board, event, option, seat, lowest - 1, ejection)
            if price < lowest:
                best, lowest = seat, price
                if not price:
                    break
        seat, following = following, following + 1 if following + 1 < end else first
    board.ledger[WORK] += 10 + (end - first >> 1)
    return best, lowest
