"""Many runs: batches, scoring, the competition entry, and calibrating a machine."""
