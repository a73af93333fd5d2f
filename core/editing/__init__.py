"""Every change to stored work, as a named action. See "Changing stored work" in the docs."""
