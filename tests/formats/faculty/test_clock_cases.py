"""Small faculties with patterns, relations or an export, whose right timetable is forced."""

import pytest

import evott
from evott.changes.named import NamedTimetable
from tests.formats.faculty.building import attended
from tests.formats.faculty.test_cases import CASES, read
from tests.support import SHARED, cli, cli_json, needs_shared, refusal, rows_of

pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")


def solve(case, **options):
    return evott.solve(read(case), generations=4, seed=1, **options)


def held(case):
    """Each meeting's days, start, end and room, by its event's name."""
    result = solve(case)
    assert result.feasible
    entries = NamedTimetable(result.problem, result.timetable).edition.entries
    return {e.event: (e.day, e.start, e.end, e.room) for e in entries}


@pytest.mark.parametrize(
    ("case", "times"),
    [
        ("three-short-or-two-long", ["Mon Wed Fri 09:00 09:50", "Tue Thu 09:00 10:15"]),
        ("minutes-on-uneven-week", ["Tue 09:00 10:15", "Tue 10:30 11:45"]),
        ("true-end-time", ["Mon 09:00 10:20"]),
        ("graded-times", ["Mon 09:00 10:00", "Mon 14:00 15:00"]),
        ("teacher-rest", ["Mon 09:00 10:00", "Mon 13:00 14:00"]),
        ("walking", ["Mon 09:00 09:50", "Mon 10:30 11:20"]),
        ("one-registry-file", ["Mon Wed 10:00 10:50", "Tue Thu 10:00 10:50"]),
    ],
)
def test_the_only_times_that_fit_are_found(case, times):
    assert sorted(" ".join(place[:3]) for place in held(case).values()) == times


def test_overlapping_slots_take_two_rooms():
    short, long = held("overlapping-standard-slots").values()
    assert long[:3] == ("Mon", "08:30", "10:20")
    assert short[1:3] in (("08:30", "09:20"), ("09:35", "10:25"))
    assert short[3] != long[3]


def test_a_teacher_is_not_booked_twice_on_a_monday_under_two_names():
    assert not solve("week-day-patterns").feasible


def test_graded_times_cost_their_number():
    assert solve("graded-times").soft == 2


def test_cross_listed_classes_share_a_room_that_seats_both():
    one, other = held("cross-listed").values()
    assert (one, one[3]) == (other, "R2")


def test_an_exercise_starts_as_its_lecture_ends():
    lecture, exercise = held("straight-after").values()
    assert (lecture[0], lecture[2]) == exercise[:2]


def test_a_student_has_one_letter_in_linked_sections():
    result = solve("linked-sections")
    named = NamedTimetable(result.problem, result.timetable)
    letters = [
        sorted(filter(None, (named.sections[e] for e in own)))
        for _, own in named.events_by("student")
    ]
    assert result.feasible
    assert {tuple(own) for own in letters} == {("A", "A"), ("B", "B")}


def test_one_teachers_limit_binds_no_other():
    problem = read("one-teachers-limit")
    four_days, two_days = [0, 9, 18, 27], [1, 2, 10, 11]
    assert evott.check(problem, evott.Timetable(four_days + two_days, [0] * 8)).soft == 20
    assert evott.check(problem, evott.Timetable(two_days + four_days, [0] * 8)).soft == 0
    result = solve("one-teachers-limit")
    days = set(problem.week.day_of[result.timetable.slots[:4]].tolist())
    assert (result.feasible, result.soft) == (True, 10 * max(len(days) - 2, 0))


def test_one_file_gives_teachers_and_rooms():
    problem = evott.read(CASES / "one-registry-file/enrolments.csv", strict=True)
    assert (problem.names.teachers, problem.teaching.tolist()) == (("T1", "T2"), [[0, 0], [1, 1]])
    assert (problem.names.rooms, problem.seats.tolist()) == (("R1",), [30])


def test_a_status_letter_is_what_headings_say():
    assert attended(read("status-letter")) == {"s1": {"A"}}


def test_a_lecture_section_is_never_held_with_a_lab_section():
    times = {name: place[:2] for name, place in held("lecture-and-lab-sections").items()}
    assert times.keys() == {"C1 001", "C1 00A", "C1 00B"}
    assert times["C1 001"] not in (times["C1 00A"], times["C1 00B"])


def test_a_file_for_each_cohort_is_one_table():
    problem = read("file-per-cohort")
    assert (problem.names.events, problem.teaching.tolist()) == (("A", "B"), [[0, 0], [1, 0]])


def test_last_years_patterns_are_kept_on_a_grid(tmp_path):
    case = CASES / "last-year-patterns"
    flags = "--keep", CASES / "last-year-patterns-last.csv", "--generations", 2, "--seed", 1
    facts = cli_json("solve", case, *flags, "--out", tmp_path / "run")
    assert (facts["feasible"], facts["changes"]) == (True, [])


def test_a_title_is_handed_out(tmp_path):
    cli("solve", CASES / "title-on-handout", "--generations", 1, "--out", tmp_path / "run")
    for kind in ("csv", "html"):
        cli("export", tmp_path / "run", "--format", kind, "--out", tmp_path / f"out.{kind}")
    assert [(row["event"], row["title"]) for row in rows_of(tmp_path / "out.csv")] == [
        ("C1", "Knots")
    ]
    assert "Knots" in (tmp_path / "out.html").read_text()


def test_a_file_of_events_is_not_taken_for_enrolments():
    assert "add the row `spring,events`" in refusal("solve", CASES / "asks-for-enrolments")


def test_a_name_that_is_not_close_is_not_suggested():
    with pytest.warns(UserWarning) as notes:
        evott.read(CASES / "wild-nearest-name")
    said = "\n".join(str(note.message) for note in notes)
    assert all(repr(heading) in said for heading in ("Fixed", "Note", "Room 1", "Drop Dt"))
    assert "nearest" not in said.replace("wild-nearest-name", "")
    files = cli_json("inspect", CASES / "wild-nearest-name")["files"]
    assert {column["suggestion"] for file in files for column in file["columns"]} == {None}


def test_the_nearest_start_is_on_the_same_day():
    said = refusal(
        "check", CASES / "nearest-time-other-day", CASES / "nearest-time-other-day-last.csv"
    )
    assert "the nearest is 'Tue 1" in said


@needs_shared
def test_a_real_college_has_its_known_clashes():
    facts = cli_json("check", SHARED / "samples/registry", status=1)
    assert facts["soft_by_kind"] == {"clash": 47}


@needs_shared
def test_a_real_department_has_every_lab_in_a_lab_slot():
    folder = SHARED / "samples/standard-slots"
    result = evott.solve(evott.read(folder, strict=True), generations=4, seed=1)
    days = [result.problem.week.patterns[slot].days.bit_count() for slot in result.timetable.slots]
    assert result.feasible
    assert [count == 1 for count in days] == [
        row["Type"] == "Lab" for row in rows_of(folder / "courses.csv")
    ]
