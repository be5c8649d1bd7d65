"""Counting a relation over a set of meetings."""

from evott.kernels.common.bits import bit_count
from evott.kernels.common.compiling import inline, step
from evott.kernels.general.board import DAYS, END, START, WEEKS, WORK, Board
from evott.kernels.general.kinds import DAY_SET, OF_DAYS, excess_of_days, excess_on_date
from evott.kernels.general.placing import book

N_OF_DAYS = len(OF_DAYS)  # the kinds over dates are numbered after these
WORST = 4  # so that no hard set outweighs many other rules


@inline
def _list_by_start(board: Board, number: int) -> tuple[int, int]:
    """Its placed meetings go into `listed`. Returns how many, and their days."""
    n = days = 0
    for index in range(board.set_start[number], board.set_start[number + 1]):
        event = board.set_events[index]
        if board.at[event, DAYS]:
            place = n
            while place and board.at[board.listed[place - 1], START] > board.at[event, START]:
                board.listed[place], place = board.listed[place - 1], place - 1
            board.listed[place], n, days = event, n + 1, days | board.at[event, DAYS]
    return n, days


@inline
def _excess_on_day(board: Board, number: int, n: int, day: int) -> int:
    """Weeks that hold the same meetings are counted at once."""
    row, excess, weeks = board.sets[number], 0, (1 << board.n_weeks) - 1
    while weeks:
        week, alike, held = weeks & -weeks, weeks, 0
        for index in range(n):
            at = board.at[board.listed[index]]
            if at[DAYS] & day:
                alike &= at[WEEKS] if at[WEEKS] & week else ~at[WEEKS]
                board.listed_starts[held], board.listed_ends[held] = at[START], at[END]
                held += at[WEEKS] & week != 0
        if held:
            date = board.listed_starts, board.listed_ends, held, row[2], row[3]
            excess += bit_count(alike) * excess_on_date(row[0] - N_OF_DAYS, date)
        weeks &= ~alike
        board.ledger[WORK] += 6 + 2 * n
    return excess


@step
def recount_set(board: Board, number: int) -> None:
    row, excess = board.sets[number], 0
    n, days = _list_by_start(board, number)
    if row[0] == DAY_SET:
        excess = 1
        for index in range(row[2], row[3]):
            excess &= days & ~board.day_sets[index] != 0
    elif row[0] < N_OF_DAYS:
        excess = excess_of_days(row[0], (days, row[2]))
    else:
        while days:
            excess += _excess_on_day(board, number, n, days & -days)
            days &= days - 1
    if row[1] < board.n_hard:
        amount = min(-(-excess // row[5]), WORST)
    else:
        amount = row[4] * excess // row[5]
    book(board, row[1], amount - board.amount[row[1]])
    board.ledger[WORK] += 10 + 4 * n
