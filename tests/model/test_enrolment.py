"""Configurations, parents and sections of the same name."""

import pytest

import evott

# Lectures 0 and 1 with labs 2 and 3, or else the seminar 4.
COURSE = {
    "n_events": 5,
    "n_students": 1,
    "enrolments": (),
    "seats": [9],
    "splits": [0, 0, 1, 1, 2],
    "choices": [(0, 0), (1, 0), (2, 0)],
}
EITHER = [(0, 0, 0), (1, 0, 0), (2, 0, 1)]


def faults(sections, **arguments):
    problem = evott.Problem(**COURSE | arguments)
    verdict = evott.check(problem, evott.Timetable(range(5), [0] * 5, sections))
    assert verdict.hard["enrolment"] == len(verdict.violations)
    return [violation.message for violation in verdict.violations]


@pytest.mark.parametrize(
    ("sections", "count"),
    [([0, 1, -1], 0), ([-1, -1, 0], 0), ([0, -1, -1], 1), ([0, 0, 0], 1), ([-1, -1, -1], 1)],
)
def test_a_student_has_all_of_one_configuration_and_no_more(sections, count):
    assert len(faults(sections, configurations=EITHER)) == count


def test_a_student_is_in_the_parent_of_each_section():
    parents = [(2, 0), (3, 1)]
    assert faults([1, 1, 0], parents=parents) == []
    assert faults([0, 1, 0], parents=parents) == ["student 0 is in course 3, but not in course 1"]


def test_same_section_binds_sections_of_one_name():
    linked = [("same_section", [0, 2])]
    assert faults([1, 1, 0], relations=linked) == []
    assert faults([1, 0, 0], relations=linked) == ["student 0 is in course 2, but not in course 0"]


def test_without_configurations_every_choice_needs_a_section():
    with pytest.raises(evott.InputError, match="split 2 has no section -1"):
        faults([0, 0, -1])
