"""A faculty's CSV files, as people save them."""

from datetime import time

import numpy as np
import pytest

import evott
from evott.formats.spreadsheets.cells import count_in, time_in
from evott.formats.stored_problem import problem_bytes
from evott.formats.tim import read_tim
from evott.model.limits import MAX_ROOMS
from tests.support import COMPETITION01, SHARED, cli_json, needs_shared, refusal, write_tables

CLEAN = {
    "enrolments": 'student,event\n00017,Français\n17,Français\n17,"Mind, Music"\n',
    "rooms": "room,capacity,features\n1.10,30,piano|Board\n1.1,20,\n",
    "events": (
        "event,features,teacher,meetings,unavailable,after,pin,pin_room\n"
        'Français,board,Müller,2,Tue 09:00,"Mind, Music",,\n'
        '"Mind, Music",,Müller,,,,Mon 09:00,1.10\n'
    ),
    "week": "day,start,end\nMon,09:00,10:00\nMon,13:00,14:00\nTue,09:00,10:00\n",
}

pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")


def faculty(tmp_path, **changed):
    folder = write_tables(tmp_path / "faculty")
    for name, content in {**CLEAN, **changed}.items():
        path = folder / f"{name}.csv"
        path.unlink(missing_ok=True)
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def whole(path):
    """Everything in the problem, names included."""
    problem = evott.read(path)
    problem.source = None
    return problem_bytes(problem)


def test_every_column_means_what_it_says(tmp_path):
    problem = evott.read(faculty(tmp_path))
    assert problem.names.events == ("Français", "Français", "Mind, Music")
    assert problem.names.students == ("00017", "17")
    assert problem.names.rooms == ("1.10", "1.1")
    assert problem.week.day_lengths == (2, 1)
    assert problem.sizes.tolist() == [2, 2, 1]
    assert problem.suitable_rooms.tolist() == [[True, False]] * 3
    assert problem.open_slots.astype(int).tolist() == [[1, 1, 0], [1, 1, 0], [1, 0, 0]]
    assert problem.precedences.tolist() == [[2, 0], [2, 1]]
    assert problem.teaching.tolist() == [[0, 0], [1, 0], [2, 0]]


def test_only_enrolments_and_rooms_are_needed(tmp_path):
    problem = evott.read(faculty(tmp_path, events=None, week=None))
    assert (problem.n_events, problem.week.day_lengths) == (2, (9,) * 5)


def separated_by(separator):
    return lambda text: text.replace(", ", "\0").replace(",", separator).replace("\0", ", ")


def with_header(change):
    return lambda text: change(text[: text.index("\n")]) + text[text.index("\n") :]


VARIANTS = {
    **{e: lambda text, e=e: text.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "semicolons": separated_by(";"),
    "tabs": separated_by("\t"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "shouted header": with_header(lambda line: line.upper().replace(",", " , ").replace("_", " ")),
    "title": lambda text: f"Events\nRooms, week and students of 2027\n\n{text}",
    "empty rows": lambda text: text.replace("\n", "\n,,\n\n"),
    "extra column": lambda text: "".join(f"note,{line}\n" for line in text.splitlines()),
    "markdown fences": lambda text: f"Here it is:\n```csv\n{text}```\n",
    "one stray fence": lambda text: f"{text}```\n",
    "padded cells": lambda text: text.replace("\n", " \n"),
}


@pytest.mark.parametrize("table", CLEAN)
@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_same_problem(tmp_path, table, variant):
    expected = whole(faculty(tmp_path))
    assert whole(faculty(tmp_path, **{table: VARIANTS[variant](CLEAN[table])})) == expected


def test_prose_after_a_markdown_block_is_no_event(tmp_path):
    events = f"```\n{CLEAN['events']}```\nGood luck!\n"
    row = events.count("\n")
    with pytest.raises(evott.InputError, match=f"row {row}, column 1: it follows the fence"):
        whole(faculty(tmp_path, events=events))


def test_full_width_digits_are_digits():
    wide = {code: 0xFEE0 + code for code in range(0x21, 0x7F)}
    assert count_in("120".translate(wide)) == 120
    assert time_in("9:30".translate(wide)) == time(9, 30)


def test_repeated_rows_other_spellings_and_another_order_change_nothing(tmp_path):
    expected = whole(faculty(tmp_path))
    enrolments = CLEAN["enrolments"] + CLEAN["enrolments"].replace("ç", "c\u0327")
    week = "day,start,end\nTue,9 am,10.00\nMon,1:00 PM,14:00:00\nmonday,0.375,10h\n"
    events = CLEAN["events"].replace("Tue 09:00", "TUESDAY 9am")
    assert whole(faculty(tmp_path, enrolments=enrolments, week=week, events=events)) == expected


@pytest.mark.parametrize(
    ("name", "page"),
    [("Введение в математический анализ", "cp1251"), ("Język polski dla początkujących", "cp1250")],
)
def test_other_code_pages_are_recognised_and_said(tmp_path, name, page):
    enrolments = f"student,event\n1,{name}\n".encode(page)
    with pytest.warns(UserWarning, match=page):
        assert evott.read(faculty(tmp_path, enrolments=enrolments, events=None)).names.events == (
            name,
        )


@pytest.mark.parametrize(
    ("cell", "clock"),
    [
        ("12 am", time(0)),
        ("12:30 p.m.", time(12, 30)),
        ("0930", time(9, 30)),
        ("14", time(14)),
        ("9.3", None),
        ("25:00", None),
    ],
)
def test_times(cell, clock):
    """9.3 could be 9:30, 9:03 or 9:18."""
    assert time_in(cell) == clock


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        (
            "enrolments",
            "17,Français\n17",
            "17,Francais\n17",
            "row 2, column event: unknown event 'Francais'; the nearest is 'Français'",
        ),
        (
            "enrolments",
            '"Mind, Music"',
            "Mind, Music",
            "row 4, column 3: more cells than the header",
        ),
        ("enrolments", '"Mind, Music"', '"Mind, Music', "row 4: a quotation mark is not closed"),
        ("enrolments", "00017", "", "row 2, column student: it is empty"),
        ("rooms", "30", "1.200", "row 2, column capacity: '1.200' is not a whole number"),
        ("rooms", "1.1,", "1.10,", "row 3, column room: '1.10' is also in row 2"),
        (
            "week",
            "Mon,13",
            "Mno,13",
            "row 3, column day: 'Mno' is no weekday; the nearest is 'Mon'",
        ),
        ("rooms", "1.1,", "Total,", "row 3, column room: 'Total' is no room"),
        ("rooms", "capacity", "capacty", "row 1: no column 'capacity'; the nearest is 'capacty'"),
        ("events", "teacher", "teachr", "row 1, column 'teachr': did you mean 'teacher'?"),
        (
            "events",
            "board",
            "baord",
            "row 2, column features: no room has 'baord'; the nearest is 'board'",
        ),
        (
            "events",
            ",,Müller",
            ",,müller",
            "row 3, column teacher: 'müller' differs from 'Müller' only in case",
        ),
        (
            "events",
            "Mon 09:00",
            "Mon 09:30",
            "row 3, column pin: 'Mon 09:30' is no day or start "
            "of a period; the nearest is 'Mon 09:00'",
        ),
        (
            "events",
            "1.10",
            "1.100",
            "row 3, column pin_room: unknown room '1.100'; the nearest is '1.10'",
        ),
        ("events", ",2,", ",1.5,", "row 2, column meetings: '1.5' is not a whole number"),
        ("week", "13:00,14:00", "1:00,2:00", "row 3, column start: is 01:00 in the afternoon?"),
    ],
)
def test_a_fault_names_its_table_row_and_column(tmp_path, table, old, new, message):
    assert old in CLEAN[table]
    folder = faculty(tmp_path, **{table: CLEAN[table].replace(old, new)})
    assert f"{table}.csv, {message}" in refusal("solve", folder, "--out", tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_all_faults_are_listed_at_once(tmp_path):
    rooms, events = CLEAN["rooms"].replace("30", "many"), CLEAN["events"].replace("Tue", "Sun")
    said = refusal(
        "solve",
        faculty(
            tmp_path, rooms=rooms, events=events, enrolments="student,event\n1,Art\n1,Français"
        ),
    )
    assert all(part in said for part in ("3 faults", "'many'", "'Sun 09:00'", "'Art'"))


def test_a_misnamed_table_is_not_passed_over(tmp_path):
    assert "should 'evnts' be renamed" in refusal(
        "solve", faculty(tmp_path, events=None, evnts=CLEAN["events"])
    )


def test_input_past_the_limits_is_refused(tmp_path):
    rooms = "room,capacity\n" + "".join(f"r{n},1\n" for n in range(MAX_ROOMS + 1))
    assert f"row {MAX_ROOMS + 2}: more than the limit of {MAX_ROOMS:,} rooms" in refusal(
        "solve", faculty(tmp_path, rooms=rooms)
    )


@needs_shared
def test_competition01_as_tables_has_the_same_cost(tmp_path):
    problem = read_tim(COMPETITION01)

    def features(flags):
        return ";".join(f"f{number}" for number in np.flatnonzero(flags))

    rooms = zip(
        range(problem.n_rooms), problem.seats, map(features, problem.room_features), strict=True
    )
    folder = write_tables(
        tmp_path / "tables",
        enrolments=[("event", "student"), *problem.enrolments.tolist()],
        rooms=[("room", "capacity", "features"), *rooms],
        events=[("event", "features"), *enumerate(map(features, problem.event_features))],
    )
    solution = SHARED / "verdicts/competition01-feasible.sln"
    of_tables = cli_json("check", folder, solution)
    del of_tables["worst"], of_tables["room_use"], of_tables["teacher_load"]  # not of benchmarks
    assert of_tables == cli_json("check", COMPETITION01, solution)
    assert np.array_equal(evott.read(folder).suitable_rooms, problem.suitable_rooms)
