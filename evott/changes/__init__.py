"""One timetable after another: which meeting became which, and what has changed."""
