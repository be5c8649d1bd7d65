"""The general search, which serves the whole model."""
