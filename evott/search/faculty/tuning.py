"""The tuned numbers of the search for faculties."""

from dataclasses import dataclass

from evott.search.tuned import Tuning, tuned


@dataclass(frozen=True)
class MoveTuning(Tuning):
    """How far each sort of move looks in the search for faculties."""

    longest_chain: int = tuned(8, 1, 64, "Meetings in a Kempe chain.")
    longest_room_chain: int = tuned(32, 1, 256, "Meetings that change rooms together.")
    largest_cluster: int = tuned(6, 2, 64, "Meetings that change days together.")
    cluster_tries: int = tuned(40, 1, 256, "Random places that a cluster tries.")
    sampled_options: int = tuned(16, 1, 256, "Random options that a block move tries.")
    displacing_odds: int = tuned(
        8, 1, 1000, "One in so many of those displaces what is in its way."
    )
    scanned_options: int = tuned(4, 1, 256, "Affordable options for which a scan seeks a room.")
    idle_student_odds: int = tuned(
        4, 1, 1000, "A student who pays nothing moves at one such visit."
    )
    insertion_options: int = tuned(128, 1, 10_000, "Options that a step of the repair compares.")


@dataclass(frozen=True)
class FacultyTuning(Tuning):
    """What holds for every problem of the search for faculties."""

    settled_at: float = tuned(0.85, 0.61, 0.95, "The progress at `settled_heat`.")
    late_heat: float = tuned(0.12, 0.001, 10, "In scales, at a progress of 0.96.")
    last_heat: float = tuned(0.08, 0.001, 10, "In scales, at the end.")
    section_heat: float = tuned(
        0.08, 0, 1, "Students choose at this share of the heat, or meetings settle around chance."
    )
    price_in_scales: float = tuned(2.0, 0, 100, "Of a broken rule, on top of `price_in_heats`.")
    surcharge_rounds: int = tuned(
        100, 1, 10_000, "A surcharge fades by one part in so many a round."
    )
    valid_from: float = tuned(0.75, 0.01, 1, "The progress from which nothing broken is tolerated.")
    same_day_price: float = tuned(
        10.0, 0.1, 1000, "In stakes, of a day too few, if it has no weight."
    )
    first_eject_weight: int = tuned(
        16, 1, 10_000, "Of a block in the repair. It rises by 1 a wait."
    )
    harmless: int = tuned(2, 0, 10**6, "Broken rules with which a member's fitness stays fresh.")
    growth: float = tuned(0.17, 0, 0.5, "The power of the budget by which the population grows.")
    slow_members: float = tuned(0.5, 0.01, 1, "A factor on the population, where moves are slow.")
    margin: float = tuned(0.6, 0, 100, "Of replacement.")
    weakest_pull: float = tuned(-1.8, -10, 0, "The least logarithm of the factor on the pull.")
    first_cooling: float = tuned(0.04, 0.001, 0.5, "Its end: a decent timetable is held early.")
    most_section_visits: float = tuned(0.9, 0, 0.99, "The share of visits that choices may take.")
    cluster_visits: float = tuned(0.05, 0, 0.5, "The share that move clusters, where chains apply.")
    unseen_block_visits: float = tuned(
        0.25, 0, 0.5, "`block_visits` where there are rules that chains and scans do not see."
    )


@dataclass(frozen=True)
class KindTuning(Tuning):
    """What differs with the problem, in the search for faculties."""

    first_heat: float = tuned(0.6, 0.001, 20, "In stakes, by their root mean square.")
    settled_heat: float = tuned(0.04, 0.001, 20, "In stakes, by the meetings' geometric mean.")
    price_in_heats: float = tuned(4.0, 0, 100, "Of a broken rule, before surcharges.")
    least_price: float = tuned(0.0, 0, 100, "Of a broken rule, in stakes by that geometric mean.")
    surcharge: int = tuned(
        16, 0, 256, "In 256ths of its price, for a rule that a round finds broken."
    )
    round_work: int = tuned(100, 1, 100_000, "Work in a round, for each meeting.")
    birth_work: float = tuned(0.5, 0.01, 10, "A factor on the work of a birth.")
    members: float = tuned(1.6, 0.1, 100, "A factor on the size of the population.")
    first_diversity: float = tuned(0.9, 0, 1, "The target at the start.")
    last_diversity: float = tuned(0.15, 0, 1, "The target at the end.")
    room_visits: float = tuned(0.3, 0, 0.5, "The share of meetings' visits that change rooms.")
    block_visits: float = tuned(
        0.01, 0, 0.5, "The share that sample options, beside chains or scans."
    )


MOVES, FACULTY = MoveTuning("moves"), FacultyTuning("faculty")
SINGLE_PERIODS = KindTuning("single_periods")
# A meeting is soon held in place by the students who chose to fit it, so many members must differ.
SECTIONS = KindTuning(
    "sections",
    first_heat=0.33,
    settled_heat=0.025,
    members=3.2,
    first_diversity=0.95,
    last_diversity=0.5,
)
# Long meetings settle into a pattern of common starts, which cheap clashes or restless surcharges
# would break up again. A birth is long enough to show how good a member's pattern is.
LENGTHS = KindTuning(
    "lengths",
    first_heat=0.33,
    settled_heat=0.1,
    price_in_heats=2.0,
    least_price=1.2,
    surcharge=10,
    round_work=700,
    birth_work=2.0,
    room_visits=0.1,
    block_visits=0.2,
)
GROUPS = (MOVES, FACULTY, SINGLE_PERIODS, SECTIONS, LENGTHS)
