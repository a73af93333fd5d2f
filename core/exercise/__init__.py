"""Drills and live exercises: a clock, what is known by then, and the decisions taken."""
