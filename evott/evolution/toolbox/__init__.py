"""The steps of the built-in loop, as a DEAP toolbox for a loop of the user's own."""
