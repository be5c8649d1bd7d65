"""One Matplotlib plot a file. Each takes `Runs` and optional axes, and returns the figure."""
