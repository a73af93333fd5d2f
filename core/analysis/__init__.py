"""Debriefs, what-if variations and the stress test."""
