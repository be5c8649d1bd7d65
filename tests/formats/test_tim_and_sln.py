import numpy as np
import pytest

import evott
from evott.formats import numbers
from evott.formats.stored_problem import problem_digest
from evott.formats.tim import write_tim
from tests.support import SMALL, refusal

# Two events, one room of 5 seats, one feature, two students.
CLEAN = "2 1 1 2\n5\n1 0\n1 1\n1\n0\n1\n"


def read(tmp_path, content):
    path = tmp_path / "case.tim"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return evott.read(path)


def test_the_2002_form(tmp_path):
    problem = read(tmp_path, CLEAN)
    assert problem.enrolments.tolist() == [[0, 0], [0, 1], [1, 1]]
    assert problem.event_features.tolist() == [[False], [True]]
    assert problem.open_slots.all()


@pytest.mark.parametrize("order", ["0 1 -1 0", "0 1 0 0", "0 0 -1 0"])
def test_the_2007_form_takes_a_precedence_from_either_side(tmp_path, order):
    problem = read(tmp_path, CLEAN + "0 " + "1 " * 89 + order)
    assert np.argwhere(~problem.open_slots).tolist() == [[0, 0]]
    assert problem.precedences.tolist() == [[0, 1]]
    write_tim(tmp_path / "again.tim", problem)
    assert problem_digest(evott.read(tmp_path / "again.tim")) == problem_digest(problem)


@pytest.mark.parametrize("piece_bytes", [1 << 20, 7])
@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(" ", "\t") + "\n\n \n",
        CLEAN.strip(),
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
    ],
)
def test_ways_of_saving_read_like_the_clean_file(tmp_path, monkeypatch, content, piece_bytes):
    expected = problem_digest(read(tmp_path, CLEAN))
    monkeypatch.setattr(numbers, "PIECE_BYTES", piece_bytes)
    assert problem_digest(read(tmp_path, content)) == expected


@pytest.mark.parametrize("piece_bytes", [1 << 20, 7])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "line 1: expected a header"),
        (CLEAN[:14], "line 3: the file ends in the students' events, after 2 of the 4"),
        (CLEAN.replace("1 1\n", "1 yes\n"), "line 4: 'yes' is not a whole number"),
        (
            CLEAN.replace("1 1\n", "1 2\n").replace("\n", "\r\n"),
            "line 4: 2 among the students' events",
        ),
        (CLEAN.replace("5", "-5"), "line 2: -5 among the room sizes"),
        (CLEAN + "1\n", "line 8: the file ends in the events' open slots"),
        (CLEAN + "1 " * 90 + "0 0 0 0\n7", "line 9: more numbers"),
        ("10001 1 1 1", "line 1: 10,001 events; the limits are 1 to 10,000"),
        ("10000 1 0 50000\n5\n1", "line 3: the file ends .* 1 of the 500,000,000"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, monkeypatch, content, message, piece_bytes):
    monkeypatch.setattr(numbers, "PIECE_BYTES", piece_bytes)
    with pytest.raises(evott.InputError, match=f"case.tim, {message}"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0\n" * 99, "line 99: the file ends after 99 of the instance's 100 events"),
        ("0 0\n" * 101, "line 101: more lines"),
        ("0 0\n45 0\n", "line 2: there is no slot 45"),
        ("0 5\n", "line 1: there is no room 5"),
        ("3 -1\n", "line 1: '3 -1' is half placed"),
        ("slot room\n", "line 1: expected a slot and a room"),
    ],
)
def test_a_faulty_solution_is_refused(tmp_path, text, message):
    (tmp_path / "bad.sln").write_text(text)
    assert f"bad.sln, {message}" in refusal("check", SMALL, tmp_path / "bad.sln")
