"""Fields, and how the values under them are read."""
