"""Saying why: what no timetable can keep, what blocks an event, and who bears a cost."""
