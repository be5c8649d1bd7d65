"""The release number, in a file of its own so that packaging reads it without imports."""

__version__ = "0.1.0"
