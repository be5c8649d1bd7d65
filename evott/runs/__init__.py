"""Run folders: solving into one, its logs and checkpoint, resuming and replaying."""
