"""Handing a timetable out, in the names of the people who use it."""
