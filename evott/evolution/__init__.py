"""The steady-state memetic algorithm, its operators and its budget."""
