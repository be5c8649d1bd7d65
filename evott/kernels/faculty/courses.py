"""What each course's meetings cost between them: seats, avoided times, days and rooms."""

from evott.kernels.common.compiling import inline
from evott.kernels.costs.definitions import count_course
from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS
from evott.kernels.faculty.board import (
    ALTERED,
    BROKEN,
    MOVED,
    NO_ROOM,
    PENALTY,
    SAME_DAY,
    SOFT,
    Board,
)
from evott.kernels.faculty.perturbation import is_altered, moves_added
from evott.model.rules.course_costs import COURSE_COSTS, Course

N_COSTS = len(COURSE_COSTS)
# The columns of `counts`. The last three are what the course was last charged.
SEATLESS, AVOIDED, N_DAYS, N_ROOMS, PAIRS, PLACED, CHOSEN, N_MOVED, N_ALTERED = range(9)
PAID_SOFT, PAID_BROKEN, PAID_SAME_DAY = range(9, 12)
COLUMNS = 12
# The entries of `about`.
A_SEAT, A_ROOM, A_BUILDING, AN_AVOIDED_PERIOD, A_MOVE, AN_ALTERATION = range(6)
# What ranks before the soft cost, where no row prices the days.
NOT_RANKED, RANKED_BY_PAIRS, RANKED_BY_DAYS = range(3)


@inline
def course_of(board: Board, course: int, min_days: int) -> Course:
    counts = board.counts[course]
    days, rooms = counts[N_DAYS], counts[N_ROOMS]
    return Course(counts[SEATLESS], counts[AVOIDED], days, rooms, min_days, counts[N_MOVED], 0)


@inline
def must_differ_in_days(board: Board, course: int) -> bool:
    meetings = board.meeting_start[course + 1] - board.meeting_start[course]
    return board.has_distinct_days and board.wanted_days[course] >= meetings


@inline
def seatless(board: Board, event: int, room: int) -> int:
    return 0 if room == NO_ROOM else max(board.need[event] - board.seats[room], 0)


@inline
def count_meeting(board: Board, event: int, sign: int) -> None:
    """Add a meeting, where it stands, to its course's counts, or take it off."""
    course, cell, room = board.course[event], board.slot[event], board.room[event]
    counts, day, leaves = board.counts[course], board.day_of[cell], sign < 0
    counts[PLACED] += sign
    counts[AVOIDED] += sign * board.avoided[board.kind[event], cell]
    others = board.on_day[course, day] - leaves
    board.on_day[course, day] += sign
    counts[PAIRS] += sign * others
    counts[N_DAYS] += sign * (others == 0)
    if room != NO_ROOM:
        counts[SEATLESS] += sign * seatless(board, event, room)
        is_alone = board.in_room[course, room] == leaves
        board.in_room[course, room] += sign
        counts[N_ROOMS] += sign * is_alone
        board.used[course, room >> 6] ^= is_alone << (room & 63)
    if board.has_kept:
        moved, altered = sign * moves_added(board, event), sign * is_altered(board, event, room)
        counts[N_MOVED] += moved
        counts[N_ALTERED] += altered
        board.ledger[MOVED] += moved
        board.ledger[ALTERED] += altered


@inline
def charge_course(board: Board, course: int) -> None:
    counts, wanted, soft, broken = board.counts[course], board.wanted_days[course], 0, 0
    # A day that an unplaced meeting could bring, or that none could, breaks no rule.
    meetings = board.meeting_start[course + 1] - board.meeting_start[course]
    binding = min(wanted, meetings) - (meetings - counts[PLACED])
    held, bound = course_of(board, course, wanted), course_of(board, course, binding)
    for cost in range(N_COSTS):
        soft += (board.course_weight[cost] & SOFT_BITS) * count_course(cost, (held,))
        broken += (board.course_weight[cost] >> HARD_SHIFT) * count_course(cost, (bound,))
    if board.max_size[course] and counts[PLACED]:
        broken += max(board.fixed_size[course] + counts[CHOSEN] - board.max_size[course], 0)
    rule, short = board.same_day_rule[course], max(wanted - counts[N_DAYS], 0)
    same_day = counts[PAIRS] if rule == RANKED_BY_PAIRS else short * (rule == RANKED_BY_DAYS)
    board.ledger[SOFT] += soft - counts[PAID_SOFT]
    board.ledger[BROKEN] += broken - counts[PAID_BROKEN]
    board.ledger[PENALTY] += (broken - counts[PAID_BROKEN]) * board.course_price[course]
    board.ledger[SAME_DAY] += same_day - counts[PAID_SAME_DAY]
    counts[PAID_SOFT], counts[PAID_BROKEN], counts[PAID_SAME_DAY] = soft, broken, same_day


@inline
def day_change(board: Board, course: int, day: int, to_new_day: bool) -> int:
    """About what it costs the course that a meeting leaves that day for another."""
    short = board.wanted_days[course] - board.counts[course, N_DAYS]
    gained = to_new_day - (board.on_day[course, day] == 1)
    return board.short_price[course] * (max(short - gained, 0) - max(short, 0))


@inline
def room_change(board: Board, event: int, room: int) -> int:
    """About what it costs the course that this meeting goes to that room."""
    course, before = board.course[event], board.room[event]
    if room == before:
        return 0
    seats = seatless(board, event, room) - seatless(board, event, before)
    rooms = (board.in_room[course, room] == 0) - (board.in_room[course, before] == 1)
    price = board.about[A_SEAT] * seats + board.about[A_ROOM] * rooms
    if board.has_kept:
        altered = is_altered(board, event, room) - is_altered(board, event, before)
        price += board.about[AN_ALTERATION] * altered
    return price
