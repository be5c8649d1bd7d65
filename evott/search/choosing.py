"""Which family of kernels serves a problem. Each is imported only when it is needed."""

from evott.model.costs import COMPETITION, CostRule
from evott.model.problem import Problem
from evott.model.rules.user_costs import UserCost
from evott.search.protocol import Search
from evott.search.tuned import NO_CHANGES, Changes

# A post-enrolment problem has none of a faculty's extras, but for those that only close slots or
# rooms, and those that no cost of the competition looks at.
_POST_ENROLMENT_EXTRAS = {"allowed_rooms", "teacher_available", "avoided", "buildings"}
_POST_ENROLMENT_PERIODS = 16
_GENERAL_EXTRAS = {
    *("patterns", "relations", "travel", "time_penalties", "room_penalties"),
    *("configurations", "parents"),
}


def needs_general_kernels(problem: Problem) -> bool:
    return not _GENERAL_EXTRAS.isdisjoint(problem.extras) or problem.max_sizes.min() < 0


def needs_faculty_kernels(problem: Problem) -> bool:
    has_short_days = max(problem.week.day_lengths) <= _POST_ENROLMENT_PERIODS
    has_its_costs = all(map(_is_post_enrolment, problem.costs))
    extras = set(problem.extras) - ({"costs"} if has_its_costs else set())
    return not (has_short_days and extras <= _POST_ENROLMENT_EXTRAS)


def _is_post_enrolment(rule: CostRule) -> bool:
    """One of the competition's costs or a user's, of all the students, under any weight."""
    wanted = (CostRule(rule.cost, 1),) if isinstance(rule.cost, UserCost) else COMPETITION
    return not rule.is_hard and rule._replace(weight=1) in wanted


def family_of(problem: Problem) -> type[Search]:
    if needs_general_kernels(problem):
        from evott.search.general.search import GeneralSearch

        return GeneralSearch
    if needs_faculty_kernels(problem):
        from evott.search.faculty.search import FacultySearch

        return FacultySearch
    from evott.search.post_enrolment.search import PostEnrolmentSearch

    return PostEnrolmentSearch


def search_for(problem: Problem, changes: Changes = NO_CHANGES) -> Search:
    return family_of(problem)(problem, changes)
