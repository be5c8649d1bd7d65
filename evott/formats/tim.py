"""The competitions' instance format, in its 2002 and its 2007 form."""

from pathlib import Path
from typing import BinaryIO

import numpy as np

from evott.formats.atomic import replacing
from evott.formats.format import Format, Instance
from evott.formats.numbers import NumberFile
from evott.formats.sln import parse_sln, sln_text
from evott.model import limits
from evott.model.arrays import BoolArray, IntArray
from evott.model.conventions import NUMBERED
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.week import Week

SLOTS = Week().n_slots
_HEADER = (
    ("events", 1, limits.MAX_EVENTS),
    ("rooms", 1, limits.MAX_ROOMS),
    ("features", 0, limits.MAX_FEATURES),
    ("students", 0, limits.MAX_STUDENTS),
)


class Tim(Format):
    conventions, suffixes = NUMBERED, (".tim",)
    parse_solution = staticmethod(parse_sln)
    solution_text = staticmethod(sln_text)

    def read(self, path: Path, strict: bool) -> Instance:
        return Instance(read_tim(path), [path])


FORMAT = Tim()


def read_tim(path: Path) -> Problem:
    file = NumberFile(path)
    events, rooms, features, students = _read_header(file)
    seats = _read_dense(file, "the room sizes", rooms, least=0, most=10**9)
    attendance, _ = _read_sparse(file, "the students' events", students, events)
    has = _read_flags(file, "the rooms' features", rooms, features)
    needs = _read_flags(file, "the events' features", events, features)
    available, precedences = None, np.zeros((0, 2), np.int64)
    if not file.at_end():
        available = _read_flags(file, "the events' open slots (ITC-2007)", events, SLOTS)
        before, after = _read_sparse(file, "the precedences (ITC-2007)", events, events, least=-1)
        precedences = np.concatenate([before, after[:, ::-1]])
    if not file.at_end():
        raise file.error(file.taken, "more numbers than the header allows for")
    return Problem(
        n_events=events,
        n_students=students,
        enrolments=attendance[:, ::-1],
        seats=seats,
        room_features=has,
        event_features=needs,
        available=available,
        precedences=precedences,
    )


def _read_header(file: NumberFile) -> list[int]:
    header = [number for piece in file.take(4) for number in piece.tolist()]
    if len(header) < 4:
        raise file.error(4, "expected a header of events, rooms, features and students")
    for index, (count, (name, least, most)) in enumerate(zip(header, _HEADER, strict=True)):
        if not least <= count <= most:
            raise file.error(index, f"{count:,} {name}; the limits are {least} to {most:,}")
    return header


def _check_piece(file: NumberFile, piece: IntArray, what: str, least: int, most: int) -> None:
    if piece.min() < least or piece.max() > most:
        index = int(np.argmax((piece < least) | (piece > most)))
        allowed = {(0, 1): "0 or 1", (-1, 1): "-1, 0 or 1"}.get((least, most), f"{least} or more")
        raise file.error(file.taken + index, f"{piece[index]} among {what}, which are {allowed}")


def _check_complete(file: NumberFile, what: str, first: int, count: int) -> None:
    if file.taken < first + count:
        found = f"{file.taken - first:,} of the {count:,} numbers that the header promises"
        raise file.error(file.taken, f"the file ends in {what}, after {found}")


def _read_dense(file: NumberFile, what: str, count: int, least: int, most: int) -> IntArray:
    first, pieces = file.taken, [np.zeros(0, np.int64)]
    for piece in file.take(count):
        _check_piece(file, piece, what, least, most)
        pieces.append(piece)
    _check_complete(file, what, first, count)
    return np.concatenate(pieces)


def _read_flags(file: NumberFile, what: str, rows: int, columns: int) -> BoolArray:
    return _read_dense(file, what, rows * columns, 0, 1).reshape(rows, columns) == 1


def _read_sparse(
    file: NumberFile, what: str, rows: int, columns: int, least: int = 0
) -> tuple[IntArray, IntArray]:
    """The (row, column) of each 1, and of each -1."""
    first, found = file.taken, 0
    cells, signs = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    for piece in file.take(rows * columns):
        _check_piece(file, piece, what, least, 1)
        filled = np.flatnonzero(piece != 0)
        cells.append(filled + file.taken - first)
        signs.append(piece[filled])
        if (found := found + len(filled)) > limits.MAX_ENROLMENTS:
            limit = f"{limits.MAX_ENROLMENTS:,}"
            raise file.error(file.taken, f"{what} have more than the limit of {limit} entries")
    _check_complete(file, what, first, rows * columns)
    pairs = np.column_stack(np.divmod(np.concatenate(cells), columns))
    positive = np.concatenate(signs) > 0
    return pairs[positive], pairs[~positive]


def write_tim(path: Path, problem: Problem) -> None:
    """In the 2002 form, unless there are closed slots or precedences."""
    beyond = problem.n_teachers or (problem.pinned_rooms >= 0).any()
    if beyond or problem.week.day_lengths != Week().day_lengths:
        raise InputError(f"{path}: a .tim file has a 5 x 9 week, and no teachers or pinned rooms")
    if problem.extras:
        raise InputError(f"{path}: a .tim file cannot hold {', '.join(problem.extras)}")
    events, features = problem.event_features.shape
    by_student = problem.enrolments[np.argsort(problem.enrolments[:, 1], kind="stable")]
    ends = np.searchsorted(by_student[:, 1], np.arange(1, problem.n_students + 1))
    with replacing(path) as scratch, open(scratch, "wb") as file:
        file.write(f"{events} {problem.n_rooms} {features} {problem.n_students}\n".encode())
        file.write("".join(f"{seats}\n" for seats in problem.seats).encode())
        for attended in np.split(by_student[:, 0], ends)[:-1]:
            _write_flags(file, np.bincount(attended, minlength=events) > 0)
        _write_flags(file, problem.room_features)
        _write_flags(file, problem.event_features)
        if len(problem.precedences) or not problem.open_slots.all():
            _write_flags(file, problem.open_slots)
            order = np.zeros((events, events), np.int8)
            first, second = problem.precedences.T
            order[second, first], order[first, second] = -1, 1
            for row in order:
                file.write("".join(f"{cell}\n" for cell in row.tolist()).encode())


def _write_flags(file: BinaryIO, flags: BoolArray) -> None:
    file.write(np.where(flags.ravel(), b"1\n", b"0\n").tobytes())
