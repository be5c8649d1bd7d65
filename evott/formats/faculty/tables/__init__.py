"""A file for each table, and for the larger parts of `events`."""
