"""The costs. Each is defined once, here, for the checker, the kernels and every report."""
