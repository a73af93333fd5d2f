"""Results in words, and the escaping of users' text."""
