"""Moving a student to other sections, or trading sections with one who is in the way."""

from evott.kernels.common.chance import draw, scaled
from evott.kernels.common.compiling import inline, step
from evott.kernels.costs.packing import Array
from evott.kernels.general.board import BROKEN, DAYS, NONE, TRIES, WORK, Board, Prices
from evott.kernels.general.combinations import clashes_in, is_valid, propose_around
from evott.kernels.general.courses import overflow, recount_course
from evott.kernels.general.days import day_price, recount_days
from evott.kernels.general.enrolling import attend
from evott.kernels.general.kinds import placed
from evott.kernels.general.placing import are_too_close
from evott.kernels.general.recounting import priced


@inline
def _clashes_with(board: Board, request: int, sections: Array, n: int) -> int:
    """Of the request's sections that change, with the first `n` of `listed` and each other."""
    clashes = 0
    for index in range(board.request_start[request], board.request_start[request + 1]):
        choice = board.request_choices[index]
        course = sections[choice]
        if course != NONE and board.section[choice] != board.proposed[choice]:
            for place in range(board.meeting_start[course], board.meeting_start[course + 1]):
                ours = placed(board, board.meetings[place])
                for other in range(n):
                    clashes += are_too_close(board, ours, placed(board, board.listed[other]))
                board.listed[n], n = board.meetings[place], n + 1
                board.ledger[WORK] += 4 + 2 * n
    return clashes


@step
def _change_in_clashes(board: Board, request: int) -> int:
    """In their price, under the proposal."""
    first, end = board.request_start[request], board.request_start[request + 1]
    group, n = board.chooser[board.request_choices[first]], 0
    for place in range(board.agenda_start[group], board.agenda_end[group]):
        board.listed[n], stays = board.agenda[place], True
        for index in range(first, end):
            choice = board.request_choices[index]
            is_its = board.section[choice] == board.course[board.listed[n]]
            stays &= not is_its or board.section[choice] == board.proposed[choice]
        n += stays
    change = _clashes_with(board, request, board.proposed, n)
    change -= _clashes_with(board, request, board.section, n)
    return change * board.clash_weight[group] * board.price[board.clash_rule]


@step
def _exchange(board: Board, request: int) -> None:
    """Its sections and its proposal change places, so that doing it again takes it back."""
    first, end = board.request_start[request], board.request_start[request + 1]
    days = 0
    for index in range(first, end):
        choice = board.request_choices[index]
        old, new = board.section[choice], board.proposed[choice]
        if old != new:
            attend(board, choice, -1)
            board.section[choice], board.proposed[choice] = new, old
            attend(board, choice, 1)
            for course in (old, new):
                if course != NONE:
                    is_plain = not (
                        board.amount[board.course_rule + course] or overflow(board, course, 0)
                    )
                    if board.has_course_costs or not is_plain:
                        recount_course(board, course)
                    for place in range(
                        board.meeting_start[course], board.meeting_start[course + 1]
                    ):
                        days |= board.at[board.meetings[place], DAYS]
    if board.has_days:
        recount_days(board, board.chooser[board.request_choices[first]], days)


@inline
def _is_full_for(board: Board, choice: int) -> bool:
    course = board.proposed[choice]
    is_new = course != NONE and course != board.section[choice]
    return is_new and overflow(board, course, board.people[board.chooser[choice]]) > 0


@inline
def _propose_trade(board: Board, request: int, partner: int) -> None:
    """The partner takes what the student leaves. Where that is not valid, they trade all."""
    first, theirs = board.request_start[request], board.request_start[partner]
    n, is_partial = board.request_start[request + 1] - first, True
    for offset in range(n):
        ours, other = board.request_choices[first + offset], board.request_choices[theirs + offset]
        is_traded = board.proposed[ours] == board.section[other]
        board.proposed[other] = board.section[ours] if is_traded else board.section[other]
        is_partial &= is_traded or not _is_full_for(board, ours)
        is_partial &= (board.section[ours] == NONE) == (board.section[other] == NONE)
    if not (is_partial and is_valid(board, partner)):
        for offset in range(n):
            ours, other = (
                board.request_choices[first + offset],
                board.request_choices[theirs + offset],
            )
            board.proposed[ours], board.proposed[other] = board.section[other], board.section[ours]
    board.ledger[WORK] += 10 * n


@inline
def _relief(board: Board, prices: Prices, choice: int) -> int:
    """About the most that the student's days and the section's seats could save."""
    group, course, relief = board.chooser[choice], board.section[choice], 0
    for day in range((board.n_days + 1) * board.has_days):
        relief += day_price(board, prices, group, board.day_cost[group, day])
    if course != NONE:
        rule = board.course_rule + course
        relief += board.price[rule] * board.amount[rule]
        relief += prices.soft_weight * board.course_paid[course, 0]
    return relief + prices.altered_price * board.people[group] * (
        NONE != board.kept_section[choice] != course
    )


@inline
def _pick_section(board: Board, choice: int, most_clashes: int) -> int:
    first, end = board.candidate_start[choice], board.candidate_end[choice]
    for _ in range(min(end - first, board.tried_sections)):
        course = board.candidates[first + scaled(draw(board.chance), end - first)]
        if course != board.section[choice] and clashes_in(board, choice, course) <= most_clashes:
            return course
    return NONE


@step
def try_sections(board: Board, prices: Prices, threshold: int, idle_odds: int) -> bool:
    bits = draw(board.chance)
    choice = board.movable[(bits >> 32) * board.movable.shape[0] >> 31]
    request, own = board.request[choice], board.section[choice]
    first, end = board.request_start[request], board.request_start[request + 1]
    clashes, relief = 0, _relief(board, prices, choice)
    board.ledger[WORK] += 20
    board.ledger[TRIES] += 1
    if own == NONE and bits >> 20 & 3:  # of another configuration
        return False
    for index in range(first, end):
        each = board.request_choices[index]
        if board.section[each] != NONE:
            clashes += clashes_in(board, each, board.section[each])
    if clashes + relief == 0 and scaled(bits, idle_odds):
        return False
    each_clash = board.clash_weight[board.chooser[choice]] * board.price[board.clash_rule]
    course = _pick_section(board, choice, clashes + (threshold + relief) // max(each_clash, 1))
    if course == NONE or not propose_around(board, choice, course):
        return False
    full = NONE
    for index in range(first, end):
        each = board.request_choices[index]
        full = (
            board.proposed[each]
            if _is_full_for(board, each) and (full == NONE or each == choice)
            else full
        )
    change, partner = _change_in_clashes(board, request), NONE
    if change > threshold + relief:
        return False
    if full != NONE:
        takers = board.taker_end[full] - board.taker_start[full]
        for _ in range(min(takers, board.tried_sections)):
            theirs = board.takers[board.taker_start[full] + scaled(draw(board.chance), takers)]
            if board.signature[board.request[theirs]] == board.signature[request]:
                _propose_trade(board, request, board.request[theirs])
                change = _change_in_clashes(board, request) + _change_in_clashes(
                    board, board.request[theirs]
                )
                if change <= threshold + relief + _relief(board, prices, theirs):
                    partner = board.request[theirs]
                    break
        if partner == NONE:
            return False
    limit, broken = priced(board, prices) + threshold, board.ledger[BROKEN]
    for is_taken_back in (False, True):
        _exchange(board, request)
        if partner != NONE:
            _exchange(board, partner)
        is_allowed = not (prices.strict and board.ledger[BROKEN] > broken)
        if not is_taken_back and is_allowed and priced(board, prices) <= limit:
            return True
    return False
