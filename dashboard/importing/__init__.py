"""Bringing in a user's own tables: the drop, the Import page and their commands."""
