"""A user's own copy of a plan or a log, in which patients are moved by hand."""
