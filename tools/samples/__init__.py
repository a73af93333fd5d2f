"""One module a sample."""
