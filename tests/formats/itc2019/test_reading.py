"""The competition's files, as they come and as they go wrong."""

import re

import pytest

import evott
from evott.formats.registry import read_solution, solution_text
from evott.formats.stored_problem import problem_digest
from evott.model.errors import InputNote
from tests.formats.itc2019.tiny import DOCTYPE, INSTANCE, SOLUTION, edited, judged, saved
from tests.support import refusal


def read(folder, instance=INSTANCE, **options):
    return evott.read(saved(folder, instance, **options)[0])


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (
            'travel room="2"',
            'travel room="7"',
            "line 7, <travel>: room '7' is not the id of a room",
        ),
        ('<room id="2" p', '<room id="9" p', "line 28, <room>: id '9' is not the id of a room"),
        ('parent="11"', 'parent="99"', "line 26, <class>: parent '99' is not the id of a class"),
        ('parent="11"', 'parent="14"', "line 26, <class>: its parent must be in another subpart"),
        ('<class id="14"/>', '<class id="15"/>', "line 45, <class>: id '15' is not the id of a"),
        ('<course id="1"/>', '<course id="2"/>', "line 48, <course>: id '2' is not the id of a"),
        ('class id="12"', 'class id="11"', "line 21, <class>: the id '11' is on line 16 too"),
        ('subpart id="2"', 'subpart id="1"', "line 25, <subpart>: the id '1' is on line 15 too"),
        ("Precedence", "Before", "line 45, <distribution>: there is no type 'Before'; there are"),
        (
            "MinGap(6)",
            "MinGap",
            "line 43, <distribution>: the type 'MinGap' must read MinGap(slots)",
        ),
        ("MinGap(6)", "MinGap(-6)", "line 43, <distribution>: the type 'MinGap(-6)' must read"),
        (
            '6)" penalty="2"',
            '6)"',
            'line 43, <distribution>: it needs a penalty, or required="true"',
        ),
        ('"1010000"', '"10100"', "line 18, <time>: days '10100' is not 7 digits of 0 or 1"),
        ('weeks="01"', 'weeks="0x"', "line 8, <unavailable>: weeks '0x' is not 2 digits of 0 or 1"),
        ('"1010000"', '"0000000"', "line 18, <time>: it has no day, or no week"),
        ('length="22"', 'length="200"', "line 29, <time>: it must end after its start and by"),
        ('penalty="4"', 'penalty="-4"', "line 17, <room>: penalty '-4' is not a whole number"),
        (' limit="2"', "", "line 16, <class>: it has no limit"),
        (' room="false"', "", 'line 21, <class>: it needs a <room>, or room="false"'),
        ("<rooms>", "<rooms><hall/>", "line 5: expected <room>, not <hall>"),
        ("</problem>", "", "line 53: not well-formed XML: no element found"),
        (INSTANCE, SOLUTION, "line 1: expected <problem>, not <solution>"),
        ('"UTF-8"', '"Klingon"', "line 1: its encoding cannot be read"),
    ],
    ids=lambda text: text[:20],
)
def test_a_faulty_instance_is_refused_with_its_place(tmp_path, old, new, fault):
    assert f"tiny.xml, {fault}" in refusal("check", *saved(tmp_path, edited(INSTANCE, old, new)))


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('id="12"', 'id="19"', "line 5, <class>: id '19' is not the id of a class"),
        ('id="12"', 'id="11"', "line 5, <class>: the id '11' is on line 2 too"),
        ('room="2"', 'room="3"', "line 6, <class>: room '3' is not the id of a room"),
        (' room="2"', "", "line 6, <class>: it has no room"),
        ('id="3"', 'id="4"', "line 9, <student>: id '4' is not the id of a student"),
        ('weeks="10"', 'weeks="1"', "line 6, <class>: weeks '1' is not 2 digits of 0 or 1"),
        ('start="96"', 'start="97"', "line 2, <class>: this is none of the times of class 11"),
        (' start="96"', "", "line 2, <class>: a time needs days, a start and weeks"),
        ('"11"/>', '"11"><student id="1"/></class>', "line 3, <student>: this student has two"),
    ],
)
def test_a_faulty_solution_is_refused_with_its_place(tmp_path, old, new, fault):
    paths = saved(tmp_path, solution=edited(SOLUTION, old, new))
    assert f"solution.xml, {fault}" in refusal("check", *paths)


def test_a_doctype_is_not_read_and_fills_in_nothing(tmp_path):
    """Either default would give class 11 a parent that is refused."""
    default = '<!ATTLIST class parent CDATA "99">'
    (tmp_path / "own.dtd").write_text(default)
    plain = problem_digest(read(tmp_path, edited(INSTANCE, DOCTYPE)))
    for doctype in (f'SYSTEM "{(tmp_path / "own.dtd").as_uri()}"', f"[{default}]"):
        instance = edited(INSTANCE, DOCTYPE, f"<!DOCTYPE problem {doctype}>")
        assert problem_digest(read(tmp_path, instance)) == plain


@pytest.mark.parametrize(
    ("doctype", "line"),
    [
        ('<!DOCTYPE problem [<!ENTITY four "4">]>', 2),
        ('<!DOCTYPE problem [<!ENTITY four SYSTEM "four.txt">]>', 2),
        (DOCTYPE, 17),
    ],
)
def test_an_entity_is_never_expanded(tmp_path, doctype, line):
    instance = edited(edited(INSTANCE, DOCTYPE, doctype), 'penalty="4"', 'penalty="&four;"')
    with pytest.raises(evott.InputError, match=f"line {line}: the entity 'four' is not expanded"):
        read(tmp_path, instance)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_files_that_an_editor_saved_are_judged_alike(tmp_path, encoding):
    instance = edited(INSTANCE, "<rooms>", "<!-- Säle &c; --><rooms>").replace("\n", "\r\n")
    assert judged(tmp_path, instance=instance, encoding=encoding) == judged(tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "unused"),
    [
        ('capacity="9"', 'capacity="9" floor="2"', "line 10, <room>: the attribute 'floor'"),
        ("</problem>", f"{SOLUTION}</problem>", "line 52, <solution>: the solution within"),
    ],
    ids=["attribute", "solution"],
)
def test_what_is_not_used_is_named(tmp_path, old, new, unused):
    with pytest.warns(InputNote, match=unused):
        read(tmp_path, edited(INSTANCE, old, new))
    with pytest.raises(evott.InputError, match=unused):
        evott.read(tmp_path / "tiny.xml", strict=True)


def test_an_instance_needs_no_rooms_students_or_distributions(tmp_path):
    instance = re.sub(r"<(rooms|students|distributions)>.*</\1>", "", INSTANCE, flags=re.DOTALL)
    instance = re.sub("<room .*", "", instance).replace('limit="2"', 'limit="2" room="false"')
    solution = re.sub('<student id="."/>| room="."', "", SOLUTION)
    assert judged(tmp_path, instance=instance, solution=solution)["soft"] == 14


def test_a_student_who_is_listed_twice_counts_once(tmp_path):
    problem = read(tmp_path)
    once = read_solution(tmp_path / "solution.xml", problem)
    saved(tmp_path, solution=edited(SOLUTION, '<student id="3"/>', '<student id="3"/>' * 2))
    with pytest.warns(InputNote, match="line 9, <student>: this student is twice in the class"):
        assert read_solution(tmp_path / "solution.xml", problem) == once


def test_odd_ids_and_times_that_differ_only_in_length_are_written_and_read_back(tmp_path):
    time = '<time days="0000100" start="96" length="10" weeks="11" penalty="0"/>'
    instance = edited(INSTANCE, time, time + time.replace('10" w', '20" w'))
    problem = read(tmp_path, edited(instance, 'id="12"', 'id="a&amp;&quot;&lt;é"'))
    for end in (530, 580):
        slot = problem.week.slot_of[evott.Pattern(0b10000, 480, end, 0b11)]
        timetable = evott.Timetable([-1, slot, -1, -1], [-1] * 4, [-1] * len(problem.choices))
        (tmp_path / "out.xml").write_text(solution_text(timetable, problem), encoding="utf-8")
        assert read_solution(tmp_path / "out.xml", problem) == timetable
