"""Users' own code: finding it, calling it safely, and keeping it with a run."""
