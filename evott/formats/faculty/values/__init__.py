"""What a faculty writes into cells: names, times, lengths and weeks."""
