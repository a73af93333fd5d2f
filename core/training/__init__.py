"""Drills and live exercises: one session, with a clock and a journal of steps."""
