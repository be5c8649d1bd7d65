"""The files of the curriculum-based competition."""
