"""The columns of an export, and what registry systems call them. The surest spelling is first."""

from evott.formats.faculty.flat.meeting_text import has_range
from evott.formats.faculty.vocabulary import VOCABULARY
from evott.formats.spreadsheets.header import Layout, Line
from evott.formats.spreadsheets.schema import Flat
from evott.formats.spreadsheets.vocabulary import CODES, NAMES, Vocabulary

EXPORT = "export"
# One column for each day, which is filled in or says yes where the class meets.
DAY_COLUMNS = {
    "monday": "monday, mon, m, mo",
    "tuesday": "tuesday, tue, tues, t, tu",
    "wednesday": "wednesday, wed, w, we",
    "thursday": "thursday, thu, thur, thurs, r, th, h",
    "friday": "friday, fri, f, fr",
    "saturday": "saturday, sat, s, sa",
    "sunday": "sunday, sun, u, su",
}
# These mean what they do in `events`. Other spellings would be a registry's own columns.
OF_EVENTS = ("features", "unavailable", "avoid", "pin", "pin_room", "after", "together", "pattern")
_SPELLINGS = {
    "student": (
        "student id, student number, student no, emplid, empl id, pidm, spriden id, banner id, "
        "campus id, matriculation, matric, student, stu, stud, stdnt, learner, person, username"
    ),
    "status": (
        "status, enrolment status, enrl status, stdnt enrl status, registration status, reg "
        "status, reg stat, rsts, current status, student status, class status, class stat, section "
        "status, sec status, course status, ssts"
    ),
    "term": "term, strm, semester, academic period, term descr",
    "crn": "crn, class nbr, class number, class no, synonym, call number, course reference number",
    "subject": (
        "subject, subj, subject area, course subject, prefix, course prefix, subject prefix, "
        "sec subject, mnemonic"
    ),
    "department": "department, dept",
    "number": (
        "catalog nbr, catalog number, catalog no, catalog, catalogue number, cat no, cat nbr, crse "
        "numb, crse num, crse no, crse, course number, course no, course num, course nbr, sec "
        "course no, crs no, crs num, crs nbr, number, num"
    ),
    "section": "section, sec, sect, class section, course section, seq numb, sequence, seq",
    "kind": (
        "component, ssr component, schedule type, schd, sched type, instructional format, "
        "activity type, class type, section type, type"
    ),
    "event": (
        "event, course, class, module, activity, unit, course listing, course offering, crse id, "
        "crs id, crs cde, code"
    ),
    "first_day": (
        "start date, begin date, start dt, meeting start date, class start date, ptrm start date, "
        "meeting dates, class dates, date range, date"
    ),
    "last_day": "end date, end dt, meeting end date, class end date, ptrm end date",
    "days": (
        "days, meeting days, mtg days, class days, days of week, days of the week, days met, "
        "weekday, scheduled days, meet days, pat, stnd mtg pat"
    ),
    "start": (
        "start, start time, begin time, begin, mtg start, meeting start, meeting start time, "
        "meeting time start, class start time, time start, starts at, from, time from, from time, "
        "scheduled start time, beg time, start tm"
    ),
    "end": (
        "end, end time, finish, finish time, mtg end, meeting end, meeting end time, meeting time "
        "end, class end time, time end, ends at, to, time to, to time, until, stop time, scheduled "
        "end time, end tm"
    ),
    "time": (
        "time, meeting time, class time, days times, days and times, day time, meeting pattern, "
        "meeting information, meeting info, meeting details, meeting schedule, schedule, hours"
    ),
    "length": "length, duration",
    "capacity": (
        "room capacity, room cap, rm cap, facility capacity, facil cap, room seats, room size, "
        "location capacity, capacity"
    ),
    "building": "building, bldg",
    "room": (
        "facility, facil, building room, bldg room, room, rm, classroom, location, meeting "
        "location, where, venue, allocated location"
    ),
    "first_name": "instructor first name, instr first name, faculty first name, teacher first name",
    "teacher": (
        "teacher, instructor, instr, lecturer, professor, faculty member, faculty name, faculty "
        "id, faculty last name, taught by, sec faculty info, allocated staff"
    ),
    "size": (
        "size, enrolled, enrolment, actual enrolment, total enrolment, tot enrl, enrl tot, enrl, "
        "current enrolment, enrolment count, enrolled count, number enrolled, enrolled students, "
        "number of students, number of enrolled students, student count, active student count, "
        "head count, registered, actual, act, class size, planned size"
    ),
    "groups": "groups, student groups, student sets",
    "weeks": "weeks, teaching weeks, week pattern, teaching week pattern",
    **{column: column for column in OF_EVENTS},
    **{
        day: ", ".join(f"{s}, {s} day, {s} ind, {s} cde" for s in own.split(", "))
        for day, own in DAY_COLUMNS.items()
    },
    "person": "id, email, name, full name",
    "title": (
        "title, course title, class title, section title, crse title, short title, long title, "
        "crs title, module title, course name, module name, class name, descr, class descr, crs "
        "descr, crse descr, course descr, description"
    ),
}
_DOUBTFUL = {
    "teacher": "faculty, staff, tutor, coordinator, convenor",
    "size": (
        "max enrolment, maximum enrolment, enrolment cap, enrolment limit, cap enrl, enrl cap, "
        "cap, max, limit, section capacity"
    ),
    "groups": "cohort",
}
_NAMED = ("student", "status", "term", "subject", "department", "section", "kind", "event")
_SUFFIXES = dict.fromkeys((*_NAMED, "building", "room", "teacher"), (*CODES, "nbr", "cde", *NAMES))
_MEETINGS = ("days", "start", "end", "time", "length", "building", "room", "capacity")
_DATES = ("first_day", "last_day")
_LISTS = ("status", "teacher", *_MEETINGS, *_DATES)
# These count once the rows have shown what they hold.
_AUXILIARY = (
    *("term", "crn", "subject", "department", "number", "section", "kind", *_DATES),
    *("length", "first_name", "person", *DAY_COLUMNS),
)
LAYOUT = Layout(
    (),
    tuple(_SPELLINGS),
    EXPORT,
    _LISTS,
    Vocabulary(
        tables=VOCABULARY.tables,
        fillers=VOCABULARY.fillers,
        columns=_SPELLINGS,
        doubtful=_DOUBTFUL,
        suffixes={column: _SUFFIXES.get(column, ()) for column in _SPELLINGS}
        # A course's title is no name to go by, and a student's name comes after every number.
        | dict.fromkeys(("event", "section", "subject"), (*CODES, "nbr", "name")),
    ),
    uniform=("teacher", *_MEETINGS, *_DATES),
    auxiliary=_AUXILIARY,
    label="title",
    is_typed=False,
)


def _is_one(columns: dict[str, list[int]], lines: list[Line]) -> bool:
    """It says on which days its classes start and end."""
    has_days = "days" in columns or len(columns.keys() & DAY_COLUMNS.keys()) > 2
    if columns.keys() >= {"start", "end"}:
        return has_days or "time" in columns or "pattern" in columns
    texts = [*columns.get("time", ()), *columns.get("days", ())]
    return any(has_range(cell) for _, cells in lines for i in texts for cell in cells[i : i + 1])


def _resembles(columns: dict[str, list[int]]) -> bool:
    return "room" in columns and not columns.keys().isdisjoint(("start", "end", "time"))


FLAT = Flat(LAYOUT, ("events", "enrolments"), _is_one, _resembles)
