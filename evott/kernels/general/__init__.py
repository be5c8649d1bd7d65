"""The kernels for the whole model: times by the clock, relations, travel and configurations."""
