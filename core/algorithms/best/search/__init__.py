"""Looking for good plans: the arrays, their evaluation, and annealing."""
