"""Every guess about a file. It gives a mapping and its doubts, and never overrules the user."""
