"""The measurements in the manual. Run `python -m benchmarks --help` in a checkout."""
