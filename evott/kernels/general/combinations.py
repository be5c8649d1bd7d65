"""Making up, in `proposed`, a valid combination of sections for a request."""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.general.board import NONE, UNLIMITED, WORK, Board
from evott.kernels.general.courses import overflow
from evott.kernels.general.kinds import placed
from evott.kernels.general.placing import are_too_close

OPEN = -2  # in `proposed`


@inline
def _choice_of(board: Board, request: int, split: int) -> int:
    for index in range(board.request_start[request], board.request_start[request + 1]):
        if board.choice_split[board.request_choices[index]] == split:
            return board.request_choices[index]
    return NONE


@inline
def _has_its_parents(board: Board, request: int, course: int) -> bool:
    for index in range(board.parent_start[course], board.parent_start[course + 1]):
        theirs = _choice_of(board, request, board.split[board.parents[index]])
        if theirs != NONE and board.proposed[theirs] != board.parents[index]:
            return False
    return True


@inline
def _is_candidate(board: Board, choice: int, course: int) -> bool:
    is_found = False
    for index in range(board.candidate_start[choice], board.candidate_end[choice]):
        is_found |= board.candidates[index] == course
    return is_found


@step
def is_valid(board: Board, request: int) -> bool:
    """Whether each proposed section has its parents."""
    for index in range(board.request_start[request], board.request_start[request + 1]):
        course = board.proposed[board.request_choices[index]]
        if course != NONE and not _has_its_parents(board, request, course):
            return False
    return True


@step
def clashes_in(board: Board, choice: int, course: int) -> int:
    """With the student's other meetings, but for those of the section that it would replace."""
    group, clashes = board.chooser[choice], 0
    for index in range(board.meeting_start[course], board.meeting_start[course + 1]):
        ours = placed(board, board.meetings[index])
        for place in range(board.agenda_start[group], board.agenda_end[group]):
            other = board.agenda[place]
            if are_too_close(board, ours, placed(board, other)):
                clashes += board.course[other] != board.section[choice]
        board.ledger[WORK] += 6 + 2 * (board.agenda_end[group] - board.agenda_start[group])
    return clashes


@inline
def _best_section(board: Board, request: int, choice: int) -> int:
    """One that is full counts as one clash more, and its own as half of one less."""
    first, end = board.candidate_start[choice], board.candidate_end[choice]
    own, people = board.section[choice], board.people[board.chooser[choice]]
    if own != NONE and _has_its_parents(board, request, own) and not clashes_in(board, choice, own):
        return own
    best, lowest, place = NONE, UNLIMITED, first + scaled(draw(board.chance), end - first)
    for _ in range(end - first):
        place = place + 1 if place + 1 < end else first
        course = board.candidates[place]
        price = -1 if course == own else 2 * (overflow(board, course, people) > 0)
        if price < lowest and _has_its_parents(board, request, course):
            price += 2 * clashes_in(board, choice, course)
            if price < lowest:
                best, lowest = course, price
                if price <= 0:
                    break
        board.ledger[WORK] += 4
    return best


@step
def propose_around(board: Board, choice: int, course: int) -> bool:
    """That section, its ancestors, and the best that fit those. Returns whether there are any."""
    request, configuration = board.request[choice], board.configuration[choice]
    first, end = board.request_start[request], board.request_start[request + 1]
    for index in range(first, end):
        each = board.request_choices[index]
        is_taken = board.configuration[each] == configuration
        if board.whole[each] != board.whole[choice]:
            is_taken = board.section[each] != NONE
        board.proposed[each] = OPEN if is_taken else NONE
    board.proposed[choice] = course
    for index in range(end - 1, first, -1):
        child = board.proposed[board.request_choices[index]]
        for place in range(
            board.parent_start[max(child, 0)], board.parent_start[max(child, 0) + 1] * (child >= 0)
        ):
            theirs = _choice_of(board, request, board.split[board.parents[place]])
            if theirs != NONE and board.proposed[theirs] == OPEN:
                if not _is_candidate(board, theirs, board.parents[place]):
                    return False
                board.proposed[theirs] = board.parents[place]
    for index in range(first, end):
        each = board.request_choices[index]
        if board.proposed[each] == OPEN:
            board.proposed[each] = _best_section(board, request, each)
            if board.proposed[each] == NONE:
                return False
    board.ledger[WORK] += 10 * (end - first)
    return is_valid(board, request)
