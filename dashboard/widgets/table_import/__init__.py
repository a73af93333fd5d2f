"""Bringing in users' tables: the files, what was understood of each, and what is missing."""
