"""Other solvers that a user could install, set up for the min-max problem."""
