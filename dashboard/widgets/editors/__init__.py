"""Editable tables, and the editor of events."""
