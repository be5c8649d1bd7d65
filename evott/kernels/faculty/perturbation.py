"""What a meeting changes of an earlier timetable, as the model's `perturbation` counts it."""

from evott.kernels.common.compiling import step
from evott.kernels.faculty.board import NO_ROOM, NOWHERE, WORK, Board


@step
def moves_added(board: Board, event: int) -> int:
    """How many more of its course's meetings have moved with it where it is than without it."""
    first, end, cell = board.kept_start[event], board.kept_end[event], board.slot[event]
    unclaimed, unclaimed_here, course = end - first, 0, board.course[event]
    for row in range(first, end):
        unclaimed_here += board.kept[row, 0] == cell
    for index in range(board.meeting_start[course], board.meeting_start[course + 1]):
        other = board.meetings[index]
        if other != event and board.length[other] == board.length[event]:
            unclaimed -= board.slot[other] != NOWHERE
            unclaimed_here -= board.slot[other] == cell
    board.ledger[WORK] += 8
    return (unclaimed > 0) - (unclaimed_here > 0)


@step
def is_altered(board: Board, event: int, room: int) -> bool:
    """Would it be in another room than before, where it is?"""
    is_kept = is_content = was_housed = is_known = False
    for row in range(board.kept_start[event], board.kept_end[event]):
        its_room = board.kept[row, 1]
        was_housed, is_known = was_housed | (its_room != NO_ROOM), is_known | (its_room == room)
        if board.kept[row, 0] == board.slot[event]:
            is_kept, is_content = True, is_content | (its_room == room) | (its_room == NO_ROOM)
    return room != NO_ROOM and (not is_content if is_kept else was_housed and not is_known)
