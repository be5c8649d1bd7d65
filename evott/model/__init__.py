"""The problem, its timetables and the plain checker."""
