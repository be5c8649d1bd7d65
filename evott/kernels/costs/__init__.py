"""The costs and relations, compiled from their definitions, for any board that has their rules."""
