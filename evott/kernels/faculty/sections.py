"""Moving a student to another section, or trading two students' sections."""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.costs.packing import Array
from evott.kernels.faculty.board import ALTERED, BROKEN, NOWHERE, TOUCHED, WORK, Board
from evott.kernels.faculty.courses import CHOSEN, SEATLESS, charge_course, seatless
from evott.kernels.faculty.days import recount, take_back_costs, tally
from evott.kernels.faculty.estimates import day_price
from evott.kernels.faculty.moves import Prices, priced


@inline
def _course_of(board: Board, choice: int, section: int) -> int:
    return board.section_courses[board.section_start[board.split[choice]] + section]


@inline
def _move_to_end(items: Array, item: int, end: int) -> None:
    place = end - 1
    while items[place] != item:
        place -= 1
    items[place], items[end - 1] = items[end - 1], item


@step
def attend(board: Board, choice: int, sign: int, recounts: bool) -> None:
    """Have the student join the section that is theirs, or leave it."""
    group, course = board.chooser[choice], _course_of(board, choice, board.section[choice])
    counts = board.counts[course]
    counts[CHOSEN] += sign * board.people[group]
    if 0 <= board.kept_section[choice] != board.section[choice]:
        board.ledger[ALTERED] += sign * board.people[group]
    for index in range(board.meeting_start[course], board.meeting_start[course + 1]):
        event = board.meetings[index]
        if sign > 0:
            board.members[board.member_end[event]] = group
            board.agenda[board.agenda_end[group]] = event
        else:
            _move_to_end(board.members, group, board.member_end[event])
            _move_to_end(board.agenda, event, board.agenda_end[group])
        place = board.member_end[event] - (sign < 0)
        board.member_end[event] += sign
        board.agenda_end[group] += sign
        if not board.has_head_count[event]:
            counts[SEATLESS] -= seatless(board, event, board.room[event])
            board.need[event] += sign * board.people[group]
            counts[SEATLESS] += seatless(board, event, board.room[event])
        if board.slot[event] != NOWHERE:
            tally(board, event, board.slot[event], sign, place, place + 1)
            if recounts:
                recount(board, board.day_of[board.slot[event]], place, place + 1)
        board.ledger[WORK] += 12
    charge_course(board, course)


@inline
def _transfer(board: Board, choice: int, section: int, recounts: bool) -> None:
    attend(board, choice, -1, recounts)
    board.section[choice] = section
    attend(board, choice, 1, recounts)


@inline
def _has_space(board: Board, choice: int, section: int) -> bool:
    course = _course_of(board, choice, section)
    size = board.fixed_size[course] + board.counts[course, CHOSEN]
    return not 0 < board.max_size[course] < size + board.people[board.chooser[choice]]


@step
def try_sections(board: Board, prices: Prices, threshold: int) -> bool:
    bits = draw(board.chance)
    choice = (bits >> 32) * board.section.shape[0] >> 31
    split, ours, stake = board.split[choice], board.section[choice], 0
    for day in range(board.n_days + 1):
        stake += day_price(
            board, prices, board.chooser[choice], board.day_cost[board.chooser[choice], day]
        )
    board.ledger[WORK] += 10
    if stake == 0 and (bits >> 20) % board.idle_student_odds:
        return False
    partner = -1
    theirs = scaled(bits, board.section_start[split + 1] - board.section_start[split])
    if bits >> 24 & 1 or not _has_space(board, choice, theirs):
        first, end = board.choice_start[split], board.choice_start[split + 1]
        partner = first + scaled(bits, end - first)
        theirs = board.section[partner]
    if theirs == ours:
        return False
    limit, broken = priced(board, prices) + threshold, board.ledger[BROKEN]
    board.ledger[TOUCHED] = 0
    _transfer(board, choice, theirs, True)
    if partner >= 0:
        _transfer(board, partner, ours, True)
    if priced(board, prices) <= limit and not (prices.strict and board.ledger[BROKEN] > broken):
        return True
    if partner >= 0:
        _transfer(board, partner, theirs, False)
    _transfer(board, choice, ours, False)
    take_back_costs(board)
    return False
