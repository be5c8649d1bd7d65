"""The defaults that follow from the budget, the number of events and the local search."""

from evott.evolution.params import MAX_POPULATION, Params
from evott.evolution.tuning import SIZING, SizingTuning
from evott.search.protocol import Schedule

WORK_A_SECOND = 500_000_000  # nominal: it only sizes things, and never stands for the clock
MOST_BIRTHS = 36_000  # under a clock, annealing is drawn out to keep the logs this short
# The least is worth a call; the most still lets a run answer a signal within a second.
LEAST_WORK, MOST_WORK = 4_000_000, 60_000_000


def full_work(n_events: int, tuning: SizingTuning = SIZING) -> int:
    return min(max(tuning.work_per_event * n_events, LEAST_WORK), MOST_WORK)


def work_per_birth(n_events: int, params: Params, schedule: Schedule) -> int:
    tuning = SIZING.updated(dict(params.tuning))
    work = min(schedule.work * full_work(n_events, tuning), MOST_WORK)
    if params.time:
        budget, anneals = params.time * WORK_A_SECOND, params.local_search == "annealing"
        longest = max(schedule.timed_work * work, budget / MOST_BIRTHS) if anneals else work
        work = min(max(budget / tuning.fewest_births, tuning.shortest_share * work), longest, work)
    return max(round(params.effort * work), 1)


def expected_births(params: Params, work: int) -> float:
    return params.generations or (params.time or 0) * WORK_A_SECOND / work


def population_size(n_events: int, params: Params, schedule: Schedule) -> int:
    if params.population:
        return params.population
    tuning = SIZING.updated(dict(params.tuning))
    births = expected_births(params, full_work(n_events, tuning))
    if params.local_search == "annealing":
        members = min(schedule.members * births**schedule.growth, schedule.most_members)
        return int(min(max(round(members), 2), MAX_POPULATION))
    return int(min(tuning.strict_members * max(round(1.6 * births**0.17), 2), MAX_POPULATION))
