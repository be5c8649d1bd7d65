"""Readers and writers of instances and timetables."""
