"""`evott.Model`, which states a problem step by step."""
