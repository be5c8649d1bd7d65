"""The tuned numbers of the evolution, and the list of all that a run can be given."""

from dataclasses import dataclass

from evott.search.common.tuning import KEEP
from evott.search.faculty import tuning as faculty
from evott.search.general import tuning as general
from evott.search.post_enrolment import tuning as post_enrolment
from evott.search.tuned import Tuning, tuned


@dataclass(frozen=True)
class SizingTuning(Tuning):
    """The length of a birth, and the size of the population."""

    work_per_event: int = tuned(30_000, 100, 1_000_000, "Work in a full stretch, for each meeting.")
    fewest_births: int = tuned(
        750, 1, 100_000, "Under a clock, births shorten until there are so many, for the pull."
    )
    shortest_share: float = tuned(0.1, 0.001, 1, "Of their usual length; shorter pay for Python.")
    strict_members: int = tuned(
        3, 1, 100, "A factor on the population without annealing, which needs its variety."
    )


@dataclass(frozen=True)
class PhaseTuning(Tuning):
    """When one phase hands over to the next. Shares are of the run, or of a cooling."""

    patience: int = tuned(
        100, 1, 10**6, "Births with no progress before feasibility is sought anew."
    )
    seek_until: float = tuned(0.85, 0.01, 1, "The rest lowers the cost of a partial timetable.")
    amend_from: float = tuned(0.25, 0.01, 1, "In place of `seek_until`, before amending.")
    from_best_at: float = tuned(
        0.55, 0, 1, "Where in an amending cooling all members go on from the best."
    )
    expected_from: float = tuned(0.6, 0, 0.9, "From here a cooling should meet a valid timetable.")
    rescue_at: float = tuned(0.94, 0.5, 1, "If it has met none by here, the rescue begins.")
    rescue_births: int = tuned(3, 0, 1000, "Births that are left for the rescue at least.")
    fewest_cooling_births: int = tuned(8, 0, 1000, "For each member, in an early cooling.")
    most_drawn_out: float = tuned(
        2.0, 1, 10, "One that would last so many times longer is left out."
    )
    near_zero: float = tuned(
        0.015, 0, 100, "The most soft cost per event at which cost 0 counts as near."
    )
    most_skipped: float = tuned(
        0.6, 0, 0.99, "The share of the cooling that a flawless start skips."
    )
    disordered: float = tuned(
        0.75, 0.01, 1, "The share of paying meetings at which a start skips none."
    )
    margin_without_pull: float = tuned(
        0.075, 0, 100, "Narrow, since selection is then all that a population has over a chain."
    )


@dataclass(frozen=True)
class PenaltyTuning(Tuning):
    """How the prices of broken rules answer to what the children break."""

    tolerated_conflicts: float = tuned(0.3, 0, 10, "Broken rules per meeting, at the start.")
    rate: float = tuned(20.0, 0, 1000, "The change in a level over a whole cooling.")
    largest_step: float = tuned(0.5, 0, 3, "Of a level in one birth, or few births would swing.")
    highest_level: float = tuned(3.0, 0, 5, "The logarithm of the largest factor on the prices.")


@dataclass(frozen=True)
class DiversityTuning(Tuning):
    """How the pull, the margin and the heat answer to the diversity."""

    rate: float = tuned(70.0, 0, 1000, "The change in the pull's level, per excess and progress.")
    largest_step: float = tuned(1.0, 0, 10, "Of that rate in one birth, or few births would swing.")
    strongest: float = tuned(1.2, 0, 5, "The logarithm of the largest factor on the pull.")
    least_margin: float = tuned(0.1, 0, 1, "The least factor on the margin, if members stay apart.")
    most_reheat: float = tuned(0.5, 0, 3, "The logarithm of the largest factor on the heat.")
    reheat_until: float = tuned(0.6, 0.01, 1, "The progress by which that has fallen to 0.")
    reheat_rate: float = tuned(0.25, 0.01, 10, "Its rise for each unit below the weakest level.")


@dataclass(frozen=True)
class PolishTuning(Tuning):
    """The polish, which only the post-enrolment search has."""

    few_flaws: float = tuned(
        0.16, 0, 100, "The most soft cost per event at which a polish follows."
    )
    stretches: int = tuned(4, 2, 100, "Of annealing in a birth, each with half a birth's work.")
    first_heat: float = tuned(0.45, 0.001, 10, "In scales.")
    last_heat: float = tuned(0.25, 0.001, 10, "In units of soft cost, to see a single student.")
    push: float = tuned(6.0, 0, 100, "In scales: what the chosen event pays for staying.")
    pull: float = tuned(0.4, 0.01, 10, "In heats: what holds every other event in its slot.")


SIZING, PHASES, POLISH = SizingTuning("sizing"), PhaseTuning("phases"), PolishTuning("polish")
PENALTIES, DIVERSITY = PenaltyTuning("penalties"), DiversityTuning("diversity")
OWN_GROUPS = (SIZING, PHASES, PENALTIES, DIVERSITY, POLISH)
GROUPS: dict[str, Tuning] = {
    tuning.group: tuning
    for tuning in (*OWN_GROUPS, *post_enrolment.GROUPS, *faculty.GROUPS, *general.GROUPS, KEEP)
}
DEFAULTS = {name: value for tuning in GROUPS.values() for name, value in tuning.values().items()}
