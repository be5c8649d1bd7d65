"""Version numbers, in a file of their own so that packaging reads them without imports."""

__version__ = "0.3.0"

# Rises with any change that makes a seed give another run. The tests' pinned runs tell when.
SEARCH_VERSION = 5
