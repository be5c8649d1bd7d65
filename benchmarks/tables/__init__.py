"""A function for each kind of table: it makes the runs of a plan, and returns Markdown."""
