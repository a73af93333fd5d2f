"""One module for each paper's study."""
