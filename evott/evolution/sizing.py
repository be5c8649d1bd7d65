"""The defaults that follow from the budget, the number of events and the local search."""

from evott.evolution.params import Params
from evott.search.protocol import Schedule

WORK_A_SECOND = 500_000_000  # nominal: it only sizes things, and never stands for the clock
WORK_PER_EVENT = 30_000
# Shorter births let the pull follow the members more closely, but pay more for Python.
FEWEST_BIRTHS, SHORTEST_SHARE = 750, 0.1
MOST_BIRTHS = 36_000  # keeps the logs of a long run small
# The least is worth a call; the most still lets a run answer a signal within a second.
LEAST_WORK, MOST_WORK = 4_000_000, 60_000_000


def full_work(n_events: int) -> int:
    return min(max(WORK_PER_EVENT * n_events, LEAST_WORK), MOST_WORK)


def work_per_birth(n_events: int, params: Params, schedule: Schedule) -> int:
    work = min(schedule.work * full_work(n_events), MOST_WORK)
    if params.time:
        budget, anneals = params.time * WORK_A_SECOND, params.local_search == "annealing"
        longest = max(schedule.timed_work * work, budget / MOST_BIRTHS) if anneals else work
        work = min(max(budget / FEWEST_BIRTHS, SHORTEST_SHARE * work), longest, work)
    return round(params.effort * work)


def expected_births(params: Params, work: int) -> float:
    return params.generations or (params.time or 0) * WORK_A_SECOND / work


def population_size(n_events: int, params: Params, schedule: Schedule) -> int:
    if params.population:
        return params.population
    births = expected_births(params, full_work(n_events))
    if params.local_search == "annealing":
        members = min(schedule.members * 1.6 * births**schedule.growth, schedule.most_members)
        return int(max(round(members), 2))
    # Without annealing, the members' variety is all that leads out of a local optimum.
    return int(3 * max(round(1.6 * births**0.17), 2))
