"""The distribution card as a planner meets it: typed in, and tried on other incidents."""
