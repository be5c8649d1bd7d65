"""The tuned numbers of the post-enrolment search. Heat and prices are in scales."""

from dataclasses import dataclass

from evott.search.tuned import Tuning, tuned


@dataclass(frozen=True)
class TabuTuning(Tuning):
    """The post-enrolment search's repair."""

    first_tenure: int = tuned(
        55, 0, 1000, "Steps for which an ejected event may not return, per 100 unplaced events."
    )
    lightest: int = tuned(20, 1, 40, "An event's first weight.")
    heaviest: int = tuned(50, 41, 100, "The weight at which all move halfway back to the first.")
    sample: int = tuned(3, 1, 100, "Unplaced events that a step compares; more are too greedy.")
    steps_per_gain: int = tuned(
        70, 1, 1000, "Steps per unplaced event until one gains weight; fewer disturb the order."
    )


@dataclass(frozen=True)
class PriceTuning(Tuning):
    """The post-enrolment search's prices, in scales, and its sweeps."""

    pair: float = tuned(0.625, 0.1, 10, "Of two events that clash.")
    student: float = tuned(0.65, 0, 5, "Added, in units of soft cost, for each whom they share.")
    single_lead: float = tuned(
        0.4, 0, 1, "The scale goes by this share of `single_event`'s weight, if that is the most."
    )
    late_lead: float = tuned(0.1, 0, 1, "Likewise for `last_period`, which is seldom paid.")
    own_lead: float = tuned(
        2.0, 0, 10, "Likewise for the mean change that one period makes to users' costs."
    )
    room: float = tuned(3.5, 0.1, 50, "Of an event without a room.")
    order: float = tuned(9.0, 0.1, 50, "Of a broken precedence.")
    same_day: float = tuned(30.0, 0.1, 100, "Of two meetings of a course on one day.")
    surcharge: float = tuned(0.375, 0, 5, "Added to each rule that a round finds broken.")
    surcharge_rounds: int = tuned(500, 1, 10_000, "Rounds for which a surcharge lasts.")
    round_sweeps: int = tuned(64, 1, 10_000, "Sweeps over all events in a round.")
    slack: float = tuned(
        1.75, 0, 20, "A swap is counted exactly if its estimate is within this of the threshold."
    )
    idle_visits: float = tuned(
        0.22, 0, 1, "The chance that an event which pays nothing is visited."
    )
    tolerated_roomless: float = tuned(
        0.014, 0, 1, "The share of events that may lack a room at first, before its price rises."
    )
    valid_from: float = tuned(0.85, 0.01, 1, "The progress from which nothing broken is tolerated.")


@dataclass(frozen=True)
class ScheduleTuning(Tuning):
    """The post-enrolment search's heat, in scales, and its population."""

    first_heat: float = tuned(1.8, 0.01, 20, "Hot enough to forget a founder's random start.")
    second_heat: float = tuned(1.5, 0.01, 20, "At a progress of 0.02.")
    apart_heat: float = tuned(0.98, 0.01, 20, "Where the members begin to close in.")
    settled_heat: float = tuned(0.67, 0.01, 20, "At a progress of 0.88; at most 2 units of cost.")
    last_heat: float = tuned(0.1, 0.001, 20, "At the end; at most 0.3 units of cost.")
    longest_apart: float = tuned(
        0.45, 0.04, 0.85, "The latest progress of `apart_heat`, reached where events are large."
    )
    chain_heat: float = tuned(0.8, 0.01, 20, "With no pull: at 0.06, where tight instances freeze.")
    chain_settled_heat: float = tuned(0.34, 0.01, 20, "With no pull: at 0.95, where the rest have.")
    first_diversity: float = tuned(0.9, 0, 1, "The target at the start.")
    apart_diversity: float = tuned(0.62, 0, 1, "The target at `apart_heat`.")
    last_diversity: float = tuned(0.08, 0, 1, "The target at the end.")
    weakest_pull: float = tuned(-2.0, -10, 0, "The least logarithm of the factor on the pull.")
    response: float = tuned(3.0, 0, 20, "Added to that logarithm, times the excess diversity.")
    culls_at: float = tuned(0.15, 0.01, 100, "The excess diversity at which the margin is least.")
    margin: float = tuned(
        3.0, 0, 100, "Of replacement. It is wide, since a second child gives a family two votes."
    )
    members: float = tuned(2.2, 0.1, 100, "A factor on the size of the population.")
    growth: float = tuned(0.1, 0, 0.5, "The power of the budget by which the population grows.")
    most_members: int = tuned(4, 2, 1000, "A guide goes stale as the others move on, so few.")
    timed_work: float = tuned(0.2, 0.01, 1, "The share of a full birth, under a clock.")
    first_cooling: float = tuned(0.04, 0.001, 0.2, "Its end: a decent timetable is held early.")
    near_cooling: float = tuned(
        0.16, 0.001, 0.7, "The end of one more, which follows only if cost 0 is near."
    )
    second_cooling: float = tuned(
        0.3, 0.2, 0.7, "Its end, where the scale is over 2: success is partly luck there."
    )
    polish_from: float = tuned(0.88, 0.71, 1, "The end of the last cooling, if a polish follows.")
    reordered_share: float = tuned(0.025, 0, 1, "The births that first try other orders of slots.")
    first_reordering_heat: float = tuned(0.75, 0.31, 10, "In roots of a slot's mean students.")
    last_reordering_heat: float = tuned(0.3, 0.01, 0.3, "Likewise.")


TABU, PRICES, SCHEDULE = TabuTuning("tabu"), PriceTuning("prices"), ScheduleTuning("post_enrolment")
GROUPS = (TABU, PRICES, SCHEDULE)
