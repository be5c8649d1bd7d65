"""Flat exports, in the styles of the usual registry systems."""

import os
import warnings

import pytest

import evott
from evott.changes.named import NamedTimetable
from evott.formats.registry import read_timetable
from evott.model.term_weeks import as_cell
from tests.formats.faculty import building
from tests.formats.faculty.building import attended, offered
from tests.support import ROOT, cli, cli_json, refusal, rows_of, write_tables

STYLES = ROOT / "tests/cases/registries"
REGISTRAR = ROOT / "instances/registrar"
ALONE = dict.fromkeys(building.TABLES)
HEADER = "student,event,teacher,days,start,end,room\n"
pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")


def present(path):
    """A line for each meeting of its own timetable."""
    problem = evott.read(path)
    entries = NamedTimetable(problem, read_timetable(path, problem)).edition.entries
    return [
        f"{e.event}|{e.day} {e.start}-{e.end}|{e.room}|{e.teachers}|{e.students}" for e in entries
    ]


def read(tmp_path, export, **tables):
    return building.read(tmp_path, **(ALONE | tables), export=export)


def fault(tmp_path, export, **tables):
    return building.fault(tmp_path, **(ALONE | tables), export=export)


def meetings(tmp_path, export, **tables):
    return present(building.folder(tmp_path, **(ALONE | tables), export=export))


def test_banner():
    assert present(STYLES / "banner.csv") == [
        "MATH 101 001|Mon Wed Fri 09:00-09:50|SCI 101|Teacher, A|31",
        "MATH 101 002|Tue Thu 09:30-10:45|ART 101|Teacher, B|22",
        "CHEM 110 001|Mon Wed Fri 10:00-10:50|SCI 101|Teacher, C|38",
        "CHEM 110 001|Tue 13:00-15:50|SCI 210|Teacher, D|38",
        "PE 120 001|Tue Thu 08:00-09:15|GYM 1|Teacher, E|12",
        "PE 121 001|Tue Thu 08:00-09:15|GYM 1|Teacher, E|14",
        "ENGL 200 W01|Mon 18:00-20:30||Teacher, B|19",
    ]
    problem = evott.read(STYLES / "banner.csv")
    assert [as_cell(int(weeks)) for weeks in problem.weeks[3:6]] == ["1-16", "1-8", "9-16"]
    assert cli_json("check", STYLES / "banner.csv")["feasible"]


def test_peoplesoft():
    assert present(STYLES / "peoplesoft.csv") == [
        "BIOL 110 01 LEC|Mon Wed Fri 09:00-09:50|SCI0101|A Teacher|3",
        "BIOL 110 01 LAB|Thu 13:00-15:50|SCI0210|B Teacher|3",
        "HIST 205 01 LEC|Tue Thu 10:00-11:15|ART0012|C Teacher|3",
        "POLS 205 01 LEC|Tue Thu 10:00-11:15|ART0012|C Teacher|3",
    ]


def test_colleague():
    assert present(STYLES / "colleague.csv") == [
        "MATH-101-01|Mon Wed Fri 09:00-09:50|Science Hall, Room 101||0",
        "CHEM-110-01|Tue Thu 09:30-10:45|Science Hall, Room 101||0",
        "CHEM-110-01|Wed 13:00-15:50|Science Hall, Room 210||0",
    ]
    with pytest.warns(
        UserWarning, match="'Faculty' is not used; the nearest known name is 'teacher'"
    ):
        evott.read(STYLES / "colleague.csv")


def test_workday():
    assert present(STYLES / "workday.csv") == [
        "MATH 101-01 - Calculus I|Mon Wed Fri 09:00-09:50|Science Hall 101|Teacher A|3",
        "CHEM 110-L1 - General Chemistry|Tue 13:00-15:50|Science Hall 210|Teacher B; Teacher C|1",
    ]


def test_a_class_may_take_the_patterns_of_its_own_shape(tmp_path):
    rows = "s1,A,,MW,9:00,10:15,R1\ns2,A,,MW,9:00,10:15,R1\ns1,B,,TR,11:00,12:15,R2\n"
    problem, notes = read(tmp_path, HEADER + rows + "s1,C,,TR,9:00,9:50,\ns3,D,,TBA,,,\n")
    assert offered(problem) == ["Mon Wed 09:00-10:15", "Tue Thu 11:00-12:15"]
    assert (problem.seats.tolist(), problem.online.tolist()) == ([2, 1], [False, False, True])
    assert "with no time, 1 event left out: 'D'" in notes


def test_numbered_columns_are_further_meetings(tmp_path):
    table = "Course,Days 1,Start 1,End 1,Room 1,Days 2,Start 2,End 2,Room 2\n"
    assert meetings(
        tmp_path, table + "A,MW,9:00,9:50,R1,F,1:00p,2:50p,R2\nB,T,9:00,9:50,R1,,,,\n"
    ) == [
        "A|Mon Wed 09:00-09:50|R1||0",
        "A|Fri 13:00-14:50|R2||0",
        "B|Tue 09:00-09:50|R1||0",
    ]


def test_an_afternoon_without_pm_is_taken_as_one_with_a_note(tmp_path):
    problem, notes = read(tmp_path, HEADER + "s1,A,,M,12:00,1:15,R1\ns1,B,,M,2:00,3:15,R1\n")
    assert offered(problem) == ["Mon 12:00-13:15", "Mon 14:00-15:15"]
    assert "those before 7:00 are taken as pm" in notes


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (HEADER + "s1,A,,M,9:00,9:50,R1\ns1,A,,M,9:00,9:50,R2\n", "its two meetings overlap"),
        (
            "student,event,Stream,days,start,end,room\ns1,A,x,M,9:00,9:50,R1\ns2,A,y,T,9:00,9:50,R1\n",
            "have both meetings. If they are two classes, add the row `event + Stream,event`",
        ),
        (
            "Nr,event,days,start,end,room\n1,A,M,9:00,9:50,R1\n2,A,M,9:00,9:50,R1\n",
            "If each is a student's, add the row `Nr,student`",
        ),
        (
            "Term,event,days,start,end,room\nF,A,M,9:00,9:50,R1\nS,B,M,9:00,9:50,R1\n",
            "has several terms, 'F' and 'S'. To leave one out, add the row `Term = F,dropped`",
        ),
        (
            "event,days,start,end,room,Room Cap\nA,M,9:00,9:50,R1,5\nB,T,9:00,9:50,R1,6\n",
            "row 3, column capacity: 'R1' has 5 in row 2",
        ),
        (
            "event,days,start,end,Location\n"
            + "".join(f"{c},M,9:00,9:50,Main\n" for c in "ABCDEFG"),
            "7 classes are in 'Main' at one time",
        ),
        (HEADER + "s1,A,,MX,9:00,9:50,R1\n", "row 2, column days: 'MX' is no set of days"),
        (HEADER + "s1,A,,M,9:00,late,R1\n", "row 2, column end: 'late' is not a time"),
        ("event,days,start,end\nA,M,9:00,9:50\n", "it has no column 'room'"),
        ("event,days,start,end,Bldg\nA,M,9:00,9:50,X\n", "`Bldg,room` takes each building as one"),
        (
            "event,groups,days,start,end,room\nA,G1,M,9:00,9:50,R1\nA,G2,T,9:00,9:50,R1\n",
            "not all its students have both meetings",
        ),
    ],
)
def test_what_would_be_misread_is_a_fault(tmp_path, table, cause):
    assert cause in fault(tmp_path, table)


def test_headings_leave_out_a_term(tmp_path):
    table = "Term,event,days,start,end,room\nF,A,M,9:00,9:50,R1\nS,B,M,9:00,9:50,R1\n"
    problem, notes = read(
        tmp_path, table, headings="heading,means\nTerm = F,dropped\nA + B,event\n"
    )
    assert problem.names.events == ("B",)
    assert "the row 'A + B' of `headings` is not used" in notes


def test_a_bare_capacity_that_is_no_rooms_is_named(tmp_path):
    table = (
        "event,days,start,end,room,Capacity,Enrolled\nA,M,9:00,9:50,R1,5,3\nB,T,9:00,9:50,R1,6,4\n"
    )
    problem, notes = read(tmp_path, table)
    assert problem.seats.tolist() == [4]
    assert "column 'Capacity' is not used; 'R1' has 5 in row 2 and 6 in row 3" in notes


@pytest.mark.parametrize(
    "enrolments",
    ["ID,Subj,Crse,Sec\n7,MA,1,01\n7,MA,2,01\n8,MA,3,01\n", "Student,CRN\n7,501\n7,502\n8,503\n"],
)
def test_enrolments_may_stand_beside_a_list_of_classes(tmp_path, enrolments):
    classes = (
        "CRN,Subj,Crse,Sec,Days,Time,Room\n501,MA,1,01,MW,9-9:50am,R1\n502,MA,2,01,TR,1-1:50pm,R1\n"
    )
    problem, _ = building.read(
        tmp_path, **ALONE | {"classes": classes + "503,MA,3,01,,TBA,\n", "enrolments": enrolments}
    )
    assert attended(problem) == {"7": {"MA 1 01", "MA 2 01"}}
    assert (problem.seats.tolist(), offered(problem)[1]) == ([1], "Tue Thu 13:00-13:50")


def test_what_a_table_gives_is_not_taken_from_the_export(tmp_path):
    export = "student,course,section,teacher,days,start,end,room\ns1,A,01,T1,MW,9:05,10:00,Old\n"
    problem, notes = building.read(
        tmp_path,
        enrolments=export,
        week=None,
        events="event,title,unavailable\nA,Knots,Fri\nB,,\n",
        patterns="days,start,end\nTR,9:00,10:15\nWF,9:00,10:15\nM,9:00,9:50\n",
    )
    assert (problem.names.events, problem.names.sections) == (("A", "B"), ("01", ""))
    assert (problem.names.teachers, problem.names.titles[0]) == (("T1",), "Knots")
    assert (offered(problem), len(offered(problem, 1))) == (["Tue Thu 09:00-10:15"], 3)
    assert "the table `rooms` lacks 'Old'" in notes


def test_a_teacher_beside_enrolments_counts_only_if_it_is_the_classs(tmp_path):
    table = "student,event,Instructor,Course title\ns1,A,T1,Knots\ns2,A,{},Knots\n"
    problem, _ = building.read(tmp_path, enrolments=table.format("T1"))
    assert (problem.names.teachers, problem.names.titles) == (("T1",), ("Knots",))
    problem, notes = building.read(tmp_path, enrolments=table.format("T2"))
    assert problem.n_teachers == 0
    assert "'Instructor' is not used; rows 2 and 3 have another for one class" in notes


def test_stacked_files_may_differ_in_their_headings_and_faults_name_the_file(tmp_path):
    tables = {"headings": "heading,means\na,events\nb,events\n", "a": "event,teacher\nLogic,T1\n"}
    problem, _ = building.read(tmp_path, **tables, b="Lecturer,Module,meetings\nT2,Optics,2\n")
    assert problem.teaching.tolist() == [[0, 0], [1, 1], [2, 1]]
    said = building.fault(tmp_path, **tables, b="event\nOptics\nLogic\n")
    assert "row 3 of b.csv, column event: 'Logic' is also in row 2 of a.csv" in said


def test_check_needs_a_solution_where_there_is_no_export():
    assert "it holds no timetable of its own" in refusal("check", ROOT / "instances/college")
    assert "headings are for tables" in refusal(
        "check", ROOT / "instances/small.tim", "--headings", "h.csv"
    )


def test_a_lone_table_says_what_it_lacks():
    said = refusal("solve", ROOT / "instances/college/enrolments.csv")
    assert "no column 'days', 'start', 'end' and 'room'" in said
    assert "give the folder that holds them all" in said


@pytest.mark.parametrize("export", [REGISTRAR, REGISTRAR / "export.csv"])
def test_the_export_itself_is_kept(tmp_path, export):
    flags = "--generations", 2, "--seed", 1, "--out", tmp_path / "run"
    assert cli_json("solve", REGISTRAR, "--keep", export, *flags)["changes"] == []


def test_a_run_that_starts_from_the_export_ends_no_worse():
    result = evott.solve(evott.read(REGISTRAR), start=REGISTRAR, generations=1, seed=1)
    assert result.soft <= cli_json("check", REGISTRAR)["soft"]


def test_last_years_export_is_read_under_this_years_headings(tmp_path):
    header = "Wer,Was,Wann,Ab,Bis,Wo\n"
    headings = "heading,means\nWer,student\nWas,event\nWann,days\nAb,start\nBis,end\nWo,room\n"
    write_tables(
        tmp_path,
        names=headings,
        last=header + "s9,A,TR,9:00,9:50,R1\ns9,Z,F,8:00,8:50,R1\n",
        now=header + "s1,A,MW,9:00,9:50,R1\ns1,B,TR,9:00,9:50,R1\n",
    )
    problem = evott.read(tmp_path / "now.csv", headings=tmp_path / "names.csv")
    result = evott.solve(problem, keep=tmp_path / "last.csv", generations=2, seed=1)
    assert (result.feasible, result.timetable.slots.tolist()) == (True, [1, 0])


def test_an_edited_table_of_patterns_is_read_back(tmp_path):
    export = (
        write_tables(tmp_path, e=HEADER + "s1,A,,MW,9:00,9:50,R1\ns1,B,,TR,11:00,11:50,R1\n")
        / "e.csv"
    )
    header = "event,meeting,day,start,end,room\n"

    def check(rows, status):
        return cli(
            "check", export, write_tables(tmp_path, t=header + rows) / "t.csv", status=status
        )

    with warnings.catch_warnings(action="always"):
        said = check("A,1,TR,11:00,09:50,R1\nB,1,Tue Thu,11:00,11:50,R1\n", 1)
    assert "room clash 1" in said.stdout
    assert "row 2, column end: it is not used" in said.stderr
    check("A,1,Tue,11:00,,R1\nA,2,Thu,11:00,,R1\nB,1,Wed Mon,9:00,,R1\n", 0)
    said = check("A,1,Tue Thu,10:00,,R1\n", 2).stderr
    assert "no pattern is at 'Tue Thu 10:00'; the nearest is 'Tue Thu 11:00-11:50'" in said


def test_a_runs_own_tables_go_back_through_check_and_keep(tmp_path):
    instance, run = STYLES / "banner.csv", tmp_path / "run"
    soft = cli_json("solve", instance, "--generations", 2, "--seed", 1, "--out", run)["soft"]
    for kind in ("csv", "xlsx"):
        cli("export", run, "--format", kind, "--out", table := tmp_path / f"out.{kind}")
        assert cli_json("check", instance, table)["soft"] == soft
        kept = evott.solve(evott.read(instance), keep=table, generations=1, seed=1)
        assert NamedTimetable(kept.problem, kept.timetable).changes == []
    assert {row["title"] for row in rows_of(tmp_path / "out.csv")} >= {"Fencing", "Poetry"}


def test_a_subject_and_a_number_name_an_event_together(tmp_path):
    table = "Student,Subject,Course Number\ns1,MATH,101\ns2,CHEM,101\n"
    problem, notes = building.read(tmp_path, enrolments=table)
    assert problem.names.events == ("MATH 101", "CHEM 101")
    assert "'Subject + Course Number' as `event`" in notes


def test_a_stated_name_gains_only_a_section_that_it_needs(tmp_path):
    table = "Nbr,Code,Sec,days,start,room\n1,A,01,M,9-9:50,R1\n2,A,02,T,9-9:50,R1\nTotal,,,,,\n"
    for heading, names in (("Nbr", ("1", "2")), ("Code", ("A 01", "A 02"))):
        problem, notes = read(tmp_path, table, headings=f"heading,means\n{heading},event\n")
        assert problem.names.events == names
        assert "row 4: it is a total, and is not read" in notes


def test_an_export_that_has_changed_since_is_read_again(tmp_path):
    rows = "s1,A,,MW,9:00,9:50,{}\ns1,B,,TR,9:00,9:50,R1\ns1,C,,F,9:00,9:50,R2\n"
    export = write_tables(tmp_path, e=HEADER + rows.format("R1")) / "e.csv"
    problem = evott.read(export)
    assert read_timetable(export, problem).rooms.tolist() == [0, 0, 1]
    export.write_text(HEADER + rows.format("R2"))
    os.utime(export, ns=(0, 0))
    assert read_timetable(export, problem).rooms.tolist() == [1, 0, 1]


def test_a_class_list_as_a_web_page_shows_it(tmp_path):
    table = (
        "CRN,Status,Days,Time,Meeting Dates,Room\n"
        "1,Wait List,MW,09:00 am-09:50 am,01/11/2027 - 03/05/2027,R1\n"
        ",,F,01:00 pm-02:50 pm,01/11/2027 - 03/05/2027,R2\n"
        "2,Open,MW,09:00 am-09:50 am,03/15/2027 - 04/30/2027,R1\n"
    )
    problem, notes = read(tmp_path, table)
    assert (problem.names.events, problem.relations) == (("1", "1", "2"), ())
    assert [as_cell(int(weeks)) for weeks in problem.weeks] == ["1-8", "1-8", "10-16"]
    assert "row 3, column event: a row with days but no name is taken as of the class" in notes


def test_with_no_costs_an_exports_clashes_are_counted_unless_they_are_forbidden(tmp_path):
    table = HEADER + "s1,A,,M,9:00,9:50,R1\ns1,B,,M,9:00,9:50,R2\n"
    assert "with no table `costs`, each student's clash costs 1" in read(tmp_path, table)[1]
    export = write_tables(tmp_path, e=table) / "e.csv"
    assert cli_json("check", export)["soft_by_kind"] == {"clash": 1}
    assert not cli_json("check", export, "--cost", "clash=hard", status=1)["feasible"]


def test_a_batch_reads_its_instances_under_the_headings(tmp_path):
    write_tables(
        tmp_path, h="heading,means\nWas,event\n", e="Was,days,start,end,room\nA,M,9:00,9:50,R1\n"
    )
    flags = "--seeds", 1, "--generations", 1, "--jobs", 1, "--out", tmp_path / "batch"
    cli("batch", tmp_path / "e.csv", "--headings", tmp_path / "h.csv", *flags)
    assert [row["feasible"] for row in rows_of(tmp_path / "batch/results.csv")] == ["True"]


@pytest.mark.parametrize(
    ("table", "names", "titles"),
    [
        (
            "Mnemonic,Number,ClassNumber,Crs Descr,{}MA,1,71,Knots,{}CH,1,72,Salts,{}",
            ("MA 1", "CH 1"),
            ("Knots", "Salts"),
        ),
        (
            "Subject,Class Number,Units,Section,{}MA,101,1,A,{}MA,102,1,A,{}",
            ("MA 101 A", "MA 102 A"),
            (),
        ),
        ("Course,Type,{}MA1,Lecture,{}MA1,Lab,{}", ("MA1 Lecture", "MA1 Lab"), ()),
        ("Activity,Module,{}M/L1,Knots,{}M/T1,Knots,{}", ("M/L1", "M/T1"), ("Knots", "Knots")),
        (
            "Subj,Crse,CRN,Name,Section Title,Instructor,{}MA,1,71,Knots,,T1,{}MA,2,72,Ropes,,T1,{}"
            "MA,9,73,Thesis,,T1,,ARRANGED,,\nMA,9,74,Thesis,Part two,T2,,ARRANGED,,\n",
            ("MA 1", "MA 2"),
            ("Knots", "Ropes"),
        ),
    ],
)
def test_a_class_gets_the_name_and_title_that_a_reader_knows(tmp_path, table, names, titles):
    when = "days,start,end,room\n", "M,9:00,9:50,R1\n", "T,9:00,9:50,R1\n"
    problem, _ = read(tmp_path, table.format(*when))
    assert (problem.names.events, problem.names.titles) == (names, titles)


def test_what_stands_for_no_teacher_or_room_ties_no_classes_together(tmp_path):
    rows = "s1,A,#Value!,M,9:00,9:50,Web-Based Course\ns2,B,#Value!,M,9:00,9:50,Web-Based Course\n"
    problem, _ = read(tmp_path, HEADER + rows + "s1,C,T1,T,9:00,9:50,R1\n")
    assert (problem.names.teachers, problem.names.rooms, problem.relations) == (
        ("T1",),
        ("R1",),
        (),
    )


def test_a_comma_parts_teachers_where_first_names_come_first(tmp_path):
    staff = "Aa One", "Bb Two", '"Cc Three, Dd Four"'
    rows = "".join(f"s1,C{n},{name},M,1{n}:00,1{n}:50,R1\n" for n, name in enumerate(staff))
    assert read(tmp_path, HEADER + rows)[0].names.teachers[2:] == ("Cc Three", "Dd Four")


@pytest.mark.parametrize(
    ("table", "weeks"),
    [
        ("Date (MM/DD),{}01/11-04/30,{}03/15-04/30,{}", ["1-16", "10-16"]),
        ("Date,{}2027-01-11,{}2027-01-19,{}2027-01-25,A,M,9:00,9:50,R1\n", ["1; 3", "2"]),
    ],
)
def test_each_meeting_is_held_between_its_own_dates(tmp_path, table, weeks):
    when = "event,days,start,end,room\n", "A,M,9:00,9:50,R1\n", "B,T,9:00,9:50,R1\n"
    problem, _ = read(tmp_path, table.format(*when))
    assert [as_cell(int(own)) for own in problem.weeks] == weeks


def test_a_further_meeting_has_its_own_dates(tmp_path):
    table = (
        "event,Days1,Room1,MeetingDates1,Days2,Room2,MeetingDates2\n"
        "A,Mo 9:00-9:50,R1,1/11/2027 - 4/30/2027,We 19:00-21:00,R1,3/3/2027 - 3/3/2027\n"
    )
    assert [as_cell(int(own)) for own in read(tmp_path, table)[0].weeks] == ["1-16", "8"]


def test_a_teacher_among_a_meetings_columns_teaches_that_one(tmp_path):
    among = "event,Instr1,Days1,Room1,Instr2,Days2\nA,T1,Mo 9:00-9:50,R1,T2,We 9:00-9:50\n"
    beside = "event,Instr1,Instr2,Days1,Room1,Days2\nA,T1,T2,Mo 9:00-9:50,R1,We 9:00-9:50\n"
    assert [line.split("|")[3] for line in meetings(tmp_path, among)] == ["T1", "T2"]
    assert [line.split("|")[3] for line in meetings(tmp_path, beside)] == ["T1; T2"] * 2


def test_a_lab_may_stay_on_a_day_of_its_lecture(tmp_path):
    rows = "s1,A,,MWF,9:00,9:50,R1\ns1,A,,W,14:00,16:50,R1\n"
    export = write_tables(tmp_path, e=HEADER + rows) / "e.csv"
    assert cli_json("check", export)["same_day"] == 0


def test_a_room_has_the_features_that_its_classes_need(tmp_path):
    table = "event,features,days,start,end,room\nA,,M,9:00,9:50,R1\nB,lab,T,9:00,9:50,R2\n"
    assert read(tmp_path, table)[0].room_features.tolist() == [[False], [True]]


def test_what_is_doubtful_in_a_list_of_classes_is_noted(tmp_path):
    rows = 'A,T1,M,9:00,9:50,R1\nB,T2,M,9:00,9:50,R1\nC,T1,T,9:00,9:50,"R1, R2"\n'
    _, notes = read(tmp_path, HEADER.removeprefix("student,") + rows)
    assert "the cross-listed 'A' = 'B' share no teacher" in notes
    assert "'R1, R2' is taken as a room of its own" in notes
    assert "any room suits any class" in notes
