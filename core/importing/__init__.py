"""Reading a user's own tables into an incident and its logs."""
