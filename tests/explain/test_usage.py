"""Rooms' use and teachers' loads, and what else `check` lists."""

import evott
from evott.explain.usage import RoomUse, TeacherLoad, room_use, teacher_loads
from tests.support import MEDIUM, cli, cli_json, write_tables

WEEK = "day,start,end\n" + "".join(
    f"{day},{hour}:00,{hour}:45\n" for day in ("Mon", "Tue") for hour in (9, 10, 11, 12)
)


def faculty(folder, rows):
    tables = write_tables(
        folder / "in",
        week=WEEK,
        rooms="room,capacity,unavailable\nR1,4,Tue\nR2,10,\nR3,10,\n",
        events="event,teacher,length,weeks\nA,T1,3,\nB,T1,2,odd\nC,T1,1,even\nD,T2,1,\n",
        enrolments="student,event\ns1,A\ns2,A\ns1,B\ns3,C\ns1,D\ns2,D\ns3,D\ns4,D\n",
    )
    (folder / "t.csv").write_text(f"event,day,start,room\n{rows}")
    return tables, folder / "t.csv"


def test_check_gives_the_busiest_week_without_breaks_or_closed_hours(tmp_path):
    files = faculty(tmp_path, "A,Mon,09:00,R1\nB,Tue,09:00,R2\nC,Tue,12:00,R2\nD,Mon,12:00,R1\n")
    found = cli_json("check", *files)
    assert [RoomUse(**row) for row in found["room_use"]] == [
        ("R1", 4, 2, 3, 3, 1, 0.625),
        ("R2", 10, 1, 1.5, 6, 0.25, 0.1),
        ("R3", 10, 0, 0, 6, 0, None),
    ]
    assert [TeacherLoad(**row) for row in found["teacher_load"]] == [
        ("T1", 2, 3.75, 2, 2.25),
        ("T2", 1, 0.75, 1, 0.75),
    ]
    lines = [" ".join(line.split()) for line in cli("check", *files).stdout.splitlines()]
    assert {"R2 10 1 1.5 6 25% 10%", "R3 10 0 0 6 0% -", "T1 2 3.75 2 2.25"} <= set(lines)


def test_overlapping_patterns_are_open_once_and_cross_listed_classes_are_held_once():
    week = evott.Week.of_patterns([(0b101, 540, 600), (0b001, 570, 660)])
    problem = evott.Problem(
        n_events=2,
        n_students=3,
        week=week,
        enrolments=[(0, 0), (1, 1), (1, 2)],
        seats=[6],
        teaching=[(0, 0), (1, 0)],
        relations=[("cross_listed", (0, 1))],
    )
    timetable = evott.Timetable([0, 0], [0, 0])
    assert room_use(problem, timetable) == [("R0", 6, 2, 2, 3, 0.667, 0.5)]
    assert teacher_loads(problem, timetable) == [("T0", 2, 2, 2, 1)]


def test_a_benchmark_gets_no_such_tables(tmp_path):
    (tmp_path / "empty.sln").write_text("-1 -1\n" * evott.read(MEDIUM).n_events)
    assert "room_use" not in cli_json("check", MEDIUM, tmp_path / "empty.sln", status=1)


def test_a_clash_is_listed_once_and_counted_for_each_period(tmp_path):
    files = faculty(tmp_path, "A,Mon,09:00,R2\nB,Mon,10:00,R3\nC,Tue,12:00,R2\nD,Mon,11:00,R1\n")
    found = cli_json("check", *files, status=1)
    assert sorted(found["violations"]) == [
        "student 's1' has 'A', 'B' and 'D' at Mon 11:00",
        "student 's2' has 'A' and 'D' at Mon 11:00",
        "teacher 'T1' has 'A' and 'B' at Mon 10:00",
    ]
    assert (found["hard"]["student_clash"], found["hard"]["teacher_clash"]) == (5, 2)
