"""The tuned numbers of the general search."""

from dataclasses import dataclass

from evott.search.tuned import Tuning, tuned


@dataclass(frozen=True)
class MoveTuning(Tuning):
    """How far each sort of move looks in the general search."""

    longest_chain: int = tuned(8, 1, 64, "Meetings in an ejection chain.")
    tried_times: int = tuned(4, 1, 256, "Affordable times for which a visit seeks a room.")
    tried_days: int = tuned(16, 1, 256, "In its place with day costs, which no scan sees.")
    tried_sections: int = tuned(3, 1, 256, "Sections, or partners, that a student's visit tries.")


@dataclass(frozen=True)
class GeneralTuning(Tuning):
    """Heat, prices and the mix of visits in the general search."""

    first_heat: float = tuned(4.0, 0.001, 100, "In stakes.")
    day_stake: float = tuned(0.08, 0, 10, "Of a meeting's students times a day cost's weight.")
    settled_heat: float = tuned(
        0.5, 0, 10, "In day stakes: the least at a progress of 0.9, since days settle early."
    )
    last_heat: float = tuned(0.15, 0.001, 10, "In scales.")
    section_heat: float = tuned(0.25, 0, 1, "The share of the heat at which students choose.")
    price_in_heats: float = tuned(5.0, 0, 100, "Of a broken rule, before surcharges.")
    price_in_stakes: float = tuned(6.0, 0, 100, "On top of that.")
    ejection: float = tuned(1.0, 0, 100, "In heats: what a chain expects one displaced to pay.")
    surcharge: float = tuned(0.08, 0, 1, "Of its price, for a rule that a round finds broken.")
    fading: float = tuned(0.002, 0, 0.5, "The share of every surcharge that a round takes off.")
    round_work: int = tuned(600, 1, 100_000, "Work in a round, for each meeting.")
    section_visits: float = tuned(0.4, 0, 0.99, "The most of all visits that go to students.")
    room_visits: float = tuned(0.15, 0, 0.5, "The share of meetings' visits that change rooms.")
    chain_visits: float = tuned(0.45, 0, 1, "The share that displace what is in their way.")
    focus: float = tuned(0.1, 0, 1, "The share that go to a meeting that breaks a rule.")
    idle_student_odds: int = tuned(
        4, 1, 1000, "A student who pays nothing moves at one such visit."
    )
    birth_work: float = tuned(2.0, 0.01, 10, "A factor on the work of a birth.")
    members: float = tuned(1.0, 0.1, 100, "A factor on the size of the population.")
    first_diversity: float = tuned(0.9, 0, 1, "The target at the start.")
    last_diversity: float = tuned(0.15, 0, 1, "The target at the end.")


MOVES, GENERAL = MoveTuning("chains"), GeneralTuning("general")
GROUPS = (MOVES, GENERAL)
