"""The Dispatch page."""
