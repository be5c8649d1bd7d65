"""A group joins a meeting or leaves it, and so changes what each two meetings share."""

from evott.kernels.common.compiling import inline, step
from evott.kernels.general.board import ALTERED, NONE, WORK, Board
from evott.kernels.general.kinds import placed
from evott.kernels.general.placing import book, is_clash, remove


@inline
def _share(board: Board, event: int, other: int, students: int) -> None:
    first, place = board.partner_start[event], board.partner_place[event, other]
    if not place:
        place = board.partner_place[event, other] = board.partner_end[event] - first + 1
        board.partners[first + place - 1, 0], board.partners[first + place - 1, 1] = other, 0
        board.partner_end[event] += 1
    row = board.partners[first + place - 1]
    row[1] += students
    if not row[1]:
        board.partner_end[event] -= 1
        last = board.partners[board.partner_end[event]]
        board.partner_place[event, last[0]] = place
        board.partner_place[event, other] = 0
        row[0], row[1] = last[0], last[1]


@step
def share_with_agenda(board: Board, group: int, event: int, end: int, sign: int) -> None:
    """With the group's meetings up to `end` in its agenda, which the event is not among."""
    students, ours, clashes = sign * board.clash_weight[group], placed(board, event), 0
    for index in range(board.agenda_start[group], end if students else 0):
        other = board.agenda[index]
        _share(board, event, other, students)
        _share(board, other, event, students)
        clashes += is_clash(board, ours, placed(board, other))
    book(board, board.clash_rule, students * clashes)
    board.ledger[WORK] += 8 * (end - board.agenda_start[group])


@step
def attend(board: Board, choice: int, sign: int) -> None:
    """Have the student join the section that is theirs, or leave it."""
    group, course = board.chooser[choice], board.section[choice]
    if NONE != board.kept_section[choice] != course:
        board.ledger[ALTERED] += sign * board.people[group]
    if course == NONE:
        return
    board.size[course] += sign * board.people[group]
    if sign > 0:
        board.takers[board.taker_end[course]], board.taker_place[choice] = (
            choice,
            board.taker_end[course],
        )
    else:
        last = board.takers[board.taker_place[choice]] = board.takers[board.taker_end[course] - 1]
        board.taker_place[last] = board.taker_place[choice]
    board.taker_end[course] += sign
    for index in range(board.meeting_start[course], board.meeting_start[course + 1]):
        event, end = board.meetings[index], board.agenda_end[group]
        if sign > 0:
            board.agenda[end] = event
        else:
            remove(board.agenda, event, end)
        share_with_agenda(board, group, event, end - (sign < 0), sign)
        board.agenda_end[group] += sign
        if board.has_days:
            if sign > 0:
                board.members[board.member_end[event]] = group
            else:
                remove(board.members, group, board.member_end[event])
            board.member_end[event] += sign
    board.ledger[WORK] += 20
