"""A first call on Dispatch: its form, its answer and its printed sheet."""
