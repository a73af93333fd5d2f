"""Drills and live sessions. Each is a session, with a clock and a journal of steps."""
