"""The problem as solvers see it, and the run that they report to."""
