"""A registry's flat export: a row for each enrolment or class, with the present timetable."""
