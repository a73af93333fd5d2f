"""The workspace: everything that a user has made, in one SQLite file."""
