"""Showing how the tables were read, and guessing what the rest of them holds."""
