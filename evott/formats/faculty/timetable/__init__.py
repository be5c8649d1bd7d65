"""Reading back a timetable's tables, as `evott export` writes them."""
