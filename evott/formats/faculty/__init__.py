"""What a faculty's tables mean."""
