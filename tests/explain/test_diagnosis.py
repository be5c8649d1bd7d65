"""Why it does not fit, in the user's own names."""

import pytest

import evott
from evott.explain.diagnosis import diagnose
from evott.explain.unplaced import explain_unplaced
from tests.support import SAMPLE, cli, rows_of, write_tables

TABLES = {
    "enrolments": "student,event\nAda,Art\nAda,Bio\nBo,Bio\nCy,Chem\nDi,Dance\n",
    "rooms": "room,capacity,features\nHall,9,\nLab,1,sink\n",
    "week": "day,start,end\nMon,9:00,10:00\nMon,10:00,11:00\n",
}


def faculty(tmp_path, columns, *cells):
    rows = zip(("Art", "Bio", "Chem", "Dance"), [*cells, "", "", "", ""], strict=False)
    events = "\n".join([f"event,{columns}", *(f"{name},{cell}" for name, cell in rows)])
    return write_tables(tmp_path / "faculty", events=events, **TABLES)


@pytest.mark.parametrize(
    ("events", "finding"),
    [
        (["features", "piano"], "No room suits 'Art': no room has feature 'piano'."),
        (
            ["features", "", "sink"],
            "it has 2 students, and the largest room with feature 'sink' seats 1",
        ),
        (["pin_room", "", "Lab"], "pinned to room 'Lab', which seats 1 of its 2 students"),
        (["unavailable,pin", "Mon,Mon 9:00"], "pinned to Mon 09:00, when it is unavailable"),
        (
            ["pin", "Mon 9:00", "Mon 9:00"],
            "'Art' and 'Bio' are both pinned to Mon 09:00, but share 1 student.",
        ),
        (["pin,pin_room", "Mon 9:00,Lab", "", "Mon 9:00,Lab"], "but share room 'Lab'."),
        (["teacher", "T", "", "T", "T"], "too short for teacher 'T': 3 meetings, and 2 slots"),
        (["meetings", "2"], "too short for student 'Ada': 3 meetings, and 2 slots"),
        (
            ["features", "sink", "", "sink", "sink"],
            "3 meetings can only be held in room 'Lab', where the week has 2 places.",
        ),
        (["after", "Bio", "Art"], "a cycle: 'Art' before 'Bio' before 'Art'."),
        (["after,pin", "Chem,Mon 9:00"], "'Chem' must come before 'Art', but"),
    ],
)
def test_each_cause_is_named_before_the_search_and_the_rest_is_timetabled(
    tmp_path, events, finding
):
    folder, run = faculty(tmp_path, *events), tmp_path / "run"
    said = cli("solve", folder, "--generations", 5, "--seed", 1, "--out", run, status=1).stderr
    assert said.index(finding) < said.index("generation") < said.index("is unplaced")
    assert rows_of(run / "log.csv")[-1]["best_unplaced"] == "1"


def test_a_problem_that_fits_has_no_findings(tmp_path):
    """The first fills every room and slot."""
    assert diagnose(evott.read(faculty(tmp_path, "features"))) == []
    assert diagnose(evott.read(SAMPLE)) == []


def test_an_unplaced_event_gets_its_blockers_and_its_best_slot(tmp_path):
    """At 9 Ada has Art; at 10 nobody is in conflict, but the only room for two is taken."""
    problem = evott.read(faculty(tmp_path, "teacher", "", "T", "T"))
    timetable = evott.Timetable([0, -1, 1, 1], [1, -1, 1, 0])
    assert list(explain_unplaced(problem, timetable)) == [
        "'Bio' is unplaced. Of 2 open slots, students block 1, teachers block 1 and full rooms "
        "block 1. Its best is Mon 10:00, with 0 students in conflict; its teacher has 'Chem'; "
        "every room that suits it is taken by 'Dance'. Only the clashes of student 'Ada' keep "
        "it from Mon 09:00. The row `clash,10` in `costs` would allow that, at 10 a clash; that "
        "table replaces the default costs."
    ]
