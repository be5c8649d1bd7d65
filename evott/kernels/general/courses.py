"""Counting what a course's meetings cost between them, and what they change of an earlier week."""

from evott.kernels.common.bits import bit_count
from evott.kernels.common.compiling import inline, step
from evott.kernels.costs.definitions import count_course
from evott.kernels.costs.packing import HARD_SHIFT, SOFT_BITS
from evott.kernels.general.board import (
    ALTERED,
    DAYS,
    MOVED,
    NONE,
    ROOM,
    SAME_DAY,
    SOFT,
    WORK,
    Board,
)
from evott.kernels.general.placing import book
from evott.model.rules.course_costs import COURSE_COSTS, Course

N_COSTS = len(COURSE_COSTS)
A_SEAT, A_ROOM, A_DAY = range(3)  # the entries of `about`
# What ranks before the soft cost, where no row prices the days.
NOT_RANKED, RANKED_BY_PAIRS, RANKED_BY_DAYS = range(3)


@inline
def seatless(board: Board, event: int, room: int) -> int:
    need = board.fixed_need[event] + board.seats_choosers[event] * board.size[board.course[event]]
    return 0 if room == NONE else max(need - board.capacity[room], 0)


@inline
def _slot_of(board: Board, meeting: int) -> int:
    option = board.option[board.carrier[meeting]]
    return NONE if option == NONE else board.time_slot[board.option_time[option]]


@inline
def _changes(board: Board, course: int, index: int) -> tuple[int, int]:
    """What a placed meeting adds to `moved`, after those before it; and to `altered`."""
    meeting = board.meetings[index]
    slot, room = _slot_of(board, meeting), board.at[board.carrier[meeting], ROOM]
    unclaimed, unclaimed_here = board.kept_end[meeting] - board.kept_start[meeting], 0
    is_content = was_housed = is_known = False
    for row in range(board.kept_start[meeting], board.kept_end[meeting]):
        its_room = board.kept[row, 1]
        was_housed, is_known = was_housed | (its_room != NONE), is_known | (its_room == room)
        if board.kept[row, 0] == slot:
            unclaimed_here += 1
            is_content |= (its_room == room) | (its_room == NONE)
    is_altered = not is_content if unclaimed_here else was_housed and not is_known
    for earlier in range(board.meeting_start[course], index):
        if board.length[board.meetings[earlier]] == board.length[meeting]:
            its_slot = _slot_of(board, board.meetings[earlier])
            unclaimed, unclaimed_here = (
                unclaimed - (its_slot != NONE),
                unclaimed_here - (its_slot == slot),
            )
    return (unclaimed > 0) - (unclaimed_here > 0), int(is_altered and room != NONE)


@step
def course_of(board: Board, course: int) -> tuple[Course, int, int, int]:
    """With its placed meetings, their pairs on one day, and those in another room than before."""
    first, end = board.meeting_start[course], board.meeting_start[course + 1]
    without_seat = avoided = days = rooms = moved = penalties = held = pairs = altered = 0
    for index in range(first, end):
        meeting = board.meetings[index]
        event = board.carrier[meeting]
        if board.option[event] == NONE:
            continue
        at, is_new_room = board.at[event], board.at[event, ROOM] != NONE
        for earlier in range(first, index):
            theirs = board.at[board.carrier[board.meetings[earlier]]]
            pairs += at[DAYS] & theirs[DAYS] != 0
            is_new_room &= theirs[DAYS] == 0 or theirs[ROOM] != at[ROOM]
        held, days, rooms = held + 1, days | at[DAYS], rooms + is_new_room
        if event == meeting:
            without_seat += seatless(board, event, at[ROOM])
            avoided += board.option_penalty[board.option[event]]
            penalties += board.seat_penalty[board.seat[event]]
        if board.has_kept:
            its_move, its_change = _changes(board, course, index)
            moved, altered = moved + its_move, altered + its_change
    board.ledger[WORK] += 10 + (end - first) * (6 + end - first)
    wanted = board.wanted_days[course]
    facts = Course(without_seat, avoided, bit_count(days), rooms, wanted, moved, penalties)
    return facts, held, pairs, altered


@inline
def overflow(board: Board, course: int, more: int) -> int:
    return max(board.size[course] + more - board.space[course], 0)


@step
def recount_course(board: Board, course: int) -> None:
    its, held, pairs, altered = course_of(board, course)
    # A day that an unplaced meeting could bring, or that none could, breaks no rule.
    meetings = board.meeting_start[course + 1] - board.meeting_start[course]
    binding = min(its.min_days, meetings) - (meetings - held)
    bound = Course(
        its.seatless,
        its.avoided_periods,
        its.days,
        its.rooms,
        binding,
        its.moved,
        its.room_penalties,
    )
    soft, broken = 0, overflow(board, course, 0) * (held > 0)
    for cost in range(N_COSTS):
        soft += (board.course_weight[cost] & SOFT_BITS) * count_course(cost, (its,))
        broken += (board.course_weight[cost] >> HARD_SHIFT) * count_course(cost, (bound,))
    rule, short = board.same_day_rule[course], max(its.min_days - its.days, 0)
    same_day = pairs if rule == RANKED_BY_PAIRS else short * (rule == RANKED_BY_DAYS)
    book(board, board.course_rule + course, broken - board.amount[board.course_rule + course])
    paid = board.course_paid[course]
    board.ledger[SOFT] += soft - paid[0]
    board.ledger[SAME_DAY] += same_day - paid[1]
    board.ledger[MOVED] += its.moved - paid[2]
    board.ledger[ALTERED] += altered - paid[3]
    paid[0], paid[1], paid[2], paid[3] = soft, same_day, its.moved, altered


@inline
def room_estimate(board: Board, event: int, room: int) -> int:
    """About what its course pays for that room."""
    course, is_used, has_others = board.course[event], False, False
    for index in range(board.meeting_start[course], board.meeting_start[course + 1]):
        other = board.carrier[board.meetings[index]]
        if board.leader[other] != board.leader[event] and board.at[other, DAYS]:
            is_used, has_others = is_used | (board.at[other, ROOM] == room), True
    return board.about[A_SEAT] * seatless(board, event, room) + board.about[A_ROOM] * (
        has_others and not is_used
    )
