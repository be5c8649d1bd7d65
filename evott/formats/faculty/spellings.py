"""What people call the tables and their columns. In each list the surest spelling comes first."""

TABLES = {
    "enrolments": (
        "enrolments, registrations, student enrolments, course enrolments, student registrations, "
        "course registrations, student courses, student modules, student events, course choices, "
        "module choices, course requests, course selections, choices, sign ups, roster, class "
        "lists, attendance, students, course students, student subjects, student classes, student "
        "choices"
    ),
    "rooms": (
        "rooms, classrooms, teaching rooms, lecture rooms, lecture halls, venues, locations, "
        "spaces, halls, facilities"
    ),
    "events": (
        "events, activities, courses, modules, classes, subjects, lectures, lessons, sessions, "
        "offerings, course offerings, units, course catalogue, course catalog"
    ),
    "week": (
        "week, periods, time slots, slots, teaching week, teaching periods, time periods, times, "
        "time grid, bell schedule"
    ),
    "patterns": (
        "patterns, meeting patterns, time patterns, standard patterns, standard meeting patterns, "
        "standard times, standard meeting times, standard slots, time blocks"
    ),
    "relations": "relations, distributions, distribution constraints, links, dependencies",
    "travel": "travel, travel times, walking times, walks, distances",
    "groups": (
        "groups, student groups, cohorts, class groups, year groups, student sets, curricula"
    ),
    "teachers": (
        "teachers, lecturers, instructors, staff, teaching staff, professors, tutors, faculty, "
        "teacher availability, teacher unavailability, staff availability, staff unavailability, "
        "lecturer availability, instructor availability, availability, unavailability"
    ),
    "costs": "costs, weights, penalties, soft constraints, soft costs, objectives, constraints",
    "headings": "headings",
}
# A file's name may carry these, and numbers, besides the table's own: `Room list 2027 (final)`.
FILLERS = (
    "list data table tbl export sheet info all final of the term semester autumn fall spring "
    "summer winter v details inventory"
)

COLUMNS = {
    "student": (
        "student, matriculation, matric, roll, candidate, learner, pupil, participant, person, "
        "attendee, sid, registration number, reg no, enrolment number, stud, username"
    ),
    "event": "event, course, module, activity, class, subject, unit, paper, lecture, lesson",
    "course": "course, module, subject, unit, paper, parent course",
    "kind": (
        "activity, component, activity type, event type, class type, session type, course type, "
        "type, kind, class"
    ),
    "section": (
        "section, sec, sect, class section, course section, tutorial group, lab group, seminar "
        "group, practical group, teaching group"
    ),
    "status": (
        "status, enrolment status, registration status, enrolment state, reg status, course status"
    ),
    "room": (
        "room, classroom, venue, location, hall, lecture hall, lecture room, space, lecture "
        "theatre, auditorium"
    ),
    "capacity": (
        "capacity, seats, seating capacity, room capacity, max capacity, maximum capacity, "
        "teaching capacity, lecture capacity, seat count, seating, places, cap, max seats, max "
        "occupancy, occupancy, room size, size, max students, max persons, seats available, max, "
        "maximum"
    ),
    "features": (
        "features, room features, equipment, room equipment, facilities, room type, type of room, "
        "room kind, room category, resources, amenities, venue type, space type"
    ),
    "building": "building, bldg, block, site, campus",
    "teacher": (
        "teacher, lecturer, instructor, professor, prof, tutor, staff, staff member, taught by, "
        "teaching staff, faculty member, co teacher, co lecturer, co instructor, teaching "
        "assistant, assistant, ta, demonstrator"
    ),
    "meetings": (
        "meetings, meetings per week, sessions, sessions per week, lectures per week, classes per "
        "week, lessons per week, times per week, per week, weekly meetings, weekly sessions, "
        "weekly lectures, lectures, frequency, weekly frequency"
    ),
    "unavailable": (
        "unavailable, unavailability, not available, unavailable times, unavailable days, "
        "unavailable slots, unavailable periods, closed times, blocked times, forbidden times"
    ),
    "available": "available, availability, available times, available days, opening hours",
    "avoid": (
        "avoid, avoided, avoid times, times to avoid, prefer not, rather not, not preferred, "
        "undesirable, undesired, unpopular, discouraged"
    ),
    "after": "after, comes after, must follow, follows, preceded by",
    "pin": "pin, pinned, pin time, pinned time, fixed time, fixed start, fixed slot, start time",
    "pin_room": "pin room, pinned room, fixed room, assigned room",
    "groups": (
        "groups, student groups, cohorts, class groups, year groups, student sets, curricula"
    ),
    "size": (
        "size, head count, students, class size, enrolment, enrolled, students enrolled, enrolled "
        "students, total students, participants, attendees, expected attendance, seats, "
        "capacity, strength, max enrolment, enrolment cap, enrolment limit, total enrolment, "
        "student numbers, class strength, cohort size, registered, registrations, expected"
    ),
    "length": (
        "length, duration, periods, meeting length, session length, class length, slots, session "
        "duration, meeting duration, class duration, lesson length, lecture length, lecture "
        "duration"
    ),
    "days": "days, day pattern, meeting days, meeting pattern, days of week, weekdays",
    "pattern": "pattern, pattern set, slot type, pattern type",
    "title": (
        "title, course title, event title, class title, section title, module title, long title, "
        "short title, course name, event name, class name, module name, subject name"
    ),
    "min_days": "min days, minimum days, min working days, minimum working days",
    "weeks": (
        "weeks, teaching weeks, week pattern, week numbers, week parity, odd even, week type, "
        "parity"
    ),
    "max_size": (
        "max size, maximum size, max section size, maximum section size, section size, max group "
        "size, maximum group size, max class size, max students, maximum students, max per "
        "section, max per group, students per section, students per group, section cap, max "
        "students per group, max students per section"
    ),
    "rooms": (
        "rooms, allowed rooms, possible rooms, permitted rooms, suitable rooms, eligible rooms, "
        "classrooms, venues, locations"
    ),
    "together": (
        "together, together with, same time as, same time, parallel, parallel with, parallel to, "
        "simultaneous with, concurrent with"
    ),
    "group": "group, cohort, student group, class group, year group, student set, curriculum",
    "part_of": "part of, parent, parent group, subgroup of, belongs to, member of, within",
    "day": "day, weekday, day of week",
    "start": (
        "start, start time, begin, begin time, starts at, from, time from, period start, start hour"
    ),
    "end": (
        "end, end time, finish, finish time, ends at, to, until, time to, period end, end hour"
    ),
    "cost": "cost, constraint, rule, criterion, objective",
    "weight": "weight, penalty, price, points",
    "limit": "limit, threshold",
    "who": "who, for, applies to",
    "relation": "relation, relation type, constraint, rule, type, kind",
    "events": "events, courses, classes, modules, activities, members",
    "from": "from, from building, from room, origin",
    "to": "to, to building, to room, destination",
    "minutes": "minutes, mins, travel time, walking time, time, duration",
    "means": "means, meaning, stands for",
}
# Further spellings, which mean a column only in one table.
COLUMNS_IN = {
    "enrolments": {
        "student": (
            "student name, name of student, student email, name, full name, email, student group, "
            "cohort, group, id"
        ),
        "event": (
            "choice, elective, option, enrolled courses, enrolled in, course choice, module "
            "choice, registered courses, enrolled modules, crn, class nbr, subj"
        ),
    },
    "rooms": {
        "room": "id, code, name, title, number",
        "features": "type, kind, category",
        "unavailable": "closed, blocked, booked, reserved",
        "available": "open",
    },
    "events": {
        "event": "id, code, name, title, session, crn",
        "title": "name",
        "features": "needs, requires, requirements, room requirements",
        "section": "number of sections, no of sections",
    },
    "groups": {
        "group": "class, programme, program, id, code, name, title",
        "size": "group size, count, number",
    },
    "teachers": {
        "teacher": "faculty, id, code, name, title",
        "unavailable": ("blocked, busy, away, days off, time off, cannot teach, absent, not free"),
    },
    "week": {"pattern": "type, kind, set"},
    "patterns": {
        "days": "meeting pattern",
        "pattern": "type, kind, set, category",
        "avoid": "penalty",
    },
    "costs": {
        "cost": "name",
    },
}
# Headings that might mean a column, but might as well not. They are suggested, and never read.
DOUBTFUL = {
    "length": "hours, contact hours, hours per week, weekly hours, time, end time, end",
    "groups": "year, programme, program, degree, major, level, stage, class",
    "section": "group, class, stream",
    "features": "type, lab",
    "pin": "start, slot, time slot, period",
    "rooms": "preferred room, building, mode, online, delivery",
    "avoid": "preferences, preferred times",
    "after": "prerequisites, before",
    "teacher": "faculty, coordinator, convenor",
    "max_size": "group size",
}
