"""The curriculum-based competition's files."""

import warnings

import pytest

import evott
from evott.formats.registry import format_of, solution_text
from evott.formats.stored_problem import problem_digest
from evott.model.errors import InputNote
from tests.support import SHARED, TERM, cli_json, needs_shared, refusal, rows_of

TINY = """Name: Tiny
Courses: 3
Rooms: 2
Days: 2
Periods_per_day: 3
Curricula: 2
Constraints: 1

COURSES:
Logic Ada 2 2 30
Optics Ada 1 1 12
Latin Bo 1 3 0

ROOMS:
Hall 25
Nook 0

CURRICULA:
First 2 Logic Optics
Second 3 Logic Optics Latin

UNAVAILABILITY_CONSTRAINTS:
Optics 1 2

END.
"""
EXTENDED = (
    TINY.replace("Constraints: 1", "Min_Max_Daily_Lectures: 1 2\nUnavailabilityConstraints: 1")
    .replace("\n\nCOURSES", "\nRoomConstraints: 1\n\nCOURSES")
    .replace(" 30\n", " 30 1\n")
    .replace(" 12\n", " 12 0\n")
    .replace("3 0\n", "3 0 0\n")
    .replace("25\nNook 0", "25 0\nNook 0 1")
    .replace("END.", "ROOM_CONSTRAINTS:\nLogic Hall\n\nEND.")
)
SOLVED = "Latin Nook 1 0\nLogic Hall 0 0\nOptics Hall 0 1\nLogic Nook 0 2\n"


def saved(folder, text, name="tiny.ctt", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def test_each_cost_is_the_competitions(tmp_path):
    """Logic lacks 5 + 30 seats, a day and one room. Latin lacks 2 days and is alone in Second."""
    facts = cli_json("check", saved(tmp_path, TINY), saved(tmp_path, SOLVED, "tiny.sln"))
    assert facts["soft_by_kind"] == {
        "overfull": 35,
        "same_day": 15,
        "isolated": 2,
        "room_change": 1,
    }
    assert (facts["feasible"], facts["soft"], facts["same_day"]) == (True, 53, 0)


def test_two_courses_conflict_once_however_many_people_they_share(tmp_path):
    clashing = saved(tmp_path, SOLVED.replace("Hall 0 1", "Hall 0 0"), "tiny.sln")
    facts = cli_json("check", saved(tmp_path, TINY), clashing, status=1)
    assert (facts["hard"]["student_clash"], facts["hard"]["teacher_clash"]) == (2, 1)
    assert (facts["competition"]["conflicts"], facts["competition"]["room_occupation"]) == (1, 1)
    assert (
        "curriculum 'First' has 'Logic' (meeting 1) and 'Optics' at day 0 period 0"
        in facts["violations"]
    )


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TINY.replace("\n", " \r\n"), "utf-8-sig"),
        (TINY.replace(" ", "\t"), "utf-16"),
        (" ".join(TINY.split()), "utf-8"),
        (TINY.replace(": ", ":").replace("COURSES", "Courses").replace("Days", "DAYS"), "utf-8"),
        (TINY.replace("END.\n", ""), "utf-8"),
        (TINY.replace("Name: Tiny", "Name: Tiny autumn term") + "\x1a", "utf-8"),
        (
            TINY.replace("Constraints: 1", "Constraints: 2").replace("END", "Optics 1 2\nEND"),
            "utf-8",
        ),
    ],
)
def test_ordinary_spellings_read_alike(tmp_path, text, encoding):
    plain, spelt = saved(tmp_path, TINY), saved(tmp_path, text, "other.CTT", encoding)
    assert problem_digest(evott.read(spelt)) == problem_digest(evott.read(plain))


def test_the_extended_form_is_the_same_problem_and_what_it_adds_is_named(tmp_path):
    with pytest.warns(InputNote, match="double lectures, buildings and room constraints"):
        extended = evott.read(saved(tmp_path, EXTENDED, "tiny.ectt"))
    assert problem_digest(extended) == problem_digest(evott.read(saved(tmp_path, TINY)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Courses: 3", "Courses: 4", "line 2: the header counts 4, but 'COURSES:' has 3"),
        ("Constraints: 1", "Constraints: 0", "line 7: the header counts 0"),
        ("Days: 2", "Days: two", "line 4: expected a whole number for days, not 'two'"),
        ("Days: 2\n", "", "the header has no 'Days:'"),
        ("day: 3", "day: 33", "line 5: periods_per_day 33 is out of range: 1 to 32"),
        ("Ada 1 1 12", "Ada 1 12", "line 11: a line of 'COURSES:' has 5 items, not 4"),
        ("Latin Bo", "Logic Bo", "line 12: there is a course 'Logic' already"),
        ("Hall 25", "Hall -25", "line 15: seats -25 is out of range"),
        ("First 2", "First 3", "line 19: 'First' counts 3 courses, but lists 2"),
        ("First 2", "First 1", "line 19: 'First' counts 1 courses, but lists 2"),
        ("Optics Latin", "Optics Greek", "line 20: there is no course 'Greek'"),
        ("Optics 1 2", "Optics 1 3", "line 23: period 3 is out of range: 0 to 2"),
        ("Optics 1 2", "Optics 2 2", "line 23: day 2 is out of range: 0 to 1"),
        ("END.", "END.\nmore", "line 26: 'more' follows 'END.'"),
        (TINY[TINY.index("\nUNAV") :], "", "line 20: the file ends without a part 'UNAVAIL"),
        (TINY, "3 2 1\n", "line 1: expected a header such as 'Name:', not '3'"),
        (TINY, "", "the file is empty"),
    ],
)
def test_a_faulty_instance_is_refused_with_its_line(tmp_path, old, new, message):
    assert message in refusal("solve", saved(tmp_path, TINY.replace(old, new)))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("Greek Hall 1 1", "there is no course 'Greek'"),
        ("Logic Barn 1 1", "there is no room 'Barn'"),
        ("Logic Hall 1 3", "period 3 is out of range"),
        ("Logic Hall 1 1", "'Logic' has only 2 lectures"),
        ("4 0", "expected a course, a room, a day and a period, not '4 0'"),
    ],
)
def test_a_faulty_solution_is_refused_with_its_line(tmp_path, line, message):
    solution = saved(tmp_path, SOLVED + line, "tiny.sln")
    assert f"line 5: {message}" in refusal("check", saved(tmp_path, TINY), solution)


def test_a_second_lecture_in_one_period_is_missing_and_is_not_written(tmp_path):
    problem = evott.read(saved(tmp_path, TINY))
    with pytest.warns(InputNote, match="line 4: 'Logic' has a lecture in this period already"):
        timetable = format_of(problem).parse_solution(
            SOLVED.replace("Nook 0 2", "Nook 0 0"), problem, "tiny.sln"
        )
    assert timetable.slots.tolist() == [0, -1, 1, 3]
    assert solution_text(timetable, problem) == "Logic Hall 0 0\nOptics Hall 0 1\nLatin Nook 1 0\n"


def test_the_sample_term_reads_without_a_note():
    with warnings.catch_warnings(action="error"):
        assert evott.read(TERM).n_events > 50


@needs_shared
def test_check_agrees_with_the_competitions_validator_cost_by_cost():
    rows = rows_of(SHARED / "verdicts/curriculum.csv")
    assert len(rows) == 18
    for row in rows:
        instance, solution = SHARED / row.pop("instance"), SHARED / "verdicts" / row.pop("solution")
        expected = {name: int(count) for name, count in row.items()}
        facts = cli_json("check", instance, solution, status=1 - expected["feasible"])
        assert {
            "feasible": facts["feasible"],
            "soft": facts["soft"],
            **facts["competition"],
        } == expected


@needs_shared
@pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")
def test_each_public_instance_is_the_same_in_both_forms():
    paths = sorted((SHARED / "benchmarks/curriculum").glob("*.ctt"))
    assert len(paths) > 20
    for path in paths:
        plain, extended = evott.read(path), evott.read(path.with_suffix(".ectt"))
        assert problem_digest(plain) == problem_digest(extended), path
