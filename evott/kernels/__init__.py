"""Compiled search on plain arrays. Nothing here imports the rest of the package."""
