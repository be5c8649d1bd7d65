"""Why a problem cannot be timetabled whole, as far as that shows before any search."""

from itertools import islice

from evott.explain import contradictions, day_sets, exclusions, overloads
from evott.model.labels import Labels
from evott.model.problem import Problem

MOST_OF_A_KIND = 20


def diagnose(problem: Problem) -> list[str]:
    """Sentences, each a reason why some event must stay unplaced. None is no promise."""
    labels, findings = Labels(problem), []
    for kind in (
        exclusions.roomless,
        exclusions.slotless,
        exclusions.too_long_for_hard_costs,
        overloads.short_of_seats,
        contradictions.cycles,
        day_sets.impossible_day_sets,
        contradictions.impossible_pairs,
        contradictions.impossible_sets,
        overloads.overloaded_people,
        overloads.crowded_rooms,
    ):
        found = list(islice(kind(problem, labels), MOST_OF_A_KIND + 1))
        findings += found[:MOST_OF_A_KIND]
        findings += ["There are more of that kind."] * (len(found) > MOST_OF_A_KIND)
    return findings
